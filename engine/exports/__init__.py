"""Results as files to send on."""
