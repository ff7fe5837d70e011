"""How each peer is called for a job, and how its hits are held against ours."""

import importlib.util
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from datasets import Datasets, read_fasta
from jobs import Job
from measure import Command, Unmeasured

CLASSES = {"R": "[AG]", "Y": "[CT]", "S": "[CG]", "W": "[AT]", "K": "[GT]", "M": "[AC]"}
COMPLEMENT = str.maketrans("ACGTRYSWKM", "TGCAYRSWMK")


@dataclass
class Call:
    command: Command
    count_hits: Callable[[Path], int]
    tolerance: float = 0  # by which the counts may differ, as a share
    remark: str = ""
    times_itself: bool = False  # its output is the number of hits, and the seconds of the scan
    same_rows: bool = False


@dataclass
class Setting:
    job: Job
    data: Datasets
    matrices: Path | None
    threads: int

    @property
    def input(self) -> Path:
        return self.data.path(self.job.input)


def count_lines(path: Path) -> int:
    with path.open("rb") as lines:
        return sum(1 for line in lines if not line.startswith((b"SeqName\t", b"pat_id\t")))


def first_number(path: Path) -> int:
    return int(path.read_text().split()[0])


def program(name: str) -> str:
    if not shutil.which(name):
        raise Unmeasured("missing")
    return name


def seqkit(setting: Setting) -> Call:
    job = setting.job
    options = ["-i", "--bed", "-j", str(setting.threads), "-m", str(job.mismatches)]
    if job.motif_file:
        options += ["-F", "-f", str(setting.data.path(job.motif_file))]
    else:
        options += ["-p", job.motif] + ["-d"] * bool(CLASSES.keys() & job.motif)
    return Call([program("seqkit"), "locate", *options, setting.input], count_lines, same_rows=True)


def fuzznuc(setting: Setting) -> Call:
    options = [
        "-pattern",
        setting.job.motif,
        "-pmismatch",
        str(setting.job.mismatches),
        "-complement",
    ]
    command: Command = [
        program("fuzznuc"),
        "-auto",
        "-stdout",
        "-rformat",
        "excel",
        setting.input,
        *options,
    ]
    return Call(command, count_lines, remark="has one thread")


def sassy(setting: Setting) -> Call:
    job = setting.job
    motifs: Command = (
        ["--v2", "-f", setting.data.path(job.motif_file)] if job.motif_file else ["-p", job.motif]
    )
    options = ["-k", str(job.mismatches), "-j", str(setting.threads), "--max-n-frac", "0"]
    command: Command = [program("sassy"), "search", *motifs, *options, setting.input]
    if job.mismatches:
        return Call(command, count_lines, float("inf"), "counts indels too")
    return Call(command, count_lines)


def hyperscan(setting: Setting) -> Call:
    job, folder = setting.job, setting.data.folder
    motifs = [job.motif]
    if job.motif_file:
        motifs = [bases.decode() for _, bases in read_fasta(setting.data.path(job.motif_file))]
    strands = [strand for m in motifs for strand in (m, m.translate(COMPLEMENT)[::-1])]
    (folder / "expressions").write_text("\n".join(strands).translate(str.maketrans(CLASSES)))
    sequences = setting.data.path(f"{job.input}.lines")
    command: Command = [
        program("hyperscan-scan"),
        folder / "expressions",
        str(job.mismatches),
        sequences,
        str(setting.threads),
    ]
    return Call(command, first_number, remark="scan alone", times_itself=True)


def matrix_library(module: str) -> Callable[[Setting], Call]:
    def call(setting: Setting) -> Call:
        if not importlib.util.find_spec(module):
            raise Unmeasured("missing")
        script = Path(__file__).parent / "peers/matrices.py"
        command: Command = [
            sys.executable,
            script,
            module.lower(),
            str(setting.matrices),
            setting.input,
            str(setting.threads),
        ]
        return Call(command, first_number, 0.05, "scan alone", times_itself=True)

    return call


PEERS: dict[str, Callable[[Setting], Call]] = {
    "seqkit": seqkit,
    "fuzznuc": fuzznuc,
    "sassy": sassy,
    "Hyperscan": hyperscan,
    "MOODS": matrix_library("MOODS"),
    "lightmotif": matrix_library("lightmotif"),
}


def digest_of_rows(bed: Path) -> int:
    """The same for any order of the rows. The score is left out, as seqkit's is always 0."""
    with bed.open("rb") as lines:
        return sum(hash((*row[:4], row[5])) for row in map(bytes.split, lines))


def judge(call: Call, theirs: Path, ours: Path) -> str:
    """Says how the hits agree. Unless they do, times are not worth comparing."""
    expected, found = count_lines(ours), call.count_hits(theirs)
    if found == expected and not call.same_rows:
        return "same count"
    if found == expected and digest_of_rows(theirs) == digest_of_rows(ours):
        return "same rows"
    if not call.tolerance or abs(found - expected) > call.tolerance * max(expected, 1):
        raise Unmeasured(f"hits differ: {found:,} against {expected:,}")
    return f"{found:,} against {expected:,}"
