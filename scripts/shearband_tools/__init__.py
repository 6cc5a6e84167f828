"""Reading and plotting the results of shearband."""
