"""Lessons and puzzles for a class."""
