"""Answers are held against other tools, on real sequence where there is some."""

import gzip
import random
from pathlib import Path

import pytest
from Bio import Restriction
from helpers import CHR_X, PROGRAM, attempt, rows, run, scan, write_genome


@pytest.fixture(scope="module")
def piece(tmp_path_factory):
    """2 Mb of chrX, past its leading gap."""
    with gzip.open(CHR_X) as fasta:
        bases = b"".join(fasta.read(5_100_000).splitlines()[1:])[3_000_000:5_000_000]
    assert b"N" not in bases
    path = tmp_path_factory.mktemp("piece") / "piece.fa"
    path.write_bytes(b">X\n" + bases + b"\n")
    return path


def draw(piece, count, lengths, seed):
    bases, rng = piece.read_text().split()[1], random.Random(seed)
    starts = rng.sample(range(len(bases) - 100), count)
    return [bases[start : start + rng.choice(lengths)] for start in starts]


def test_chromosome_equals_seqkit_in_order():
    theirs = rows(run("seqkit", "locate", "-i", "--bed", "-p", "GAATTC", CHR_X))
    assert rows(scan("GAATTC", CHR_X)) == sorted(theirs, key=lambda row: (int(row[1]), row[5]))


@pytest.mark.parametrize(("count", "mismatches"), [(300, 0), (30, 1), (30, 2)])
def test_sets_equal_seqkit(piece, count, mismatches):
    motifs = sorted(set(draw(piece, count, [14, 20, 21, 35], mismatches)))
    Path("m.fa").write_text("".join(f">m{i}\n{motif}\n" for i, motif in enumerate(motifs)))
    theirs = rows(run("seqkit", "locate", "-f", "m.fa", "-m", mismatches, piece))
    ours = rows(scan("-f", "m.fa", "-m", mismatches, "-Otsv", piece))
    assert sorted(row[:7] for row in ours) == sorted(theirs)


@pytest.mark.parametrize(("motif", "mismatches"), [("CCASYAGRKGGC", 0), ("TGANNWSRTCAYHG", 2)])
def test_ambiguity_codes_equal_fuzznuc(piece, motif, mismatches):
    options = ["-pattern", motif, "-pmismatch", mismatches, "-complement", "-rformat", "excel"]
    theirs = rows(run("fuzznuc", "-auto", "-stdout", piece, *options))[1:]
    ours = rows(scan(motif, "-m", mismatches, piece))
    assert ours
    assert sorted((int(r[1]) + 1, r[5], r[4]) for r in ours) == sorted(
        (int(r[1]), r[4], r[6].replace(".", "0")) for r in theirs
    )


def test_enzymes_equal_biopython():
    table = dict(rows(scan("--list-enzymes")))
    assert len(table) >= 100
    assert table == {name: getattr(Restriction, name).site for name in table}


@pytest.mark.parametrize("threads", [1, 2])
def test_alignments_equal_samtools_fastq(threads):
    rng = random.Random(1)
    lines = ["@HD\tVN:1.6\n@SQ\tSN:c\tLN:1000\n"]
    for _ in range(20_000):
        bases = "".join(rng.choices("ACGTACGTACGTNRYM", k=rng.randrange(1, 90)))
        flag = rng.choice([0, 0, 64, 128, 65, 129, 193, 1]) | rng.choice(
            [0, 16, 16, 256, 2048, 512]
        )
        name = f"r{rng.randrange(3)}"
        quality = "*" if name == "r0" else "I" * len(bases)
        lines.append(f"{name}\t{flag}\tc\t1\t0\t{len(bases)}M\t*\t0\t0\t{bases}\t{quality}\n")
    # Of two copies the one with qualities wins. This comes last, as it confuses samtools 1.16.
    lines += [f"copy\t4\t*\t0\t0\t*\t*\t0\t0\t{rest}\n" for rest in ("ACGA\t*", "ACGC\tIIII")]
    Path("a.sam").write_text("".join(lines))
    run("samtools", "view", "-b", "-o", "a.bam", "a.sam")
    options = ["ACGN", "-Otsv", "-j", threads]
    expected = scan(*options, input=run("samtools", "fastq", "a.bam"))
    assert scan(*options, "a.sam") == expected
    assert scan(*options, "a.bam") == expected
    for form in (Path("a.bam").read_bytes(), run("xz", "-0c", "a.sam")):
        assert scan(*options, input=form) == expected


def test_cram_is_named():
    sam = b"@HD\tVN:1.6\nr\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\tIIII\n"
    result = attempt(PROGRAM, "ACGT", input=run("samtools", "view", "-C", input=sam))
    assert result.returncode == 1 and b"is CRAM" in result.stderr


@pytest.mark.parametrize("tool", ["gzip", "bgzip", "xz", "zstd", "pzstd", "bzip2"])
def test_real_compressors(tool):
    genome = write_genome(Path("g.fa"), [300_000, 100]).read_bytes()
    assert scan("GATC", input=run(tool, "-c", input=genome) * 2) == scan("GATC", "g.fa") * 2


@pytest.mark.parametrize("form", ["plain", "crlf", "bgzf"])
@pytest.mark.parametrize("options", [[], ["--circular", "-Obedgraph", "--window=700"], ["-c"]])
def test_indexed_regions_equal_streamed_ones(form, options):
    rng = random.Random(1)
    lengths = [400_000, 0, 60, 61, 150_000, 7]
    fasta = write_genome(Path("g.fa"), lengths).read_bytes()
    forms = {"crlf": fasta.replace(b"\n", b"\r\n"), "bgzf": run("bgzip", input=fasta)}
    Path("g.fa").write_bytes(forms.get(form, fasta))
    peaks = [(c, rng.randrange(lengths[c])) for c in rng.choices([0, 0, 0, 2, 3, 4], k=300)]
    Path("r.bed").write_text("".join(f"c{c}\t{at}\t{at + rng.randrange(900)}\n" for c, at in peaks))
    command = [PROGRAM, "GANTC", "-R", "r.bed", "-r", "c4:1-140000", "-r", "c1", "g.fa", *options]

    streamed = run(*command)
    run("samtools", "faidx", "g.fa")
    indexed = attempt(*command)
    assert (indexed.returncode, indexed.stderr, indexed.stdout) == (0, b"", streamed)


def test_a_damaged_index_never_gives_wrong_rows():
    Path("g.fa").write_bytes(run("bgzip", "-c", write_genome(Path("plain"), [150_000, 70, 90_000])))
    command = [PROGRAM, "GATC", "-r", "c0:60000-140000", "-r", "c2:80000", "g.fa"]
    expected = run(*command)
    run("samtools", "faidx", "g.fa")
    for index in (Path("g.fa.fai"), Path("g.fa.gzi")):
        whole = index.read_bytes()
        for at in range(len(whole)):
            for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]):
                index.write_bytes(damaged)
                result = attempt(*command)
                assert result.returncode == 1 or result.stdout == expected, (index, at)
        index.write_bytes(whole)
