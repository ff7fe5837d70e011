"""Runs both example workflows, the wrapper and the module's stub, with the real engines."""

import csv
import gzip
import json
import re
from pathlib import Path

import pytest
from helpers import CTCF, LAMBDA, ROOT, attempt, run, scan, with_program_on_path, write_genome

NEXTFLOW = ROOT / "tests/workflows/nextflow.sh"
WORKFLOWS = ROOT / "workflows"
ODD = 'it\'s "a" $HOME; touch pwned $(touch pwned)'


def snakemake(sheet, motifs):
    return [
        *("snakemake", "-s", WORKFLOWS / "snakemake/Snakefile", "--cores", "2", "--keep-going"),
        *("--config", f"samples={sheet}", f"motifs={motifs}", "groups=3", "extra=-m 1"),
    ]


def nextflow(sheet, motifs):
    return [
        *(NEXTFLOW, "run", WORKFLOWS / "nextflow", "-resume"),
        *("--samples", sheet, "--motifs", motifs, "--groups", "3", "--extra=-m 1"),
    ]


def write_sheet(samples):
    with open("sheet.csv", "w", encoding="utf-8-sig", newline="") as sheet:
        csv.writer(sheet).writerows([("sample", "path"), *samples.items()])
    return "sheet.csv"


@pytest.fixture
def motifs():
    path = Path("my $motifs; 1.csv")
    path.write_text("name,sequence\nbox,TTGACAGC\nsite,GGATCCNA\n")
    return path


@pytest.mark.parametrize("engine", [snakemake, nextflow])
def test_gathered_rows_equal_a_plain_run_and_resume(engine, motifs):
    genome = write_genome(Path(f"{ODD}.fa"), [90_000, 500, 70_000, 30_000, 20, 60_000])
    Path("packed.fa.gz").write_bytes(run("bgzip", "-c", genome))
    run("samtools", "faidx", genome)
    run("samtools", "faidx", "packed.fa.gz")
    Path("none.fq").write_text("@r\nAAAAAAAAAAAA\n+\nIIIIIIIIIIII\n")
    samples = {ODD: genome, "packed, too": "packed.fa.gz", "lambda": LAMBDA, "no hits": "none.fq"}
    command = engine(write_sheet(samples), motifs)

    first = attempt(*command, env=with_program_on_path())
    log = (first.stdout + first.stderr).decode()
    assert first.returncode == 0, log
    assert len(re.findall(r"Submitted process > STRANDSCAN|rule scan:", log)) == 3 + 3 + 1 + 1
    for sample, path in samples.items():
        plain = scan("-f", motifs, "-m1", path, "--summary", "plain.json", "--sample", sample)
        assert bool(plain) == (sample != "no hits")
        assert gzip.decompress(Path(f"results/{sample}.bed.gz").read_bytes()) == plain
        summary = json.loads(Path(f"results/{sample}_mqc.json").read_text())
        assert summary == json.loads(Path("plain.json").read_text())
    indexed = run("tabix", f"results/{ODD}.bed.gz", "c5")
    assert indexed == scan("-f", motifs, "-m1", genome, "-r", "c5")
    assert "packed, too" in Path("results/multiqc_report.html").read_text()
    assert not list(Path().rglob("pwned"))

    second = attempt(*command, env=with_program_on_path())
    log = (second.stdout + second.stderr).decode()
    assert second.returncode == 0, log
    assert "Submitted process" not in log
    assert "Nothing to be done" in log or "Cached process > MULTIQC" in log


@pytest.mark.parametrize("engine", [snakemake, nextflow])
def test_a_damaged_sample_fails_and_leaves_no_output(engine, motifs):
    Path("cut.fa.gz").write_bytes(gzip.compress(LAMBDA.read_bytes())[:-100])
    result = attempt(*engine(write_sheet({"cut": "cut.fa.gz"}), motifs), env=with_program_on_path())
    assert result.returncode != 0
    logs = [*Path().glob("logs/*/*.log"), *Path().glob("work/*/*/.command.err")]
    assert any("the gzip data is cut off" in log.read_text() for log in logs)
    assert not [*Path().rglob("*.bed*"), *Path().rglob("*_mqc.json"), *Path().rglob("*.tmp")]


def test_wrapper_with_matrices_index_and_plot():
    Path("Snakefile").write_text(f"""
rule scan:
    input: sequences="{LAMBDA}", matrices="{CTCF}"
    output: hits="o.gff3.gz", index="o.gff3.gz.tbi", plot="o.svg"
    wrapper: "file:{WORKFLOWS}/snakemake/wrapper"
""")
    run("snakemake", "--cores", "1", env=with_program_on_path())
    assert gzip.decompress(Path("o.gff3.gz").read_bytes()) == scan("-M", CTCF, LAMBDA, "-Ogff3")


@pytest.mark.parametrize("stub", [False, True])
def test_module_on_its_own(stub):
    Path("main.nf").write_text(f"""
nextflow.preview.topic = true
include {{ STRANDSCAN }} from '{WORKFLOWS}/nextflow/modules/strandscan/main'
workflow {{
    STRANDSCAN([[id: 'a b'], file('{LAMBDA}'), [], []], [], file('{CTCF}'))
    channel.topic('versions').view()
}}
""")
    Path("nextflow.config").write_text("process.ext.args = '--index'\nprocess.publishDir = 'out'\n")
    log = run(NEXTFLOW, "run", "main.nf", *["-stub"] * stub, env=with_program_on_path())
    assert b"[STRANDSCAN, strandscan, %s]" % scan("--version").split()[1] in log
    names = sorted(path.name for path in Path("out").iterdir())
    assert names == ["a b.hits.bed.gz", "a b.hits.bed.gz.tbi", "a b_mqc.json"]
    found = run("gzip", "-dc", input=Path("out/a b.hits.bed.gz").read_bytes())
    assert found == (b"" if stub else scan("-M", CTCF, LAMBDA))


def test_pipeline_stub():
    example = WORKFLOWS / "example"
    command = nextflow(example / "samples.csv", example / "motifs.csv")
    run(*command, "-stub", env=with_program_on_path())
    assert Path("results/multiqc_report.html").exists()
    assert run("gzip", "-dc", "results/lambda.bed.gz") == b""
