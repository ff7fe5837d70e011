"""Snakemake wrapper for strandscan. meta.yaml describes its inputs, outputs and parameters."""

import shlex
from typing import Any

from snakemake.shell import shell

snakemake: Any  # Snakemake defines it before it runs this file.

FILE_OPTIONS = {"motifs": "--pattern-file", "matrices": "--matrix", "regions": "--regions-file"}
OUTPUT_OPTIONS = {"hits": "--output", "summary": "--summary", "plot": "--plot"}


def paths(files: Any, name: str) -> list[str]:
    value = files.get(name) or []
    return [value] if isinstance(value, str) else list(value)


def build_command(job: Any) -> str:
    options = [f"--threads={job.threads}"]
    for files, names in ((job.input, FILE_OPTIONS), (job.output, OUTPUT_OPTIONS)):
        options += [f"{flag}={path}" for name, flag in names.items() for path in paths(files, name)]
    if not job.output.get("hits"):
        options.append(f"--output={job.output[0]}")
    if job.output.get("index"):
        options.append("--index")
    if job.params.get("sample"):
        options.append(f"--sample={job.params.sample}")
    sequences = paths(job.input, "sequences") or [job.input[0]]

    # Snakemake's log_fmt_shell would not quote the path, which may hold a sample's name.
    redirect = f"2> {shlex.quote(str(job.log[0]))}" if job.log else ""
    extra = job.params.get("extra", "")
    return f"strandscan {shlex.join(options)} {extra} -- {shlex.join(sequences)} {redirect}"


shell("{command}", command=build_command(snakemake))  # noqa: F821
