"""Speed, as ratios measured in one run. Run it with nothing else on the machine."""
