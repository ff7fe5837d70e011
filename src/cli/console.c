#include "cli/console.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "io/file.h"

/* If standard error cannot be written, there is nowhere to say so. */
static void say(const char *text)
{
    bool written = write_all(STDERR_FILENO, text, strlen(text));
    (void)written;
}

void console_init(struct console *console, const struct settings *settings)
{
    const char *terminal = getenv("TERM");
    console->quiet = settings->quiet;
    console->is_terminal = isatty(STDERR_FILENO);
    bool can_redraw = console->is_terminal && !(terminal && strcmp(terminal, "dumb") == 0);
    bool hidden = settings->quiet || (settings->progress == PROGRESS_AUTO && !can_redraw);
    console->mode = hidden ? PROGRESS_NEVER : settings->progress;
}

void console_note(struct console *console, const char *kind, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_format_line(message, sizeof message, format, arguments);
    va_end(arguments);
    if (!console->quiet) {
        progress_erase(console);
        (void)fprintf(stderr, "strandscan: %s: %s\n", kind, message);
    }
}

void console_warn_all(struct console *console, struct buffer *warnings)
{
    for (struct text rest = buffer_text(warnings); rest.length > 0;)
        console_note(console, "warning", "%s", text_next_field(&rest, '\0').data);
    warnings->length = 0;
}

void console_error(struct console *console, const struct error *error)
{
    progress_erase(console);
    (void)fprintf(stderr, "strandscan: %s\n", error->message);
}

static double now(void)
{
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

void progress_begin(struct console *console, uint64_t total_bytes)
{
    console->total_bytes = total_bytes;
    console->started = now();
    console->next_draw = console->started + (console->mode == PROGRESS_AUTO ? 1 : 0);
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

static struct line describe(const struct console *console)
{
    static const char filled[] = "========================";
    const int width = sizeof filled - 1;

    struct line line;
    double elapsed = fmax(now() - console->started, 1e-6);
    struct line bases = in_bases((double)console->bases),
                rate = in_bases((double)console->bases / elapsed);
    if (console->total_bytes == 0) {
        (void)snprintf(line.text, sizeof line.text, "%.16s scanned  %.16s/s", bases.text,
                       rate.text);
        return line;
    }
    double done = fmin((double)console->bytes / (double)console->total_bytes, 1);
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

void progress_update(struct console *console, uint64_t bytes, uint64_t more_bases)
{
    console->bytes = MAX(console->bytes, bytes);
    console->bases += more_bases;
    if (console->mode == PROGRESS_NEVER || now() < console->next_draw)
        return;
    /* A log gets a line now and then. */
    console->next_draw = now() + (console->is_terminal ? 0.1 : 10);
    console->bar_is_shown = console->is_terminal;
    if (console->is_terminal)
        (void)fprintf(stderr, "\r%.*s\033[K", terminal_width() - 1, describe(console).text);
    else
        (void)fprintf(stderr, "%s\n", describe(console).text);
}

void progress_end(struct console *console)
{
    progress_erase(console);
    console->bytes = console->total_bytes;
    if (console->mode == PROGRESS_ALWAYS)
        (void)fprintf(stderr, "%s\n", describe(console).text);
}

void progress_erase(struct console *console)
{
    if (console->bar_is_shown)
        say("\r\033[K");
    console->bar_is_shown = false;
}
