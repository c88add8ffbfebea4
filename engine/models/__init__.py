"""The four models, a folder each, and what they share."""
