"""A hierarchical model of a plant's types, by which they learn from each other. See `propagation.py`."""
