"""Measures how much of a job cannot be spread over threads, from a profile of one thread."""

import re
import shutil
import subprocess
from pathlib import Path

from measure import Command, Unmeasured

# The stage that is slowest of those that run in order: parsing, or inflating a single stream.
PARSING = re.compile(
    r"\] (copy_letters|copy_reads|span_(line|word|quality)|builder_|parse|at_|in_|take_plain)"
)
INFLATING = re.compile(r"libisal|libz\.")


def ordered_share(command: Command, folder: Path, is_one_stream: bool) -> float:
    if not shutil.which("perf"):
        raise Unmeasured("perf is missing")
    profile = folder / "perf.data"
    record: Command = ["perf", "record", "-q", "-o", profile, "--", *command]
    if subprocess.run(record, stdout=subprocess.DEVNULL).returncode:
        raise Unmeasured("perf failed")
    report: Command = ["perf", "report", "-q", "-i", profile, "--stdio", "-n", "--sort", "dso,sym"]
    lines = subprocess.run(report, capture_output=True, text=True, check=True).stdout.splitlines()
    samples = {line: int(line.split()[1]) for line in lines if line.strip()}
    stage = INFLATING if is_one_stream else PARSING
    return sum(count for line, count in samples.items() if stage.search(line)) / sum(
        samples.values()
    )
