"""Where to open and what to charge: facility location with mill pricing."""
