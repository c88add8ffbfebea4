"""Speed, memory and quality, measured beside a peer in one run: `python -m tests.benchmarks --help`."""
