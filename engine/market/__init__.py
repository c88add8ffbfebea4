"""The market that the models read: its points as arrays, changes to them, and invented ones."""

from engine.market.points import Market, coordinates_of

__all__ = ["Market", "coordinates_of"]
