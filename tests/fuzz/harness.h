/* What the libFuzzer targets share. */
#ifndef TESTS_FUZZ_HARNESS_H
#define TESTS_FUZZ_HARNESS_H

#include "scan/scanner.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Writes a file in a folder of its own, and returns its path, valid until the next call. */
const char *fuzz_file(const char *name, const char *prefix, const uint8_t *data, size_t size);

/* An error has a status and one printable line. */
void check_error(const struct error *error);

/* Scans with big blocks and the best kernels, then with tiny blocks and plain C. Both must give
 * the same hits, or both an error. */
void scan_both_ways(const struct motif_set *motifs, const char *path, struct regions *regions,
                    size_t variant);

/* The same, for a few fixed motifs. */
void scan_for_fixed_motifs(const char *path, struct regions *regions, size_t variant);

const char *fixed_fasta(void);

#endif
