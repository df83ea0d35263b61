"""The two rules that say what happens to a part under a policy. Forecasts, warnings and estimates of work read them."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Rules:
    """What a failure does, and what the interval counts from.

    A failed part is `replaced` by a new one, `repaired` to be as old as it was (minimal repair), or `left` out of
    service until the next planned replacement. The interval counts from `any_replacement`, or only from the last
    `planned_replacement`.
    """

    failure: Literal["replaced", "repaired", "left"]
    interval_from: Literal["any_replacement", "planned_replacement"]

    @property
    def renews(self) -> bool:
        """Whether a new part follows each failure."""
        return self.failure == "replaced"

    @property
    def repairs(self) -> bool:
        """Whether one part goes on through any number of failures."""
        return self.failure == "repaired"

    @property
    def restarts(self) -> bool:
        """Whether a failure starts the interval again, so that the interval is an age of the part."""
        return self.renews and self.interval_from == "any_replacement"

    @property
    def renews_within_interval(self) -> bool:
        """Whether one interval can hold several lives, which takes a renewal function to count."""
        return self.renews and not self.restarts
