"""Other tools take our output."""

import json
import os
from pathlib import Path
from xml.etree import ElementTree

import pytest
from helpers import CTCF, LAMBDA, PROGRAM, attempt, rows, run, scan, write_genome

ODD_MOTIF = 'a;b%<c>&"é=TTGACA'


@pytest.fixture
def genome():
    return write_genome(Path("g.fa"), [200_000, 50, 90_000])


def test_bedtools(genome):
    scan("-m1", "TTGACA", genome, "-o", "hits.bed")
    fetched = run("bedtools", "getfasta", "-s", "-tab", "-fi", genome, "-bed", "hits.bed")
    matched = [row[6] for row in rows(scan("-m1", "TTGACA", genome, "-Otsv"))[1:]]
    assert [row[1] for row in rows(fetched)] == matched

    Path("r.bed").write_text("c0\t1000\t90000\nc2\t5\t700\n")
    inside = run("bedtools", "intersect", "-sorted", "-f", "1", "-a", "hits.bed", "-b", "r.bed")
    assert inside == scan("-m1", "TTGACA", genome, "-R", "r.bed") != b""


@pytest.mark.parametrize("kind", ["bed", "gff3", "bedgraph"])
@pytest.mark.parametrize("motif", ["GATC", "A{40}"])
def test_tabix(genome, kind, motif):
    Path(f"data:o.{kind}.gz.csi").write_text("stale")
    scan(motif, genome, "-o", f"data:o.{kind}.gz", "--index")
    expected = [row for row in rows(scan(motif, genome, "-O", kind)) if row[0] == "c2"]
    assert rows(run("tabix", f"./data:o.{kind}.gz", "c2")) == expected


@pytest.mark.parametrize(
    "what", [["-p", ODD_MOTIF], ["-M", CTCF], ["A{40}"], ["--circular", "CGGG"]]
)
def test_gff3_validator(what):
    fasta = LAMBDA.read_bytes().replace(b"gi|", b"g;i=%>#")
    scan(*what, "-o", "hits.gff3", input=fasta)
    run("gt", "gff3validator", "-typecheck", "so", "hits.gff3")


def test_multiqc_merges_samples(genome):
    for number, sample in enumerate(['a "quoted" name', "é;$x"]):
        scan("GATC", genome, "--summary", f"{number}_mqc.json", "--sample", sample)
    run("multiqc", "--no-version-check", "--fullnames", ".")
    data = json.loads(Path("multiqc_data/multiqc_data.json").read_text())
    table = data["report_saved_raw_data"]["multiqc_strandscan_totals"]
    hits = len(rows(scan("GATC", genome)))
    assert {sample: row["hits"] for sample, row in table.items()} == {
        'a "quoted" name': hits,
        "é;$x": hits,
    }


def plot_text(*arguments, **options):
    scan(*arguments, "--plot", "p.svg", "-o", os.devnull, **options)
    return " ".join(ElementTree.parse("p.svg").getroot().itertext())


def test_plots_say_what_they_show(genome):
    text = plot_text("-p", ODD_MOTIF, genome, "--sample", "<b>\x1b")
    assert (
        'a;b%<c>&"é in <b>\ufffd' in text and "Position (kb)" in text and "Hits per 500 bp" in text
    )
    assert "Left out: 1 shorter sequence, with 0 hits" in text
    assert "1 hit in 2" in plot_text("N", genome)
    assert "2 other motifs" in plot_text("-p", "A,C,G,T,AA,CC,GG,TT", genome)
    assert "in the read (bp)" in plot_text("AC", input=b"@r\nACGT\n+\nIIII\n")
    assert "No hits" in plot_text("AC", input=b"")


def test_bytes_are_the_same_for_every_kernel_and_thread_count(genome):
    kernels = scan("--version").decode().split("CPU:")[1].split()
    outputs = set()
    for kernel in kernels:
        for threads in (1, 2, 16):
            options = ["-m1", "-p", "GATCA,TTGNCA", "-j", threads, "-o", "o.tsv.gz"]
            scan(*options, genome, env={**os.environ, "STRANDSCAN_SIMD": kernel})
            outputs.add(Path("o.tsv.gz").read_bytes())
    assert len(outputs) == 1
    for kernel in {"avx512", "avx2", "neon"} - set(kernels):
        assert attempt(PROGRAM, "A", genome, env={"STRANDSCAN_SIMD": kernel}).returncode == 2
