"""Runs commands and measures them."""

import os
import signal
import statistics
import subprocess
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


class Unmeasured(Exception):
    """Why a command has no time."""


@dataclass
class Timing:
    wall: float
    cpu: float


def run(
    command: Command, cores: int, output: Path = Path(os.devnull), limit: float = 600
) -> Timing:
    """Runs the command on the first few of our CPUs."""
    allowed = sorted(os.sched_getaffinity(0))
    os.sched_setaffinity(0, allowed[:cores])
    with output.open("wb") as out:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=subprocess.DEVNULL, process_group=0)
    os.sched_setaffinity(0, allowed)
    watchdog = threading.Timer(limit, os.killpg, [process.pid, signal.SIGKILL])
    watchdog.start()
    _, status, usage = os.wait4(process.pid, 0)
    wall = time.perf_counter() - started
    watchdog.cancel()
    process.returncode = status
    if status:
        raise Unmeasured(f"over {limit:.0f} s" if wall >= limit else "failed")
    return Timing(wall, usage.ru_utime + usage.ru_stime)


def run_with_memory(
    command: Command, cores: int, output: Path, limit: float = 600
) -> tuple[Timing, float]:
    """Also gives the peak in MB. Measured from here, a child's peak would include our own."""
    report = output.with_name("peak")
    timing = run(["/usr/bin/time", "-f%M", "-o", report, *command], cores, output, limit)
    return timing, int(report.read_text()) / 1024


def paired(
    ours: Command, other: Command, cores: int, seconds: float
) -> tuple[Timing, Timing, float]:
    """Takes at least three turns, for that long. Gives both medians, and that of ours / other."""
    pairs: list[tuple[Timing, Timing]] = []
    deadline = time.perf_counter() + seconds
    while len(pairs) < 3 or (len(pairs) < 31 and time.perf_counter() < deadline):
        pairs.append((run(ours, cores), run(other, cores)))
    ratio = statistics.median(a.wall / b.wall for a, b in pairs)
    return median([a for a, _ in pairs]), median([b for _, b in pairs]), ratio


def median(timings: list[Timing]) -> Timing:
    return Timing(
        statistics.median(t.wall for t in timings), statistics.median(t.cpu for t in timings)
    )
