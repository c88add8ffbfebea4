"""Plane geometry that the models share."""
