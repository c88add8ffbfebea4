"""A result as files to send on."""
