/* Counts the bases of a file, for a matrix's background. */
#ifndef SCAN_COMPOSITION_H
#define SCAN_COMPOSITION_H

#include "base/error.h"

/* Adds the file's A, C, G and T to `counts`. */
MUST_USE bool count_bases(const char *path, unsigned threads, uint64_t counts[4],
                          struct error *error);

#endif
