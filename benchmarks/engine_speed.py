"""The engine against its plain SciPy version, and how cost grows with time: `python -m benchmarks.engine_speed`."""

import tracemalloc
from functools import partial

from benchmarks.timing import fastest
from engine import Scenario, simulate
from tests.reference import pulsed


def against_scipy(preset: str) -> None:
    scenario = Scenario(preset=preset, duration=18)
    ours = fastest(partial(simulate, scenario))
    plain = fastest(partial(pulsed.simulate, scenario, tolerance=1e-6), repeats=1)
    print(f"{preset}, 18 years: {ours * 1000:.1f} ms, {plain / ours:.0f} times as fast as SciPy")


def cost(scenario: Scenario) -> tuple[float, int]:
    seconds = fastest(partial(simulate, scenario))
    tracemalloc.start()
    simulate(scenario)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def ten_times_longer(preset: str, duration: int) -> None:
    short, long = (cost(Scenario(preset=preset, duration=each)) for each in (duration, 10 * duration))
    print(
        f"{preset}, {duration:,} to {10 * duration:,}: {long[0] / short[0]:.1f} times the time ({long[0]:.2f} s), "
        f"{long[1] / short[1]:.1f} times the memory ({long[1] / 1e6:.0f} MB)"
    )


if __name__ == "__main__":
    for name in ("dwarfs-and-giants", "small-cycles"):
        against_scipy(name)
    for years in (200, 1000):
        ten_times_longer("dwarfs-and-giants", years)
