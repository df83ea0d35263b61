"""The best intervals of many Weibull parts at once: what `recommend` finds for one, in microseconds each."""

import numpy as np

from domain.arrays import Floats, blocks, quiet
from domain.lifetimes.parametric import Weibull
from domain.policies.search import LEAST_SAVING
from domain.policies.table import PolicyChoice, policy_class
from domain.policies.weibull_cycles import RepairCycles, WeibullCycles

_AT_ONCE = 4096
_MOST_STEPS = 60
_LAST_STEP = 1e-6  # Newton's method then leaves an error of its square, as does the rate at a minimum.


@quiet
def weibull_optima(
    shapes: Floats, scales: Floats, ratios: Floats, policy: PolicyChoice = "age", discount_rate: float = 0.0
) -> tuple[Floats, Floats, Floats]:
    """Each part's best interval and its rate, both infinite where running to failure is best, and the rate of that.

    `ratios` are Cp/Cf, and rates are in units of Cf.

    >>> weibull_optima(np.array([2.5, 0.8]), np.array([1e3, 1e3]), np.array([0.2, 0.2]))[0].round().tolist()
    [493.0, inf]
    """
    kind, (best, least, never) = policy_class(policy), np.empty((3, len(shapes)))
    if kind.weibull_cycles is None:
        for row, (shape, scale, ratio) in enumerate(np.transpose([shapes, scales, ratios]).tolist()):
            alone = kind(Weibull(shape, scale), (ratio, ratio), discount_rate)
            (best[row],), (least[row],), never[row] = *alone.optima(np.array([ratio])), alone.run_to_failure_rate
        return best, least, never
    for block in blocks(len(shapes), _AT_ONCE):
        cycles = kind.weibull_cycles(shapes[block], discount_rate * scales[block])
        intervals, rates = _first_minima(cycles, ratios[block])
        unplanned = cycles.run_to_failure_rates()
        pays = rates < unplanned * (1 - LEAST_SAVING)
        best[block] = np.where(pays, intervals, np.inf) * scales[block]
        least[block] = np.where(pays, rates, np.inf) / scales[block]
        never[block] = unplanned / scales[block]
    return best, least, never


def _first_minima(cycles: WeibullCycles, ratios: Floats) -> tuple[Floats, Floats]:
    """Where each cost rate first stops falling, and the rate there; infinite where it does not in time to pay.

    With λ the rate of failure in a running cycle, that is where g = λ·D − N reaches a constant c, and g′ = λ′·D.
    ln g is concave in ln u and g ≤ (k − 1)·u, so Newton's method climbs to the root from u = c/(k − 1) without passing
    it. Undiscounted minimal repair has its root just there.
    """
    intervals, rates = np.full((2, len(ratios)), np.inf)
    target = cycles.preventive_weight(ratios)
    start = np.log(target / (cycles.shapes - 1))
    limit = np.minimum(np.log(cycles.most_cum_hazard), cycles.log_horizon)
    which = np.flatnonzero((cycles.shapes > 1) & (start < limit))
    log_cum_hazard = start[which]
    if isinstance(cycles, RepairCycles) and not cycles.discounted:
        intervals[which] = np.exp(log_cum_hazard / cycles.shapes[which])
        return intervals, np.where(intervals < np.inf, ratios * cycles.shapes / (cycles.shapes - 1) / intervals, np.inf)
    for attempt in range(_MOST_STEPS):
        if not len(which):
            break
        k, cum_hazard = cycles.shapes[which], np.exp(log_cum_hazard)
        planned, failures, length = cycles.terms(log_cum_hazard, which)
        intensity, bend = cycles.intensity(cum_hazard, which)
        exposure = k * cum_hazard * intensity * length * np.exp(-log_cum_hazard / k)  # λ·D
        excess, slope = exposure - failures, exposure * ((k - 1) / k + bend)
        step = np.log(target[which] / excess) * excess / slope
        log_cum_hazard = log_cum_hazard + step
        rising = (slope > 0) & (log_cum_hazard < limit[which])
        # Only rounding keeps a step from shrinking, where a shape is so near 1 that the rate is flat.
        done = rising & ((np.abs(step) < _LAST_STEP) | (attempt == _MOST_STEPS - 1))
        intervals[which[done]] = np.exp(log_cum_hazard[done] / k[done])
        rates[which[done]] = ((ratios[which] * planned + failures) / length)[done]
        which, log_cum_hazard = which[rising & ~done], log_cum_hazard[rising & ~done]
    return intervals, rates
