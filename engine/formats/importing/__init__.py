"""From users' tables to a scenario."""
