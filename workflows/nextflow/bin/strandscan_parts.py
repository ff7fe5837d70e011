#!/usr/bin/env python3
"""Scatters a genome into groups of sequences, and gathers the results of scanning them.

Both example workflows use this file.
"""

import argparse
import json
import shutil
import subprocess
from pathlib import Path


def group_sequences(fai: Path, count: int) -> list[list[bytes]]:
    """Up to `count` groups of BED lines, of about equal length and in the genome's order."""
    entries = [line.split(b"\t")[:2] for line in fai.read_bytes().splitlines()]
    total = sum(int(length) for _, length in entries)
    groups: list[list[bytes]] = [[] for _ in range(count)]
    before = 0
    for name, length in entries:
        middle = before + int(length) // 2
        groups[middle * count // (total + 1)].append(b"%s\t0\t%s\n" % (name, length))
        before += int(length)
    return [group for group in groups if group]


def scatter(fai: Path, count: int) -> None:
    for number, group in enumerate(group_sequences(fai, count)):
        Path(f"{number:04d}.bed").write_bytes(b"".join(group))


def gather_rows(parts: list[Path], output: Path) -> None:
    """Groups follow the genome's order, so their rows only need joining."""
    with (
        output.open("wb") as packed,
        subprocess.Popen(["bgzip"], stdin=subprocess.PIPE, stdout=packed) as bgzip,
    ):
        assert bgzip.stdin
        for part in parts:
            with part.open("rb") as rows:
                shutil.copyfileobj(rows, bgzip.stdin)
    if bgzip.returncode:
        raise SystemExit(f"{output}: bgzip failed")
    # A .csi, unlike a .tbi, reaches past 512 Mb. An absolute path is never taken for a URL.
    subprocess.run(["tabix", "--force", "--csi", "--preset", "bed", output.absolute()], check=True)


def gather_summaries(parts: list[Path], output: Path) -> None:
    merged, *others = (json.loads(part.read_bytes()) for part in parts)
    for sample, totals in merged["data"].items():
        for key in totals.keys() - {"motifs"}:
            totals[key] += sum(other["data"][sample][key] for other in others)
    output.write_text(json.dumps(merged, indent=2) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    scattering = commands.add_parser("scatter", help="write 0000.bed, 0001.bed, ...")
    scattering.add_argument("fai", type=Path)
    scattering.add_argument("count", type=int)
    gathering = commands.add_parser("gather", help="write PREFIX.bed.gz and PREFIX_mqc.json")
    gathering.add_argument("prefix")
    gathering.add_argument("--rows", type=Path, nargs="+", required=True)
    gathering.add_argument("--summaries", type=Path, nargs="+", required=True)

    arguments = parser.parse_args()
    if arguments.command == "scatter":
        scatter(arguments.fai, arguments.count)
    else:
        gather_rows(arguments.rows, Path(f"{arguments.prefix}.bed.gz"))
        gather_summaries(arguments.summaries, Path(f"{arguments.prefix}_mqc.json"))


if __name__ == "__main__":
    main()
