#include "cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "io/file.h"

void progress_init(struct progress *progress, enum progress_mode mode)
{
    const char *terminal = getenv("TERM");
    progress->is_terminal = isatty(STDERR_FILENO);
    bool can_redraw = progress->is_terminal && !(terminal && strcmp(terminal, "dumb") == 0);
    progress->mode = mode == PROGRESS_AUTO && !can_redraw ? PROGRESS_NEVER : mode;
}

static double now(void)
{
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

void progress_begin(struct progress *progress, uint64_t total_bytes)
{
    progress->total_bytes = total_bytes;
    progress->started = now();
    progress->next_draw = progress->started + (progress->mode == PROGRESS_AUTO ? 1 : 0);
}

struct line {
    char text[128];
};

static struct line in_bases(double bases)
{
    static const char *const units[] = {"b", "kb", "Mb", "Gb", "Tb"};

    struct line line;
    size_t unit = 0;
    for (; bases >= 1000 && unit + 1 < COUNT_OF(units); unit++)
        bases /= 1000;
    (void)snprintf(line.text, sizeof line.text, "%.1f %s", bases, units[unit]);
    return line;
}

static struct line describe(const struct progress *progress)
{
    static const char filled[] = "========================";
    const int width = sizeof filled - 1;

    struct line line;
    double elapsed = fmax(now() - progress->started, 1e-6);
    struct line bases = in_bases((double)progress->bases);
    struct line rate = in_bases((double)progress->bases / elapsed);
    if (progress->total_bytes == 0) {
        (void)snprintf(line.text, sizeof line.text, "%.16s scanned  %.16s/s", bases.text,
                       rate.text);
        return line;
    }
    double done = fmin((double)progress->bytes / (double)progress->total_bytes, 1);
    long left = done > 0 ? lround(fmin(elapsed / done - elapsed, 1e7)) : 0;
    (void)snprintf(line.text, sizeof line.text, "[%-*.*s] %3d%%  %.16s  %.16s/s  %ld:%02ld left",
                   width, (int)(done * width), filled, (int)(done * 100), bases.text, rate.text,
                   left / 60, left % 60);
    return line;
}

/* A bar that wrapped could not be erased. */
static int terminal_width(void)
{
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void progress_update(struct progress *progress, uint64_t bytes, uint64_t more_bases)
{
    progress->bytes = MAX(progress->bytes, bytes);
    progress->bases += more_bases;
    if (progress->mode == PROGRESS_NEVER || now() < progress->next_draw)
        return;
    /* A log gets a line now and then. */
    progress->next_draw = now() + (progress->is_terminal ? 0.1 : 10);
    progress->is_shown = progress->is_terminal;
    if (progress->is_terminal)
        (void)fprintf(stderr, "\r%.*s\033[K", terminal_width() - 1, describe(progress).text);
    else
        (void)fprintf(stderr, "%s\n", describe(progress).text);
}

void progress_end(struct progress *progress)
{
    progress_erase(progress);
    progress->bytes = progress->total_bytes;
    if (progress->mode == PROGRESS_ALWAYS)
        (void)fprintf(stderr, "%s\n", describe(progress).text);
}

/* If standard error cannot be written, there is nowhere to say so. */
static void say(const char *text)
{
    bool written = write_all(STDERR_FILENO, text, strlen(text));
    (void)written;
}

void progress_erase(struct progress *progress)
{
    if (progress->is_shown)
        say("\r\033[K");
    progress->is_shown = false;
}
