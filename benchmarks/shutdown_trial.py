"""An invented plant over many years, under three ways of using its stops. `python -m benchmarks.shutdown_trial`.

Every way meets the same lives: an asset's nth part lasts as long under each. A failure brings a new part.
"""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

import numpy as np

from domain import Assets, Costs, PartType, Shutdown, Weibull, plan_fleet, plan_shutdowns
from domain.arrays import Flags, Floats

TYPES, EACH, AHEAD = 8, 10, 6
WAYS = ("own day", "last stop", "planned")


@dataclass(frozen=True)
class Stops:
    """The days between stops, and each one's set-up cost and hours."""

    every: float = 91
    setup_cost: float = 300
    hours: float | None = 80


SETTINGS = {
    "Quarterly, 80 hours, set-up 300": Stops(),
    "Quarterly, no limit, no set-up": Stops(91, 0, None),
    "Half-yearly, 120 hours, set-up 300": Stops(182, 300, 120),
    "Monthly, no limit, set-up 1,500": Stops(30, 1500, None),
}


class Plant:
    def __init__(self, seed: int) -> None:
        rng = np.random.default_rng(seed)
        shapes, scales, prices, ratios, shares = rng.uniform(
            (2, 400, 100, 4, 0.3), (4, 1600, 500, 10, 0.6), (TYPES, 5)
        ).T
        hours = rng.integers(2, 9, TYPES)
        self.types = [
            PartType(
                str(i),
                Weibull(shapes[i], scales[i]),
                Costs(prices[i], prices[i] * ratios[i]),
                shutdown_cost=prices[i] * shares[i],
                hours=float(hours[i]),
            )
            for i in range(TYPES)
        ]
        kind = np.repeat(np.arange(TYPES), EACH)
        self.names, self.hours = list(map(str, kind)), hours[kind]
        self.own_day, self.failure, self.in_stop = (each[kind] for each in (prices, prices * ratios, prices * shares))
        self.lives = scales[kind, None] * rng.weibull(shapes[kind, None], (len(kind), 2000))
        self.intervals = plan_fleet(self.types, self.assets(np.zeros(len(kind)))).assets.interval
        self.first_ages = rng.random(len(kind)) * np.minimum(self.intervals, self.lives[:, 0])

    def assets(self, ages: Floats) -> Assets:
        return Assets(list(range(len(ages))), self.names, age=ages)

    def choose(self, way: str, stops: Stops, ages: Floats) -> tuple[Flags, Flags]:
        """The jobs of this stop, and the assets that wait for a later one even if they fall due."""
        none = np.zeros(len(ages), bool)
        if way == "own day":
            return none, none
        if way == "last stop":  # The most urgent first, as far as the hours go.
            order = np.argsort(self.intervals - ages)
            jobs = none.copy()
            jobs[order] = np.cumsum(self.hours[order]) <= (stops.hours or np.inf)
            return jobs & (self.intervals - ages < stops.every), none
        ahead = [Shutdown(str(n), n * stops.every, None, stops.setup_cost, stops.hours) for n in range(AHEAD)]
        placed = np.array(plan_shutdowns(self.types, self.assets(ages), ahead).assets.shutdown, str)
        return placed == "0", ~np.isin(placed, ("0", "None"))

    def cost_rate(self, way: str, stops: Stops, years: float) -> float:
        """A year's cost on average."""
        ages, part, cost = self.first_ages.copy(), np.zeros(len(self.first_ages), int), 0.0
        rows, rounds = np.arange(len(ages)), round(365 * years / stops.every)
        for _ in range(rounds):
            jobs, waiting = self.choose(way, stops, ages)
            cost += self.in_stop[jobs].sum() + stops.setup_cost * jobs.any()
            ages[jobs], part, left = 0, part + jobs, np.full(len(ages), float(stops.every))
            while left.any():
                life, due = (
                    self.lives[rows, part] - ages,
                    np.where(waiting, np.inf, np.maximum(self.intervals - ages, 0)),
                )
                step = np.minimum(np.minimum(life, due), left)
                renewed = step < left
                cost += np.where(life < due, self.failure, self.own_day)[renewed].sum()
                ages, part, left, waiting = (
                    np.where(renewed, 0, ages + step),
                    part + renewed,
                    left - step,
                    waiting & ~renewed,
                )
        return float(cost / (rounds * stops.every / 365))


def cost_rates(seed: int, years: float, stops: Stops | None = None) -> dict[str, float]:
    plant = Plant(seed)
    return {way: plant.cost_rate(way, stops or Stops(), years) for way in WAYS}


def main(plants: int = 8, years: float = 20) -> None:
    print("| stops | own day | last stop | planned | planned, over the better rule |\n| --- | --- | --- | --- | --- |")
    for name, stops in SETTINGS.items():
        with ProcessPoolExecutor() as pool:
            rates = np.array(
                [
                    list(each.values())
                    for each in pool.map(cost_rates, range(1, plants + 1), [years] * plants, [stops] * plants)
                ]
            )
        ratios = rates[:, 2] / rates[:, rates.mean(axis=0)[:2].argmin()]
        means = " | ".join(f"{mean:,.0f}" for mean in rates.mean(axis=0))
        print(f"| {name} | {means} | {ratios.mean():.3f} ± {ratios.std(ddof=1) / plants**0.5:.3f} |", flush=True)


if __name__ == "__main__":
    main()
