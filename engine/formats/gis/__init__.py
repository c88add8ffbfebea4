"""Files from a GIS, as tables."""
