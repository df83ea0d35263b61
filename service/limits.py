"""How much one request may ask for. Every limit is a setting, and every refusal names it.

Schemas and operations are made once, before any setting is read. So whoever computes, be it a web thread, a worker or
`wearcast call`, first puts its settings in force with `applying`.
"""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace

from service.settings import Settings, variable

_DEFAULTS = Settings()
_settings: ContextVar[Settings] = ContextVar("settings")
_tally: ContextVar[Counter["Limit"]] = ContextVar("tally")


@dataclass(frozen=True)
class Limit:
    setting: str
    unit: str
    cure: str

    @property
    def most(self) -> int:
        most: int = getattr(_settings.get(_DEFAULTS), self.setting)
        return most

    @property
    def stated(self) -> str:
        return f"the limit of {self.most:,} {self.unit} ({variable(self.setting)})"

    def refusal(self, amount: float) -> str | None:
        """Why this amount is too much, if it is."""
        if amount <= self.most:
            return None
        figure = f"{math.ceil(amount):,}" if amount < 1e15 else f"{amount:.2g}"
        return f"Comes to {figure}, over {self.stated}. {self.cure}, or raise the limit."

    def spend(self, amount: int) -> str | None:
        """The same for the running total of the request, so that nothing gets past in several short lists."""
        tally = _tally.get(Counter())
        tally[self] += amount
        return self.refusal(tally[self])


_LESS = "Ask for fewer draws, times or candidates, or send fewer experts, components or records"

BODY = Limit("max_body_bytes", "bytes", "Split the request")
UNPACKED = Limit(
    "max_unpacked_bytes", "bytes unpacked", "Save only the sheet that holds the records, or save it as CSV"
)
VALUES = Limit("max_values", "values and field names", "Split the request")
NESTING = Limit("max_nesting", "levels", "Flatten it")
EXPERTS = Limit("max_experts", "experts", "Send fewer")
COMPONENTS = Limit("max_components", "components and causes", "Merge some, or use a `weibull_mixture`")
TYPES = Limit("max_types", "types", "Split the fleet")
DRAWS = Limit("max_draws", "draws", "Ask for fewer")
PERIODS = Limit("max_periods", "periods", "Lengthen `period`, shorten `horizon`")
WORK = Limit("max_work_seconds", "seconds of estimated work", _LESS)
FLEET_WORK = Limit("max_fleet_work_seconds", "seconds of estimated work", "Split the fleet, forecast fewer periods")
MEMORY = Limit("max_memory_bytes", "bytes of estimated memory", _LESS)
IMPORT_MEMORY = replace(MEMORY, cure="Split the export by asset, or delete the columns that are not needed")

ALL = (BODY, UNPACKED, VALUES, NESTING, EXPERTS, COMPONENTS, TYPES, DRAWS, PERIODS, WORK, FLEET_WORK, MEMORY)


@contextmanager
def applying(settings: Settings) -> Iterator[None]:
    """Put limits in force for this thread, and for the processes that it forks. Elsewhere the defaults hold."""
    token = _settings.set(settings)
    try:
        yield
    finally:
        _settings.reset(token)


@contextmanager
def tallying() -> Iterator[None]:
    """Count one request, or one type of a fleet, from zero."""
    token = _tally.set(Counter())
    try:
        yield
    finally:
        _tally.reset(token)
