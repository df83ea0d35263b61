"""What each row's work cost."""

import numpy as np

from domain.arrays import Floats
from domain.errors import Caveat
from service.imports.numbers import read_numbers
from service.imports.roles import Roles
from service.imports.unclear import Unclear


def read_costs(roles: Roles) -> Floats:
    """NaN where a row has none. No life depends on a cost, so only a column that the caller named is asked about."""
    every = np.ones(len(roles.table.rows), bool)
    if "cost" in roles.at:
        try:
            amounts = read_numbers([roles.column("cost")], roles.options.decimal, lenient=every).values[0]
            return np.where(np.isfinite(amounts), amounts, np.nan)
        except Unclear as question:
            if "cost" in roles.named:
                raise
            roles.table.caveats.append(Caveat("costs_unread", f"The costs were not read. {question}"))
    return np.full(len(every), np.nan)
