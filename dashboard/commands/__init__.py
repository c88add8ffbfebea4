"""One module for each command. `dashboard.cli` imports only the one that is asked for."""
