"""Scans a FASTA file with JASPAR matrices, on both strands at p <= 1e-4, through another library.

Usage: matrices.py moods|lightmotif MATRICES FASTA THREADS
Prints the number of hits and the seconds that the scan alone took.
"""

import math
import re
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

PVALUE = 1e-4
PSEUDOCOUNT = 0.1
Matrix = list[list[float]]


def read_log_odds(path: Path) -> list[Matrix]:
    matrices = []
    for entry in path.read_text().split(">")[1:]:
        rows = [[float(n) for n in re.findall(r"[\d.]+", row)] for row in entry.splitlines()[1:5]]
        totals = [sum(column) for column in zip(*rows, strict=True)]
        matrices.append(
            [
                [
                    math.log2((4 * count + PSEUDOCOUNT) / (total + PSEUDOCOUNT))
                    for count, total in zip(row, totals, strict=True)
                ]
                for row in rows
            ]
        )
    return matrices + [[row[::-1] for row in matrix[::-1]] for matrix in matrices]


def scan_with_moods(matrices: list[Matrix], sequences: list[str]) -> tuple[int, float]:
    import MOODS.scan
    import MOODS.tools

    background = [0.25] * 4
    thresholds = [MOODS.tools.threshold_from_p(m, background, PVALUE) for m in matrices]
    scanner = MOODS.scan.Scanner(7)
    scanner.set_motifs(matrices, background, thresholds)
    started = time.perf_counter()
    hits = sum(len(found) for sequence in sequences for found in scanner.scan(sequence))
    return hits, time.perf_counter() - started


def scan_with_lightmotif(matrices: list[Matrix], sequences: list[str]) -> tuple[int, float]:
    import lightmotif

    scorings = [lightmotif.ScoringMatrix(dict(zip("ACGT", m, strict=True))) for m in matrices]
    thresholds = [scoring.score(PVALUE) for scoring in scorings]
    started = time.perf_counter()
    hits = 0
    for sequence in sequences:
        striped = lightmotif.stripe(sequence)
        for scoring, threshold in zip(scorings, thresholds, strict=True):
            hits += sum(1 for _ in lightmotif.scan(scoring, striped, threshold=threshold))
    return hits, time.perf_counter() - started


def scan_share(tool: str, matrices: list[Matrix], fasta: Path) -> tuple[int, float]:
    records = fasta.read_text().split(">")[1:]
    sequences = [record.partition("\n")[2].replace("\n", "").upper() for record in records]
    if tool == "lightmotif":  # which would report hits inside runs of N
        sequences = [run for sequence in sequences for run in re.findall("[ACGT]+", sequence)]
    scan = {"moods": scan_with_moods, "lightmotif": scan_with_lightmotif}[tool]
    return scan(matrices, sequences)


def main() -> None:
    tool, matrix_path, fasta, threads = sys.argv[1:]
    matrices = read_log_odds(Path(matrix_path))
    count = int(threads)
    with ProcessPoolExecutor(count) as pool:
        shares = [
            pool.submit(scan_share, tool, matrices[i::count], Path(fasta)) for i in range(count)
        ]
        hits, seconds = zip(*(share.result() for share in shares), strict=True)
    print(sum(hits), max(seconds))


if __name__ == "__main__":
    main()
