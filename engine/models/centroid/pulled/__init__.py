"""The game among clients who split their spending by pull. A package of its own, so that it compiles apart."""
