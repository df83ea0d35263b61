"""The best assignment that can be found with bounded work, and how much better any could be.

A small problem goes to HiGHS whole. For a large one, any prices on the stops' resources bound what every set of stops
could save. The most hopeful set is priced in turn, which lowers the bounds of all. When it stays the most hopeful, its
linear program is solved, and the few jobs whose choice is close are settled by an integer program.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize

from domain.arrays import Flags, Floats, Integers, Progress, no_progress, quiet
from domain.shutdowns.problem import FITS, NONE, Problem, Program

_SMALL, _MIDDLING = 250, 2000  # Options.
_CLOSE_CALLS, _RELAXED_OPTIONS = 150, 20_000
_TOGETHER = 16  # Stops whose every subset is bounded.
_WINDOW = 10
_MOST_PRICINGS, _MOST_ROUNDINGS = 60, 4
_GOOD_ENOUGH, WIDE_GAP = 1e-3, 0.01
_STEPS = 150


@dataclass(frozen=True, eq=False)
class Assignment:
    """Each job's stop or `NONE`, what that saves after set-up costs, and the most that any assignment saves."""

    stops: Integers
    value: float
    bound: float


@quiet
def assign(problem: Problem, progress: Progress = no_progress) -> Assignment:
    fits = (problem.needs[:, None] <= problem.limits * FITS).all(axis=2)
    options = fits & (problem.savings > 0)
    options &= np.where(options, problem.savings, 0).sum(axis=0) > problem.setups
    jobs = np.flatnonzero(options.any(axis=1))
    # A limit that all the jobs together would keep is none.
    limits = np.where(options.T @ problem.needs > problem.limits, _usable(problem, jobs), np.inf)
    useful = Problem(np.where(options, problem.savings, -np.inf)[jobs], problem.needs[jobs], limits, problem.setups)
    stops = np.full(len(options), NONE)
    if not len(jobs):
        return Assignment(stops, 0.0, 0.0)
    found = _whole(useful, 1e-9) if options.sum() <= _SMALL else None
    if found is None or found.bound > found.value * (1 + _GOOD_ENOUGH):
        found = _better(found, _by_prices(useful, progress))
    # Prices cannot show that a stop's few jobs must be whole. HiGHS can, but is slow where a stop has two limits.
    quick = _SMALL < options.sum() <= _MIDDLING and np.isfinite(limits).sum(axis=1).max() < 2
    if quick and found.bound > found.value * (1 + WIDE_GAP):
        found = _better(found, _whole(useful, WIDE_GAP / 2))
    stops[jobs] = found.stops
    return Assignment(stops, found.value, max(found.bound, found.value))


def _usable(problem: Problem, jobs: Integers) -> Floats:
    """Where the jobs' needs are multiples of one step, each limit is rounded down to it, which tightens the bounds."""
    hundredths = 100 * problem.needs[jobs]
    whole = np.rint(hundredths.clip(0, 1e15))
    steps = np.gcd.reduce(whole.astype(np.int64)) / 100
    stepped = (np.abs(hundredths - whole) <= 1e-12 * whole).all(axis=0) & (steps > 0)
    return np.where(
        stepped, np.minimum(np.floor(problem.limits * FITS / steps) * steps, problem.limits), problem.limits
    )


def _better(one: Assignment | None, other: Assignment) -> Assignment:
    """With the tighter of their bounds."""
    one = one or other
    return replace(max(one, other, key=lambda each: each.value), bound=min(one.bound, other.bound))


def _whole(problem: Problem, tolerance: float) -> Assignment:
    program, stops = Program(problem, problem.savings > 0, problem.limits), np.full(len(problem.savings), NONE)
    taken, bound = program.whole(problem.setups, tolerance)
    stops[program.jobs[taken]] = program.stops[taken]
    stops = problem.tidied(stops)
    return Assignment(stops, problem.value(stops), bound)


def _by_prices(problem: Problem, progress: Progress) -> Assignment:
    usable = np.asarray((problem.savings > 0).any(axis=0))
    optional, held = np.flatnonzero(usable & (problem.setups > 0)), usable.copy()
    if len(optional) <= _TOGETHER:
        return _Search(problem, held, optional).best(progress)
    # Too many to bound together: a few neighbours at a time are chosen, with the others as they are.
    starts = [*range(0, len(optional) - _WINDOW, _WINDOW // 2), len(optional) - _WINDOW]
    prices = np.zeros(problem.limits.shape)
    for done, start in enumerate(2 * starts):
        held, prices = _Search(problem, held, optional[start : start + _WINDOW], prices).likeliest(3)
        progress(0.8 * done / (2 * len(starts)))
    found, prices = _rounded(problem, held, prices)
    found = found if found.value > 0 else Assignment(np.full(len(found.stops), NONE), 0.0, 0.0)
    return replace(
        found, bound=_bound_by_stops(problem, problem.net(prices)[:, held].max(axis=1, initial=0), found.value)
    )


class _Search:
    """Over the subsets of the `optional` stops, each a number whose bits say which are held. The rest are as `held`."""

    def __init__(self, problem: Problem, held: Flags, optional: Integers, prices: Floats | None = None) -> None:
        self._problem, self._optional, self._others = problem, optional, held.copy()
        self._others[optional] = False
        self._latest = np.zeros(problem.limits.shape) if prices is None else prices
        self._bounds, self._prices = np.full(1 << len(optional), np.inf), dict[int, Floats]()
        self._price(sum(1 << bit for bit, stop in enumerate(optional) if held[stop]))

    def _held(self, subset: int) -> Flags:
        held = self._others.copy()
        held[self._optional] = subset >> np.arange(len(self._optional)) & 1
        return held

    def _price(self, subset: int) -> None:
        held = self._held(subset)
        self._latest = self._prices[subset] = _priced(self._problem, held, self._latest)
        self._tighten(self._latest)

    def _tighten(self, prices: Floats) -> None:
        """A job gains each step down its ranking of the stops, unless all those above the step are dropped."""
        net, worth, count = self._problem.net(prices), self._problem.worth(prices), len(self._optional)
        sure = net[:, self._others].max(axis=1, initial=0)
        extra = np.maximum(net[:, self._optional] - sure[:, None], 0)
        ranking = np.argsort(-extra, axis=1)
        steps = -np.diff(np.take_along_axis(extra, ranking, 1), append=0)
        lost = np.bincount(np.cumsum(1 << ranking, axis=1).ravel(), steps.ravel(), 1 << count).astype(float)
        lost[1 << np.arange(count)] += worth[self._optional]
        for bit in range(count):  # Sums over all the subsets of each set.
            halves = lost.reshape(-1, 2, 1 << bit)
            halves[:, 1] += halves[:, 0]
        self._bounds = np.minimum(self._bounds, sure.sum() + worth[self._others].sum() + lost[-1] - lost[::-1])

    def likeliest(self, pricings: int) -> tuple[Flags, Floats]:
        """The stops and the prices of the best subset that has been priced, after up to so many more."""
        for _ in range(pricings):
            if (subset := int(self._bounds.argmax())) not in self._prices:
                self._price(subset)
        subset = max(self._prices, key=self._bounds.__getitem__)
        return self._held(subset), self._prices[subset]

    def best(self, progress: Progress) -> Assignment:
        best, rounded = Assignment(np.full(len(self._problem.savings), NONE), 0.0, np.inf), set[int]()
        while self._bounds.max() > best.value * (1 + _GOOD_ENOUGH) and len(rounded) < _MOST_ROUNDINGS:
            progress(min(len(self._prices) / _MOST_PRICINGS, 1))
            hopes = self._bounds.copy()
            hopes[list(rounded)] = -np.inf
            if (subset := int(hopes.argmax())) not in self._prices and len(self._prices) < _MOST_PRICINGS:
                self._price(subset)
                continue
            if hopes[subset := max(self._prices, key=hopes.__getitem__)] <= best.value * (1 + _GOOD_ENOUGH):
                break
            found, prices = _rounded(self._problem, self._held(subset), self._prices[subset])
            self._tighten(prices)
            self._bounds[subset] = min(self._bounds[subset], found.bound)
            best = max(best, found, key=lambda each: each.value)
            rounded.add(subset)
        return replace(best, bound=float(self._bounds.max()))


def _priced(problem: Problem, held: Flags, start: Floats) -> Floats:
    """Prices that nearly make the bound of the held stops least, and for each other stop, that of adding it."""
    limited, prices = np.isfinite(problem.limits) & (problem.limits > 0) & held[:, None], np.zeros(start.shape)
    gains = problem.savings[:, held]
    if limited.any() and (gains > 0).any():
        rows = (gains > 0).any(axis=1)
        unit, needs = gains[gains > 0].mean(), problem.needs[rows]
        gains, scales = np.ascontiguousarray(gains[rows].T) / unit, unit / np.maximum(needs.mean(axis=0), 1e-300)
        needs, limits = needs * scales / unit, (problem.limits * scales / unit)[limited]

        def smoothed(x: Floats, blur: float) -> tuple[float, Floats]:
            """The bound and its slope, with each job's best choice made a soft one."""
            prices[limited] = x
            net = gains - prices[held] @ needs.T
            top = net.max(axis=0, initial=0)
            shares = np.exp(np.maximum((net - top) / blur, -30))
            total = shares.sum(axis=0) + np.exp(-top / blur)
            used = (shares / total) @ needs
            return float((top + blur * np.log(total)).sum() + x @ limits), limits - used[limited[held]]

        x = (start / scales)[limited]
        for blur in (0.02, 0.002):
            bounds, options = optimize.Bounds(0, np.inf), {"maxfun": 25, "ftol": 1e-6}
            x = optimize.minimize(smoothed, x, (blur,), "L-BFGS-B", True, bounds=bounds, options=options).x
        prices[limited] = x
        prices *= scales
    otherwise = problem.net(prices)[:, held].max(axis=1, initial=0)
    for stop in np.flatnonzero(~held).tolist():
        prices[stop] = _filled(problem, stop, problem.savings[:, stop] - otherwise)[2]
    return prices


def _filled(problem: Problem, stop: int, gains: Floats) -> tuple[float, Integers, Floats]:
    """A bound on these gains within a stop's tightest limit, the jobs that go in, and the prices that say so."""
    jobs, prices = np.flatnonzero(gains > 0), np.zeros(problem.needs.shape[1])
    best = float(gains[jobs].sum()), jobs, prices
    for resource in np.flatnonzero(np.isfinite(problem.limits[stop])).tolist():
        needs, limit = problem.needs[:, resource], problem.limits[stop, resource]
        order = jobs[np.argsort(needs[jobs] / gains[jobs], kind="stable")]
        if (count := int(np.searchsorted(np.cumsum(needs[order]), limit, "right"))) < len(order):
            price, inside = gains[order[count]] / needs[order[count]], order[:count]
            value = float((gains[inside] - price * needs[inside]).sum() + price * limit)
            best = min(best, (value, inside, price * (np.arange(len(prices)) == resource)), key=lambda each: each[0])
    return best


def _relaxed(problem: Problem, held: Flags, rough: Floats) -> tuple[Program, Floats, Floats]:
    """The linear program of these stops, on its likeliest options if they are many, with its shares and prices."""
    options = (problem.savings > 0) & held
    kept = len(options) + _RELAXED_OPTIONS

    def solved(prices: Floats, sure: Flags | bool) -> tuple[Program, Floats, Floats]:
        ranks = np.where(sure, -1, _regrets(problem, options, prices)[:, :-1])
        likeliest = np.zeros(options.shape, bool)
        likeliest.flat[np.argsort(ranks, axis=None, kind="stable")[:kept]] = True
        program = Program(problem, options & likeliest, problem.limits)
        return program, *program.relaxed()

    def worth(program: Program, shares: Floats, _: Floats) -> float:
        return float(problem.savings[program.jobs, program.stops] @ shares - problem.setups[held].sum())

    first = solved(rough, False)
    if options.sum() <= kept or worth(*first) >= problem.bound(held, first[2]) * (1 - _GOOD_ENOUGH):
        return first
    # Jobs that are alike rank the stops alike, so a small error in the prices has left some stop out for all of them.
    prices, dealt = _in_batches(problem, options)
    second = solved(prices, dealt)
    program, shares, _ = max(first, second, key=lambda each: worth(*each))
    return program, shares, min(first[2], second[2], prices, key=lambda each: problem.bound(held, each))


def _in_batches(problem: Problem, options: Flags) -> tuple[Floats, Flags]:
    """Like jobs are taken together: the prices of that program, and each batch's jobs dealt out to its stops."""
    gains = np.where(options, problem.savings, 0)
    order = np.lexsort((gains.max(axis=1), gains.argmax(axis=1), *problem.needs.T[::-1]))
    count = min(max(_RELAXED_OPTIONS // (4 * int(options.any(axis=0).sum())), 1), len(order))
    edges = np.linspace(0, len(order), count + 1).astype(np.intp)
    savings, needs = (np.add.reduceat(each[order], edges[:-1]) for each in (gains, problem.needs))
    program = Program(replace(problem, savings=savings, needs=needs), savings > 0, problem.limits)
    shares, (found, prices) = np.zeros(savings.shape), program.relaxed()
    shares[savings > 0] = found
    batch = np.repeat(np.arange(count), np.diff(edges))
    place = (np.arange(len(order)) + 0.5 - edges[batch]) / np.diff(edges)[batch]
    dealt = np.zeros(options.shape, bool)
    dealt[order] = np.diff(np.cumsum(shares, axis=1)[batch] > place[:, None], prepend=False)
    return prices, dealt


def _rounded(problem: Problem, held: Flags, rough: Floats) -> tuple[Assignment, Floats]:
    """The assignment to these stops with a bound for them, and their exact prices."""
    program, shares, prices = _relaxed(problem, held, rough)
    prices[~held], stops = rough[~held], np.full(len(problem.savings), NONE)
    stops[program.jobs[shares > 1 - 1e-7]] = program.stops[shares > 1 - 1e-7]
    bound, floor = problem.bound(held, prices), problem.tidied(stops)
    if problem.value(floor) >= bound * (1 - _GOOD_ENOUGH / 10):
        return Assignment(floor, problem.value(floor), bound), prices
    # Taking any option costs the bound its regret, so only those with little can be in a much better plan.
    regrets, split = _regrets(problem, (problem.savings > 0) & held, prices), (shares > 1e-7) & (shares <= 1 - 1e-7)
    regrets[np.arange(len(stops)), stops] = np.inf
    regrets[program.jobs[split], program.stops[split]] = -1
    ranked = np.argsort(regrets, axis=None, kind="stable")[: _CLOSE_CALLS + int(split.sum()) + 1]
    close = np.zeros(regrets.shape, bool)
    close.flat[ranked[:-1]] = True
    close &= regrets < np.inf
    open_ = close.any(axis=1)
    close[open_, stops[open_]] = True
    stops[open_] = NONE
    core = Program(problem, close[:, :-1], problem.limits - problem.used(stops))
    settled = float(problem.savings[stops != NONE, stops[stops != NONE]].sum())
    taken, most = core.whole(
        0 * problem.setups, _GOOD_ENOUGH / 4 * max(bound, 0) / max(bound + problem.setups[held].sum() - settled, 1e-300)
    )
    stops[core.jobs[taken]] = core.stops[taken]
    best = max(floor, problem.tidied(stops), key=problem.value)
    tighter = max(settled + most - problem.setups[held].sum(), bound - max(float(regrets.flat[ranked[-1]]), 0))
    return Assignment(best, problem.value(best), min(bound, tighter)), prices


def _regrets(problem: Problem, options: Flags, prices: Floats) -> Floats:
    """How far each option falls short of its job's best at these prices. The last column is for no stop."""
    net = np.column_stack([np.where(options, problem.net(prices), -np.inf), np.zeros(len(options))])
    return np.asarray(net.max(axis=1, keepdims=True) - net)


def _bound_by_stops(problem: Problem, tolls: Floats, known: float) -> float:
    """A bound over all sets of stops: each is filled by itself, and a job pays a toll for each stop that it is in.

    The tolls are improved by subgradient steps towards the `known` value.
    """
    best, pace = np.inf, 1.0
    for _ in range(_STEPS):
        bound, times = float(tolls.sum()), np.zeros(len(tolls))
        for stop, setup in enumerate(problem.setups):
            value, jobs, _ = _filled(problem, stop, problem.savings[:, stop] - tolls)
            if value > setup:
                bound += value - setup
                times[jobs] += 1
        best, pace = min(best, bound), pace * (1.05 if bound < best else 0.9)
        slope = np.where(tolls > 0, times - 1, np.maximum(times - 1, 0))
        if best <= known * (1 + _GOOD_ENOUGH) or not slope.any():
            break
        tolls = np.maximum(tolls + pace * (bound - known) / (slope @ slope) * slope, 0)
    return best
