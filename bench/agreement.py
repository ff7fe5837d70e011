"""Holds a peer's hits against ours. Unless they agree, times are not worth comparing."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measure import Unmeasured

Row = list[bytes]


@dataclass(frozen=True)
class Comparison:
    """What of a row must be the same, as read from the peer's row and from our BED."""

    verdict: str
    theirs: Callable[[Row], tuple[object, ...]]
    ours: Callable[[Row], tuple[object, ...]]


def bed_without_score(row: Row) -> tuple[object, ...]:
    return (*row[:4], row[5])


def bed_place(row: Row) -> tuple[object, ...]:
    return (int(row[1]), int(row[2]), row[5])


# seqkit's score is always 0. The other two spell the names of records their own way.
SEQKIT = Comparison("same rows", bed_without_score, bed_without_score)
FUZZNUC = Comparison("same places", lambda row: (int(row[1]) - 1, int(row[2]), row[4]), bed_place)
SASSY = Comparison("same places", lambda row: (int(row[4]), int(row[5]), row[3]), bed_place)


def digest(path: Path, key: Callable[[Row], tuple[object, ...]]) -> tuple[int, int]:
    """The number of rows, and a sum that is the same for any order of them."""
    count = total = 0
    with path.open("rb") as lines:
        for line in lines:
            if not line.startswith((b"SeqName\t", b"pat_id\t")):
                count += 1
                total += hash(repr(key(line.rstrip(b"\n").split(b"\t"))))
    return count, total


def count_rows(path: Path) -> int:
    return digest(path, lambda _: ())[0]


def judge_counts(found: int, expected: int, tolerance: float) -> str:
    if expected == 0:
        raise Unmeasured("no hits to compare")
    if abs(found - expected) > tolerance * expected:
        raise Unmeasured(f"hits differ: {found:,} against {expected:,}")
    return "same count" if found == expected else f"{found:,} against {expected:,}"


def judge_rows(comparison: Comparison, theirs: Path, ours: Path) -> str:
    found, expected = digest(theirs, comparison.theirs), digest(ours, comparison.ours)
    judge_counts(found[0], expected[0], tolerance=0)
    if found != expected:
        raise Unmeasured("hits differ, though not in number")
    return comparison.verdict
