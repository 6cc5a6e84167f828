"""The pictures that shearband-plot draws."""
