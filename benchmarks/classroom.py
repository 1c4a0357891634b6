"""A class of 100 on one real server, on loopback: `python -m benchmarks.classroom [STUDENTS [OPEN_FILES]]` (Linux).

They all open the page at once, keep six connections each as a browser does, and move a slider every 3 s, always to a
new value. A sixth are in each model, a sixth in a real lake, a sixth in a lesson, and a sixth on Size limits. Meanwhile
a manager fits a lake and compares rules, and a researcher maps folds. OPEN_FILES limits the server's open files: macOS
begins with 256.
"""

import resource
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

import numpy as np
import psutil

from benchmarks.students import KINDS, Browser, Student, long_jobs, new_student
from tests import serving

GAP, SECONDS = 3.0, 60.0


def in_class(student: Student, start: float) -> list[float]:
    """Each keeps a beat of their own, so some moves collide."""
    seconds = []
    for due in np.arange(student.random.uniform(0, GAP), SECONDS, GAP):
        time.sleep(max(0, start + due - time.perf_counter()))
        seconds.append(student.move())
        student.rest(start + due + GAP)
    return seconds


def say(name: str, seconds: list[float]) -> float:
    median, slow = 1000 * np.percentile(seconds, [50, 95])
    print(f"{name}: median {median:.0f} ms, 95th percentile {slow:.0f} ms")
    return float(slow)


def main(size: int = 100, open_files: int | None = None) -> None:
    def limit() -> None:
        if open_files:
            resource.setrlimit(resource.RLIMIT_NOFILE, (open_files, open_files))

    resource.setrlimit(resource.RLIMIT_NOFILE, (4096, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
    with (
        tempfile.TemporaryDirectory() as folder,
        serving.server(serving.environment(Path(folder)), preexec_fn=limit) as server,
        ThreadPoolExecutor(size + len(long_jobs)) as pool,
    ):
        process, began = psutil.Process(server.pid), time.perf_counter()
        students = list(pool.map(new_student, [server.url] * size, count()))
        print(f"{size} first visits at once: {time.perf_counter() - began:.1f} s")
        start, memory, used = time.perf_counter(), [], sum(process.cpu_times()[:2])
        jobs = [pool.submit(job, Browser(server.url, 3 * SECONDS), start + SECONDS) for job in long_jobs]
        moving = [pool.submit(in_class, student, start) for student in students]
        for _ in range(4):
            time.sleep(SECONDS / 4)
            memory.append(f"{process.memory_info().rss / 1e6:.0f}")
        together = [seconds for each in moving for seconds in each.result()]
        for place, kind in enumerate(KINDS):
            say(f"  {kind}", [seconds for each in moving[place :: len(KINDS)] for seconds in each.result()])
        print(f"the server used {(sum(process.cpu_times()[:2]) - used) / SECONDS:.2f} cores")
        print(f"steps of the long jobs: {[job.result() for job in jobs]}")
        busy = sum(student.browser.told_to_wait for student in students)
        slow = say(f"{len(together)} moves in class, none failed, {busy} requests told to wait", together)
        print(f"memory by quarter: {', '.join(memory)} MB")
    with tempfile.TemporaryDirectory() as folder, serving.server(serving.environment(Path(folder))) as server:
        alone = {kind: [new_student(server.url, place)] for place, kind in enumerate(KINDS)}
        times = {kind: [student.move() for _ in range(20)] for kind, (student,) in alone.items()}
    for kind, seconds in times.items():
        say(f"  {kind}, alone", seconds)
    lone = say("alone", [each for seconds in times.values() for each in seconds])
    print(f"ratio of 95th percentiles: {slow / lone:.1f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
