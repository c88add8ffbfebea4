"""A table as the user saved it: CSV, workbooks, and the numbers and headers in them."""
