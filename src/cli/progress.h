/* The progress bar on standard error. A zeroed one is not shown. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>

enum progress_mode {
    PROGRESS_AUTO,
    PROGRESS_ALWAYS,
    PROGRESS_NEVER
};

struct progress {
    enum progress_mode mode;
    bool is_terminal;
    volatile sig_atomic_t is_shown; /* a signal handler erases it */

    double started, next_draw; /* in seconds */
    uint64_t total_bytes;      /* 0 if an input has no size */
    uint64_t bytes, bases;
};

void progress_init(struct progress *progress, enum progress_mode mode);

/* Starts the clock. */
void progress_begin(struct progress *progress, uint64_t total_bytes);
void progress_update(struct progress *progress, uint64_t bytes, uint64_t more_bases);
void progress_end(struct progress *progress);

/* Takes the bar off the screen until the next update. Safe in a signal handler. */
void progress_erase(struct progress *progress);

#endif
