"""The experts' prior for one cause of failure: probabilities over a grid of Weibulls, or a settled lifetime."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from domain import checks
from domain.arrays import Flags, Floats, frozen
from domain.elicitation.panel import name_of
from domain.errors import Caveat, InvalidInput, listed, within
from domain.lifetimes.base import Lifetime
from domain.lifetimes.parametric import WEIBULL_SHAPES
from domain.lifetimes.startup import Startup
from domain.lifetimes.weibull_mixture import WeibullMixture

EdgesOf = Literal["mean_life", "scale"]
Stated = TypeVar("Stated")

_MOST_CELLS = 10_000
_MOST_PROBABILITIES = 1_000_000
MOST_NAMED = 12  # Experts, in one message.


@dataclass(frozen=True, eq=False)
class Opinion(Generic[Stated]):
    """One expert's answer about one cause. Weights are on any scale, and 0 leaves the expert out."""

    answer: Stated
    name: str | None = None
    weight: float = 1.0

    def __post_init__(self) -> None:
        checks.non_negative(self.weight, "weight")


@dataclass(frozen=True, eq=False)
class Grid:
    """A Weibull for each cell, given by its shape and by its mean life or scale. The cells are in a flat list."""

    shapes: Floats
    points: Floats
    points_are: EdgesOf
    location: float

    @property
    def scales(self) -> Floats:
        if self.points_are == "scale":
            return self.points
        return np.asarray((self.points - self.location) / special.gamma(1 + 1 / self.shapes))

    @property
    def possible(self) -> Flags:
        """Which cells have a Weibull. One whose mean life is within the failure-free period has none."""
        scales = self.scales
        return (scales >= checks.SMALLEST) & (scales <= checks.LARGEST)

    def lifetime(self, probabilities: Floats) -> WeibullMixture:
        held = probabilities > 0
        # Only an expert who is left out can have a mean life before the location, which then is not theirs.
        grid = self if self.possible[held].all() else self.from_new()
        return WeibullMixture(self.shapes[held], grid.scales[held], probabilities[held], grid.location)

    def from_new(self) -> "Grid":
        """The same points with no failure-free period."""
        return Grid(self.shapes, self.points, self.points_are, 0.0)


@dataclass(frozen=True, eq=False)
class GridCause:
    """A cause whose experts can be scored: `priors` has a row for each, and a column for each cell of the grid."""

    name: str
    experts: tuple[str, ...]
    weights: Floats
    grid: Grid
    priors: Floats
    layout: tuple[int, ...]
    """The shape of an answer, and so of a posterior."""
    update: bool
    caveats: tuple[Caveat, ...] = ()


@dataclass(frozen=True, eq=False)
class FixedCause:
    """A cause that records do not change. Where experts stand behind it, `views` has the lifetime of each."""

    name: str
    lifetime: Lifetime
    experts: tuple[str, ...] = ()
    weights: tuple[float, ...] = ()
    views: tuple[Lifetime, ...] = ()


def intervals_cause(
    name: str,
    edges: ArrayLike,
    experts: Sequence[Opinion[ArrayLike]],
    edges_of: EdgesOf = "mean_life",
    shape: float | None = None,
    shape_edges: ArrayLike | None = None,
    interval_point: ArrayLike = 0.5,
    location: float | None = None,
    update: bool = True,
) -> GridCause:
    """Experts' probabilities over intervals of mean life or scale, with a row for each interval of `shape_edges`."""
    bounds = _edges(edges, "edges")
    if bounds[0] != 0:
        raise InvalidInput(f"Must be 0, not {bounds[0]:g}. Add a first interval, with probability 0.", "edges", 0)
    points, shapes = _points(bounds, interval_point), _shapes(shape, shape_edges)
    cells = len(shapes) * len(points)
    if cells > _MOST_CELLS:
        raise InvalidInput(f"The intervals make {cells} cells; give at most {_MOST_CELLS}.", "edges")
    names, weights = _panel(experts, _MOST_PROBABILITIES // cells)
    layout = (len(points),) if shape_edges is None else (len(shapes), len(points))
    priors = np.empty((len(experts), cells))
    for index, expert in enumerate(experts):
        with within("experts", index, "probabilities"):
            priors[index] = _prior(expert.answer, layout)
    caveats = _answer_caveats(names, experts, priors)
    if location is None:
        held = priors[weights > 0].reshape(-1, len(points)).any(axis=0)
        location = float(bounds[held.argmax()])
        caveats += _location_caveats(location, edges_of)
    checks.non_negative(location, "location")
    grid = Grid(frozen(np.repeat(shapes, len(points))), frozen(np.tile(points, len(shapes))), edges_of, location)
    _check_cells(grid, priors, weights, layout)
    return GridCause(name, names, weights, grid, frozen(priors), layout, update, tuple(caveats))


def means_cause(name: str, experts: Sequence[Opinion[float]], shape: float = 1.0, update: bool = True) -> GridCause:
    """One estimate of the mean life from each expert, who is sure of it: the cells are the experts."""
    checks.between(shape, *WEIBULL_SHAPES, "shape")
    names, weights = _panel(experts, int(_MOST_PROBABILITIES**0.5))
    for index, expert in enumerate(experts):
        checks.positive(expert.answer, "experts", index, "mean")
    grid = Grid(frozen([shape] * len(names)), frozen([expert.answer for expert in experts]), "mean_life", 0.0)
    if not grid.possible.all():
        message = f"With a shape of {shape:g}, this mean is too extreme; use another unit of time."
        raise InvalidInput(message, "experts", int(grid.possible.argmin()), "mean")
    return GridCause(name, names, weights, grid, frozen(np.eye(len(names))), (len(names),), update)


def startup_cause(
    name: str, experts: Sequence[Opinion[float]], at: ArrayLike | None = None, every: float | None = None
) -> FixedCause:
    """A chance of failing at each startup: the weighted mean of the experts' chances."""
    names, weights = _panel(experts, int(_MOST_PROBABILITIES**0.5))
    chances = [expert.answer for expert in experts]
    for index, chance in enumerate(chances):
        if not 0 <= chance < 1:
            message = f"Must be at least 0 and below 1, such as 0.05 for 5%, not {chance:g}."
            raise InvalidInput(message, "experts", index, "probability")
    pooled = Startup(min(float(weights @ chances), max(chances)), at, every)
    views = tuple(Startup(chance, at, every) for chance in chances)
    return FixedCause(name, pooled, names, tuple(weights.tolist()), views)


def _panel(experts: Sequence[Opinion[Stated]], most: int) -> tuple[tuple[str, ...], Floats]:
    if not 1 <= len(experts) <= most:
        raise InvalidInput(f"Give at least one expert and at most {most}, not {len(experts)}.", "experts")
    names = tuple(name_of(expert.name, index) for index, expert in enumerate(experts))
    return names, checks.shares([expert.weight for expert in experts], "experts")


def _edges(edges: ArrayLike, field: str) -> Floats:
    bounds = frozen(edges)
    if bounds.ndim != 1 or len(bounds) < 2:
        raise InvalidInput("Give at least two edges, the ends of one interval.", field)
    checks.each_age(bounds, field)
    checks.increasing(bounds, field)
    return bounds


def _points(edges: Floats, interval_point: ArrayLike) -> Floats:
    way = np.asarray(interval_point, dtype=float)
    if way.ndim:
        checks.length(len(way), len(edges) - 1, "interval", "interval_point")
    checks.each((way >= 0) & (way <= 1), way, "Must be from 0 (the lower edge) to 1 (the upper)", "interval_point")
    return np.asarray((1 - way) * edges[:-1] + way * edges[1:])


def _shapes(shape: float | None, shape_edges: ArrayLike | None) -> Floats:
    if shape_edges is None:
        shape = 2.0 if shape is None else shape
        checks.between(shape, *WEIBULL_SHAPES, "shape")
        return np.array([shape], dtype=float)
    if shape is not None:
        raise InvalidInput("Give either `shape` or `shape_edges`, not both.", "shape")
    bounds = _edges(shape_edges, "shape_edges")
    shapes = (bounds[:-1] + bounds[1:]) / 2
    least, most = WEIBULL_SHAPES
    rule = f"The middle of the interval that starts here must be from {least:g} to {most:g}"
    checks.each((shapes >= least) & (shapes <= most), shapes, rule, "shape_edges")
    return shapes


def _prior(answer: ArrayLike, layout: tuple[int, ...]) -> Floats:
    given = np.asarray(answer, dtype=float)
    if len(layout) == 1 and given.ndim != 1:
        raise InvalidInput("Must be a flat list, with a value for each interval. Rows need `shape_edges`.")
    if len(layout) == 2 and (given.ndim != 2 or len(given) != layout[0]):
        raise InvalidInput(f"Must be {layout[0]} lists of {layout[1]} values: one for each interval of `shape_edges`.")
    checks.length(given.shape[-1], layout[-1], "interval of `edges`", *[0] * (given.ndim - 1))
    return checks.distribution(given).ravel()


def _check_cells(grid: Grid, priors: Floats, weights: Floats, layout: tuple[int, ...]) -> None:
    faults = (priors > 0) & ~np.where(weights[:, None] > 0, grid.possible, grid.possible | grid.from_new().possible)
    if not faults.any():
        return
    expert, cell = map(int, np.argwhere(faults)[0])
    point = grid.points[cell]
    if point == 0:
        fault = "stands for a life of 0. Raise `interval_point` above 0"
    elif grid.points_are == "mean_life" and point <= grid.location:
        fault = (
            f"stands for a mean life of {point:g}, yet nothing fails before {grid.location:g}. Lower `location`, "
            "raise `interval_point`, or ask the expert whether so short a life is possible"
        )
    else:
        fault = f"its scale is not from {checks.SMALLEST:g} to {checks.LARGEST:g}. Use another unit of time"
    place = map(int, np.unravel_index(cell, layout))
    raise InvalidInput(f"This interval has probability, but {fault}.", "experts", expert, "probabilities", *place)


def _answer_caveats(names: Sequence[str], experts: Sequence[Opinion[ArrayLike]], priors: Floats) -> list[Caveat]:
    caveats = []
    totals = [float(np.asarray(expert.answer, dtype=float).sum()) for expert in experts]
    rounded = [f"{name} ({total:.10g})" for name, total in zip(names, totals, strict=True) if abs(total - 1) > 1e-9]
    if rounded:
        detail = f"probabilities were scaled to sum to 1: {listed(rounded, MOST_NAMED)}."
        caveats.append(Caveat("probabilities_normalised", detail))
    alone = np.count_nonzero(priors, axis=1) == 1
    sure = [name for name, expert, one in zip(names, experts, alone, strict=True) if one and expert.weight > 0]
    if sure:
        detail = (
            f"all the probability of {listed(sure, MOST_NAMED)} is in one interval, so records can change their "
            "weight but never their opinion. Ask whether the intervals beside it are really impossible."
        )
        caveats.append(Caveat("single_interval", detail))
    return caveats


def _location_caveats(location: float, edges_of: EdgesOf) -> list[Caveat]:
    if location == 0:
        return []
    detail = (
        f"nothing is taken to fail before {location:g}, the lowest edge at which an expert's probability starts"
        f"{', and the scales count from that age' if edges_of == 'scale' else ''}. Set `location` to 0 if a new part "
        "can fail this way."
    )
    return [Caveat("location_assumed", detail)]
