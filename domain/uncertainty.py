"""How the uncertainty about a lifetime is sampled, and the credible band that it puts around the reliability."""

from dataclasses import dataclass

import numpy as np

from domain import checks
from domain.arrays import Floats, Progress, blocks, no_progress
from domain.errors import Caveat, InvalidInput
from domain.lifetimes.base import Lifetime

MOST_DRAWS = 1_000_000

BAND_VALUES_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class Uncertainty:
    """Asks for credible intervals: central ranges that hold a share `level` of so many `draws` of the true lifetime."""

    draws: int = 2000
    level: float = 0.9
    seed: int = 0

    def __post_init__(self) -> None:
        checks.between(self.draws, 1, MOST_DRAWS, "draws")
        checks.probability(self.level, "level")
        if self.seed < 0:
            raise InvalidInput(f"Must be 0 or more, not {self.seed}.", "seed")

    def generator(self) -> np.random.Generator:
        return np.random.default_rng(self.seed)

    def central(self, values: Floats) -> Floats:
        """The credible interval of values drawn along the first axis. Each end is one of them, and may be infinite."""
        tail = (1 - self.level) / 2
        return np.quantile(values, [tail, 1 - tail], axis=0, method="inverted_cdf")

    def caveats(self, lifetime: Lifetime) -> tuple[Caveat, ...]:
        if lifetime.is_certain:
            detail = (
                "This lifetime is stated as exactly known, so its ranges have no width. To carry doubt, use a "
                "`mixture`, or the `lifetime` of a plan."
            )
            return (Caveat("no_doubt_stated", detail),)
        return self.few_draws

    @property
    def few_draws(self) -> tuple[Caveat, ...]:
        if (enough := 20 / (1 - self.level)) > self.draws * (1 + 1e-9):
            detail = f"The ends of the ranges rest on under ten draws each. Ask for {enough:.0f} or more."
            return (Caveat("few_draws", detail),)
        return ()


@dataclass(frozen=True, eq=False)
class Band:
    """The ends of the credible interval of the reliability, at each of some ages."""

    lower: Floats
    upper: Floats


def reliability_band(
    lifetime: Lifetime, times: Floats, uncertainty: Uncertainty, progress: Progress = no_progress
) -> Band:
    """The pointwise credible interval of the true reliability at each time."""
    ages, place = np.unique(times, return_inverse=True)
    ends = np.empty((2, len(ages)))
    count = 1 if lifetime.is_certain else uncertainty.draws
    for block in blocks(len(ages), BAND_VALUES_AT_ONCE // count):
        # Every block starts from the seed, and so meets the same draws.
        ends[:, block] = uncertainty.central(np.exp(-lifetime.draw(ages[block], count, uncertainty.generator())))
        progress(block.stop / len(ages))
    return Band(*np.minimum.accumulate(ends, axis=1)[:, place])
