/* Checks the files of a run against each other, before any sequence is read or row written. */
#ifndef CLI_PATHS_H
#define CLI_PATHS_H

#include "cli/settings.h"

MUST_USE bool check_stdin_is_read_once(const struct settings *settings, struct error *error);

/* `total_bytes` is the size of the sequence files, or 0 if one has none. */
MUST_USE bool check_paths(const struct settings *settings, uint64_t *total_bytes,
                          struct error *error);

#endif
