"""Many solves that answer one question: sweeps, races and robustness, and the comparison of two results."""
