"""A whole plant: a lifetime for each type of part, an interval for each asset, and the forecast. See `plan.py`."""
