"""Rough times in seconds and memory in bytes: to tell cheap requests from jobs, and both from what is too large."""

from collections.abc import Sized
from typing import NamedTuple

from domain.elicitation.answer import Answer
from domain.inference.priors import USUAL_PANEL_ERROR
from domain.lifetimes.base import Lifetime
from domain.lifetimes.competing import CompetingRisks
from domain.lifetimes.dirichlet import EXACT_DRAWS_UP_TO, DirichletProcess
from domain.lifetimes.ensemble import Ensemble
from domain.lifetimes.histogram import Histogram
from domain.lifetimes.mixture import Population
from domain.lifetimes.piecewise_weibull import PiecewiseWeibull
from domain.lifetimes.startup import MOST_STARTUPS, Startup
from domain.planning.evidence import Evidence
from domain.policies.question import Question
from domain.uncertainty import BAND_VALUES_AT_ONCE, Uncertainty

_CALL = 1e-3  # For each part of a lifetime, over the dozens of calls that a computation makes.
_VALUE = 5e-8  # For each part and age.
_SMOOTH_AGES = 3000
_AGES_A_BREAKPOINT = 20
_MEMBERS_A_PART = 30
_MEMBER_VALUE = 1.5e-7
_REPAIRED_PAIR = 2.2e-5

_QUICK_PARTS = 20
_GROUPED_ROW = 1e-6
_COPIES, _COPIED_KINKS = 36, 3000
_PANELS, _COSTED_PANEL, _RENEWAL = 60, 1.2e-6, 0.01

_DRAWN_VALUE = 1.5e-7
_DRAWN_INTERVALS, _SUMMARY_AGES = 250, 72

_BYTES_AN_AGE = 500
_BYTES_A_CAUSE_AND_AGE = 300
_BYTES_A_PART = 90_000
_BYTES_A_COSTED_MEMBER = 200  # For each panel.


class Size(NamedTuple):
    """What the cost of working with a lifetime depends on."""

    parts: int
    breakpoints: int
    members: int = 0
    """The lifetimes within its ensembles, which are evaluated together and so cost less than `parts` do."""
    blended: int = 0
    """The components of its populations."""
    processes: int = 0
    """Its Dirichlet processes, each of which is drawn by itself."""
    cells: int = 0
    """The recorded ages and atoms that a draw of one of those follows, beside the ages asked for."""
    costed: int = 0
    """The members that are each costed by themselves, where costs are averaged."""


SMOOTH = Size(8, 0, costed=100)
"""The usual posterior of a smooth method."""


def count(values: Sized | None) -> int:
    return 0 if values is None else len(values)


def size(lifetime: Lifetime) -> Size:
    pieces = list(lifetime.pieces())
    members = sum(len(piece.held) for piece in pieces if isinstance(piece, Ensemble))
    processes = [piece for piece in pieces if isinstance(piece, DirichletProcess)]
    return Size(
        parts=len(pieces) + members // _MEMBERS_A_PART,
        breakpoints=sum(_breakpoints(piece, lifetime) for piece in pieces),
        members=members,
        blended=sum(len(piece.components) for piece in pieces if isinstance(piece, Population)),
        processes=len(processes),
        cells=max((_cells(len(each.records), _startups(each, lifetime)) for each in processes), default=0),
        costed=len(lifetime.member_weights) if lifetime.costed_by_member else 0,
    )


def of_panel(evidence: Evidence) -> Size:
    """The size of the Dirichlet process that the experts and the records would make."""
    answers = [expert.answer for expert in evidence.experts]
    sizes = list(map(_of_answer, answers))
    startups = sum(_startups(answer, answer) for answer in answers if isinstance(answer, Lifetime))
    return Size(
        parts=1 + sum(each.parts for each in sizes),
        breakpoints=len(evidence.records) + sum(each.breakpoints for each in sizes),
        blended=sum(each.blended for each in sizes),
        processes=1,
        cells=_cells(len(evidence.records), startups),
    )


def of_plan(evidence: Evidence) -> Size:
    """The size of a plan's posterior."""
    panel = of_panel(evidence)
    if evidence.method_used == "dirichlet_process":
        return panel
    if all(each.stated.needs_support for each in evidence.experts) and evidence.panel_error >= USUAL_PANEL_ERROR:
        return SMOOTH
    # Some of its members are copies of the experts' own lifetimes.
    largest = max((_of_answer(expert.answer).breakpoints for expert in evidence.experts), default=0)
    kinks = max(min(_COPIES * largest, _COPIED_KINKS), largest)
    return Size(SMOOTH.parts + _COPIES // 2, kinks, costed=SMOOTH.costed + _COPIES)


def curves(size: Size, ages: int = 0) -> float:
    """Fitting the curves of a lifetime, and evaluating them at further ages."""
    return size.parts * (_CALL + _VALUE * (_SMOOTH_AGES + _AGES_A_BREAKPOINT * (size.breakpoints + ages)))


def of_lifetime(lifetime: Lifetime, ages: int = 0) -> float:
    return curves(size(lifetime), ages)


def of_smooth_update(evidence: Evidence, parts: int) -> float:
    records = evidence.records
    searching = min(0.015 + 0.002 * records.failures**0.7, 2) * (1 + min(int(records.inspected.sum()), 1000) / 500)
    # Rows far past the rest bring in a second family of lifetimes, and a second plan that takes them the other way.
    far_out = records.oldest and records.oldest > 3 * records.age_reached_by(0.5)
    grouping = _GROUPED_ROW * len(records)
    return (searching + grouping) * (4 if far_out else 1) + parts * (2 * _CALL + 4 * _VALUE * len(records))


def of_dirichlet_update(evidence: Evidence, panel: Size) -> float:
    """With its summary, and the default method's look at any record that lies far past the experts."""
    checked = panel.parts > _QUICK_PARTS or evidence.records.oldest > 2 * evidence.oldest_age_stated
    checking = of_smooth_update(evidence, panel.parts) + 3 * curves(panel) if checked else 0
    return curves(panel) + _of_draws(panel, Uncertainty(400), _SUMMARY_AGES + panel.cells) / 3 + checking


def of_evaluation(size: Size, times: int, probabilities: int, uncertainty: Uncertainty | None) -> float:
    # Each block of ages draws the cells before it again.
    rounds = 1 + (uncertainty.draws if uncertainty else 0) * times // BAND_VALUES_AT_ONCE
    drawing = _of_draws(size, uncertainty, times + rounds * size.cells)
    return curves(size, times + probabilities) + size.members * times * _MEMBER_VALUE + drawing


def of_question(question: Question, size: Size) -> float:
    """A recommendation for a lifetime of this size."""
    renewals, candidates = question.rules.renews_within_interval, count(question.candidates)
    factor = 12 if renewals else 2 if question.rules.repairs else 1
    # A renewal function follows the sums of atoms.
    sums = 2e-5 * min(size.breakpoints, 200) ** 2 if renewals else 0
    repairs = _REPAIRED_PAIR * size.blended**2 if question.rules.repairs else 0
    drawing = _of_draws(size, question.uncertainty, _DRAWN_INTERVALS + candidates + size.cells) * min(factor, 3)
    averaging = size.costed * _COSTED_PANEL * (_PANELS + size.breakpoints)
    if renewals:
        # Where members have atoms or are few, each has a renewal function of its own.
        averaging = 4 * averaging + min(size.costed, max(size.parts, 16)) * (_RENEWAL + sums)
    once = factor * curves(size, count(question.times) + candidates) + sums + repairs + drawing + averaging
    if not (question.downtime or question.limits):
        return once
    # Downtime needs each member's own cycle, and risk is judged without the discount.
    members = (
        size.costed * (_RENEWAL + sums if renewals else _CALL / 2 * question.rules.repairs) if question.downtime else 0
    )
    return (2 * once + members) * (2 if question.discount_rate else 1)


def memory_of_curves(size: Size, ages: int = 0) -> float:
    return _BYTES_A_PART * size.parts + _BYTES_AN_AGE * (size.breakpoints + ages)


def memory_of_evaluation(lifetime: Lifetime, times: int, probabilities: int) -> float:
    """The incidence of every cause is held at every age and breakpoint."""
    its = size(lifetime)
    causes = max((len(each.causes) for each in lifetime.pieces() if isinstance(each, CompetingRisks)), default=0)
    incidences = _BYTES_A_CAUSE_AND_AGE * causes * (times + its.breakpoints // 2)
    return memory_of_curves(its, times + probabilities) + incidences


def memory_of_question(question: Question, size: Size) -> float:
    averaging = (
        _BYTES_A_COSTED_MEMBER * size.costed * (_PANELS + size.breakpoints * question.rules.renews_within_interval)
    )
    return memory_of_curves(size, count(question.times) + count(question.candidates)) + averaging


def _of_draws(size: Size, uncertainty: Uncertainty | None, ages: int) -> float:
    return 0 if uncertainty is None else uncertainty.draws * ages * max(size.processes, 1) * _DRAWN_VALUE


def _of_answer(answer: Answer | Lifetime) -> Size:
    return size(answer) if isinstance(answer, Lifetime) else Size(1, answer.points)


def _cells(records: int, startups: int) -> int:
    return 2 * min(records, EXACT_DRAWS_UP_TO) + startups // 2


def _startups(lifetime: Lifetime, whole: Lifetime) -> int:
    return sum(_breakpoints(piece, whole) for piece in lifetime.pieces() if isinstance(piece, Startup))


def _breakpoints(piece: Lifetime, whole: Lifetime) -> int:
    if isinstance(piece, DirichletProcess):
        return len(piece.records)
    if isinstance(piece, Histogram):
        return len(piece.edges)
    if isinstance(piece, PiecewiseWeibull):
        return len(piece.ages)
    if isinstance(piece, Startup):
        # More than this are never followed: the lifetime refuses them itself, and says what to use instead.
        return int(min(4 * whole.span[1] / piece.every, MOST_STARTUPS)) if piece.every else count(piece.at)
    return 1
