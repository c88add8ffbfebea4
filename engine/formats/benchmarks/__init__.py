"""The benchmark libraries' own files."""
