"""Sweeps on one core and on two, and the curve of equilibria beside them: `python -m benchmarks.sweeps`."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarks.timing import fastest
from engine import Axis, Scenario, equilibrium_curve, sweep


def sweep_seconds(cores: int) -> float:
    with ThreadPoolExecutor(cores) as pool:
        return fastest(
            partial(sweep, Scenario(duration=500), Axis("voracity", 0, 450, 100), executor=pool), 2
        )


if __name__ == "__main__":
    one, two = sweep_seconds(1), sweep_seconds(2)
    print(f"100 runs of 500 years: {two:.1f} s on two cores, {one / two:.2f} times as fast as on one")
    curve = fastest(
        partial(equilibrium_curve, Scenario(preset="hansel-and-gretel"), Axis("voracity", 0, 1.2)), 2
    )
    print(f"the curve of equilibria, with stability: {curve:.1f} s, {curve / two:.2f} times that sweep")
