"""The dashboard and the command line. The engine does the work; this package shows it."""
