"""What a type gives to the hierarchical model, and what it and the plant get back."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from domain.arrays import Floats
from domain.inference.hierarchy.likelihood_table import LikelihoodTable


@dataclass(frozen=True, eq=False)
class Answers:
    """The experts of one type who have any weight. An expert with no name has None."""

    names: Sequence[str | None] = ()
    lives: Floats = field(default_factory=lambda: np.empty((0, 2)))
    """A row for each: the log median and log shape of their answer."""
    weights: Floats = field(default_factory=lambda: np.empty(0))
    distrust: float = 1.0
    """The factor on every error in their answers."""


@dataclass(frozen=True, eq=False)
class Contribution:
    """A type's evidence in brief. With no answers and no table, the type only borrows."""

    family: str | None
    answers: Answers = field(default_factory=Answers)
    table: LikelihoodTable | None = None
    failures: float = 0.0
    removal: float | None = None
    """The log of the age at which its oldest parts are usually removed, or are now, if any have not failed."""
    oldest: float = 0.0
    """The greatest age that an expert or a record speaks of."""

    @property
    def is_empty(self) -> bool:
        return self.table is None and not self.answers.names
