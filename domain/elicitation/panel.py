"""A panel of experts, each answering in their own way, and the pool of their lifetimes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from domain import checks
from domain.elicitation.answer import Answer, WholeLifetime
from domain.errors import Caveat, InvalidInput, within
from domain.lifetimes.base import Lifetime
from domain.lifetimes.mixture import Mixture

_SUPPORT_FACTOR = 10


@dataclass(frozen=True)
class Expert:
    """One source of judgement, with an `Answer` or a ready-made lifetime. Weights are on any scale; 0 leaves it out."""

    answer: Answer | Lifetime
    name: str | None = None
    weight: float = 1.0

    def __post_init__(self) -> None:
        checks.non_negative(self.weight, "weight")

    @property
    def stated(self) -> Answer:
        """The answer, with a bare lifetime wrapped as one."""
        return WholeLifetime(self.answer) if isinstance(self.answer, Lifetime) else self.answer


@dataclass(frozen=True)
class Panel:
    """The experts' names, and their lifetimes as the components of `pool`."""

    names: tuple[str, ...]
    pool: Mixture
    caveats: tuple[Caveat, ...]


def name_of(name: str | None, index: int) -> str:
    """An expert's own name, or one made from their place in the list."""
    return f"Expert {index + 1}" if name is None else name


def fit_panel(experts: Sequence[Expert], support: tuple[float, float] | None = None, oldest: float = 0) -> Panel:
    """Turn each answer into a lifetime, and pool them.

    Three-point answers are fitted on `support`: by default from 0 to ten times the larger of the panel's highest
    `high` and the `oldest` recorded age. Other kinds of answer stand as given: they neither set the support nor are
    cut to it.
    """
    if not experts:
        raise InvalidInput("Give at least one expert.", "experts")
    weights = checks.shares([expert.weight for expert in experts], "experts")
    if support is not None:
        checks.non_negative(support[0], "support", 0)
        checks.positive(support[1], "support", 1)
        if support[1] <= support[0]:
            raise InvalidInput(f"The end must be above the start ({support[0]:g}).", "support", 1)
    highs = [each.stated.oldest_age for each in experts if each.stated.needs_support and each.weight > 0]
    ages = support or (0.0, min(_SUPPORT_FACTOR * max([oldest, *highs]), checks.LARGEST))
    names = tuple(name_of(expert.name, index) for index, expert in enumerate(experts))
    lifetimes, caveats = [], []
    if support is not None and not highs:
        detail = "`support` bounds only three-point answers, and none counts here, so it changes no expert's lifetime."
        caveats.append(Caveat("support_ignored", detail))
    for index, (name, expert) in enumerate(zip(names, experts, strict=True)):
        with within("experts", index):
            lifetime, notes = _fit(expert, ages)
        lifetimes.append(lifetime)
        if expert.weight > 0:
            notes = [*notes, *_outlived(lifetime, oldest)]
        caveats += [note.about(name) for note in notes]
    return Panel(names, Mixture(lifetimes, weights), tuple(caveats))


def _outlived(lifetime: Lifetime, oldest: float) -> Sequence[Caveat]:
    if not oldest or lifetime.cumulative_hazard_before(oldest) < math.inf:
        return ()
    detail = (
        f"their lifetime ends at age {lifetime.quantile(1):g}, but a unit on record reached {oldest:g}. Ask whether "
        "some parts last longer, and check that both use the same unit of time."
    )
    return [Caveat("expert_outlived", detail)]


def _fit(expert: Expert, support: tuple[float, float]) -> tuple[Lifetime, Sequence[Caveat]]:
    try:
        return expert.stated.fitted(support)
    except InvalidInput:
        if expert.weight > 0:
            raise
        # An expert who is left out neither sets the support nor has to lie within it.
        return expert.stated.fitted((0, _SUPPORT_FACTOR * expert.stated.oldest_age))
