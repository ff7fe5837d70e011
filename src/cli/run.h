/* Scans the inputs, one after another, into the report. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

#include "cli/query.h"

/* `total_bytes` is the inputs' size, for progress, or 0. */
MUST_USE bool run_scan(const struct settings *settings, struct query *query,
                       struct console *console, uint64_t total_bytes, struct error *error);

#endif
