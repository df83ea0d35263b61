"""Classical life data analysis, from records alone: maximum likelihood, and the records' own curve. See `fit.py`."""
