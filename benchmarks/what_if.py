"""What own rates cost, and how many runs scale: `python -m benchmarks.what_if`."""

import math
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np

from engine import Scenario, simulate, simulate_many, with_rates

ROUNDS = 9
IMPORT = "import time; began = time.perf_counter(); import numpy, numba; print(time.perf_counter() - began)"
FIRST_RATE = """
import time, perchlab
perchlab.simulate(lake := perchlab.load_scenario("typical-perch"))
for risk in (0.001, 0.002):
    began = time.perf_counter()
    perchlab.with_rates(lake, mortality=lambda fish, p: risk if 50 <= fish.length_mm < 200 else 0.0)
    print(time.perf_counter() - began)
"""


def pike(fish: Any, p: Any) -> Any:
    return p.pike_risk * (200 - fish.length_mm) / 150 if 50 <= fish.length_mm < 200 else 0.0


def smooth(fish: Any, p: Any) -> Any:
    return p.pike_risk * 50 / (50 + fish.length_mm)


def log_normal(ratio: float, p: Any) -> float:
    return math.exp(-0.5 * (math.log(ratio / p.window_optimum) / 0.4) ** 2)


def printed_by(program: str) -> list[float]:
    return [float(each) for each in subprocess.check_output([sys.executable, "-c", program]).split()]


def ratios(*jobs: Callable[[], object], rounds: int = ROUNDS) -> list[float]:
    """Time the jobs in turns, and return the median of each later one's time over the first's."""
    times = np.empty((rounds, len(jobs)))
    for turn in range(rounds):
        for place, job in enumerate(jobs):
            began = time.perf_counter()
            job()
            times[turn, place] = time.perf_counter() - began
    return list(np.median(times[:, 1:] / times[:, :1], axis=0))


def main() -> None:
    first, later = np.median(
        [np.divide(printed_by(FIRST_RATE), printed_by(IMPORT)) for _ in range(5)], axis=0
    )
    print(
        f"A rate is ready in {first:.1f} times the import of numpy and numba, and a later one in {later:.1f}"
    )
    # Any real risk would tip the dwarfs and giants into another regime, and time another lake.
    for preset, risk in (("small-cycles", 0.0005), ("dwarfs-and-giants", 1e-8), ("typical-perch", 0.005)):
        plain, risks = Scenario(preset=preset), {"pike_risk": (risk, 0, 0.05)}
        lakes = [plain, *(with_rates(plain, mortality=each, parameters=risks) for each in (smooth, pike))]
        found = ratios(*(partial(simulate, each) for each in (*lakes, with_rates(plain, window=log_normal))))
        print("{}: a smooth mortality {:.2f}, one that jumps {:.2f}, a window {:.1f}".format(preset, *found))
    for years, runs in ((500, 40), (60, 200)):
        lakes = [Scenario(duration=years).replace(voracity=each) for each in np.linspace(0, 450, runs)]
        two, one = (
            partial(
                simulate_many, lakes, summaries_only=True, progress=False, executor=ThreadPoolExecutor(cores)
            )
            for cores in (2, 1)
        )
        print(
            f"{runs} runs of {years} years: two cores are {ratios(two, one, rounds=3)[0]:.2f} times as fast as one"
        )


if __name__ == "__main__":
    main()
