/* FASTA, FASTQ and SAM, their encodings and their compression. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    scan_for_fixed_motifs(fuzz_file("input", "", data, size), NULL, size);
    return 0;
}
