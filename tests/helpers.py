"""What the Python tests share. `make` sets STRANDSCAN to the program."""

import os
import random
import subprocess
from pathlib import Path

ROOT = Path(__file__).parent.parent
PROGRAM = os.environ.get("STRANDSCAN", str(ROOT / "build/strandscan"))
LAMBDA = ROOT / "data/lambda.fa"
CTCF = ROOT / "data/CTCF.jaspar"
CHR_X = Path("/usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz")


def attempt(*command, **options):
    options.setdefault("timeout", 600)
    return subprocess.run([str(word) for word in command], capture_output=True, **options)


def run(*command, **options):
    result = attempt(*command, **options)
    assert result.returncode == 0, (result.stdout[-3000:] + result.stderr[-3000:]).decode()
    return result.stdout


def scan(*arguments, **options):
    return run(PROGRAM, *arguments, **options)


def rows(text):
    return [line.split("\t") for line in text.decode().splitlines()]


def with_program_on_path():
    return {**os.environ, "PATH": f"{Path(PROGRAM).parent}:{os.environ['PATH']}"}


def write_genome(path, lengths, seed=1):
    """Random records named c0, c1, ..., with some lower case and N."""
    rng = random.Random(seed)
    with path.open("w") as out:
        for number, length in enumerate(lengths):
            bases = "".join(rng.choices("ACGTacgtN", weights=[20] * 4 + [5] * 4 + [1], k=length))
            out.write(f">c{number} record {number}\n")
            out.writelines(bases[i : i + 60] + "\n" for i in range(0, length, 60))
    return path
