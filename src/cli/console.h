/* Standard error: warnings, hints and the progress bar, which never share a line. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include <signal.h>

#include "cli/settings.h"

struct console {
    bool quiet, is_terminal;
    enum progress_mode mode;
    volatile sig_atomic_t bar_is_shown; /* a signal handler erases it */

    double started, next_draw; /* in seconds */
    uint64_t total_bytes;      /* 0 if an input has no size */
    uint64_t bytes, bases;
};

void console_init(struct console *console, const struct settings *settings);

/* Prints a line, as "strandscan: KIND: ...", unless the console is quiet. */
PRINTF_LIKE(3)
void console_note(struct console *console, const char *kind, const char *format, ...);

/* Prints warnings that each end in a NUL, and forgets them. */
void console_warn_all(struct console *console, struct buffer *warnings);

void console_error(struct console *console, const struct error *error);

/* Starts the clock. */
void progress_begin(struct console *console, uint64_t total_bytes);
void progress_update(struct console *console, uint64_t bytes, uint64_t more_bases);
void progress_end(struct console *console);

/* Takes the bar off the screen until the next update. Safe in a signal handler. */
void progress_erase(struct console *console);

#endif
