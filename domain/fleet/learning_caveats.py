"""What a planner should know of how a plant's types learned from each other."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from domain.arrays import Floats
from domain.errors import Caveat
from domain.fleet.assets import quoted
from domain.inference.hierarchy.contribution import Contribution

_USUAL_GAPS = np.array([0.3, 0.18])  # The least spread that a family is credited with, in log median and log shape.
_FAR_OUT = 3.5  # Such spreads.
_NOTICEABLE = np.log([1.5, 1.4])
_FEW_FAILURES = 5

KEEPS_OWN = (
    Caveat(
        "not_learned",
        "A stated `lifetime`, and one by `dirichlet_process`, stand as they are. The other types learn from this one, "
        "and it does not learn from them.",
    ),
)


def family_only(family: str) -> Caveat:
    detail = (
        f"With no experts and no records, the lifetime is that of any new member of {quoted([family])}. Check that "
        "the part is like the others in design and duty."
    )
    return Caveat("lifetime_from_family", detail)


def unlike(family: str, lives: Floats, chances: Floats) -> dict[int, tuple[Caveat, ...]]:
    """Warn, by row, of the members with these log medians and shapes that are unlike the rest.

    One is if the model gives that better than even `chances`, or if it lies far from the median of the others.
    """
    few, caveats = len(lives) < 12, dict[int, tuple[Caveat, ...]]()
    usual = np.median(lives, axis=0)
    spread = np.median(abs(lives - usual), axis=0)
    for row, life in enumerate(lives):
        if few:  # Then one type would move the median that it is judged by.
            others = np.delete(lives, row, axis=0)
            usual = np.median(others, axis=0)
            spread = np.median(abs(others - usual), axis=0)
        gaps = life - usual
        sizes = abs(gaps) / np.maximum(1.5 * spread, _USUAL_GAPS)
        if sizes.max() < _FAR_OUT and (chances[row] <= 0.5 or (abs(gaps) < _NOTICEABLE).all()):
            continue
        if sizes[0] >= sizes[1]:
            finding = f"lasts about {math.exp(gaps[0]):.2g} times as long as"
        else:
            finding = f"has a Weibull shape of about {math.exp(life[1]):.2g}, against {math.exp(usual[1]):.2g} for"
        detail = (
            f"This type {finding} the rest of {quoted([family])}, so its plan mostly follows its own evidence. Check "
            "its unit of time, and take it out of the family if it differs in design or duty."
        )
        caveats[row] = (Caveat("unlike_family", detail),)
    return caveats


def lone_members(sizes: Mapping[str, int]) -> tuple[Caveat, ...]:
    """Warn of the families, of these sizes, that have one type: a slip in a family's name leaves such a one."""
    lone = sorted(name for name, size in sizes.items() if size == 1)
    detail = f"These families have one type each, with no other to learn from: {quoted(lone)}. Check their spelling."
    return (Caveat("family_of_one", detail),) if lone else ()


def of_panel(types: Sequence[Contribution]) -> tuple[Caveat, ...]:
    """Warn if the experts cannot be told apart, or there is little to judge them by."""
    judged, caveats = [each for each in types if each.answers.names], []
    if any(None in each.answers.names for each in judged):
        detail = "Experts with no `name` are corrected only for the bias of the whole panel. Name them to learn more."
        caveats.append(Caveat("experts_unnamed", detail))
    families = {each.family for each in judged} - {None}
    failures = sum(each.failures for each in types if each.answers.names or each.family in families)
    if not judged:
        caveats.append(Caveat("option_unused", "`learn_experts` has no effect, as no type has experts."))
    elif failures < _FEW_FAILURES:
        detail = (
            f"The types that the experts speak of have too few failures on record ({failures:g}) to judge them by. "
            "Their biases mostly show how they differ from each other."
        )
        caveats.append(Caveat("experts_untested", detail))
    return tuple(caveats)
