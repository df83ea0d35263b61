"""How many new parts some assets will need, and so how many to stock."""
