"""What every kind of expert's answer provides."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from domain.elicitation.approximation import WeibullApproximation
from domain.errors import Caveat
from domain.lifetimes.base import Lifetime


class Answer(ABC):
    """One way in which an expert may describe a part's life. A plan takes any subclass as `Expert(answer)`."""

    needs_support: ClassVar[bool] = False
    """Whether the answer states no whole curve, so that one has to be fitted to it on a bounded range of ages."""

    @abstractmethod
    def fitted(self, support: tuple[float, float]) -> tuple[Lifetime, Sequence[Caveat]]:
        """The lifetime that the answer implies, and what to ask the expert about it.

        `support` is the panel's range of ages, for an answer that `needs_support`.
        """

    @property
    @abstractmethod
    def oldest_age(self) -> float:
        """The greatest age that the answer speaks of. Advice far past it is extrapolation."""

    @property
    def points(self) -> int:
        """How many ages the answer states, which the work of using it grows with."""
        return 3

    def approximation(self, fitted: Lifetime) -> WeibullApproximation:
        """The Weibull around which the smooth methods put this expert's prior. By default that of the whole curve."""
        return WeibullApproximation.of_curve(fitted)


@dataclass(frozen=True, eq=False)
class WholeLifetime(Answer):
    """A ready-made lifetime as an answer. It speaks of ages until 99% have failed."""

    lifetime: Lifetime

    def fitted(self, support: tuple[float, float]) -> tuple[Lifetime, Sequence[Caveat]]:
        return self.lifetime, ()

    @property
    def oldest_age(self) -> float:
        return float(self.lifetime.quantile(0.99))
