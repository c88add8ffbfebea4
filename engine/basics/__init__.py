"""What the public records are made of: kinds of number, arrays, limits, and numbers in words."""
