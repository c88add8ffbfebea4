"""Pure functions from a scenario and a result to plotly figures, as plain dictionaries.

Dictionaries, because plotly's own classes take longer to check 20,000 points than the browser takes to draw them.
"""
