#include "cli/signals.h"

#include <unistd.h>

static const int fatal_signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGPIPE,
                                    SIGTERM, SIGXCPU, SIGUSR1, SIGUSR2};

static const struct report *watched_report;
static struct progress *watched_progress;

static sigset_t fatal_set(void)
{
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaddset(&set, fatal_signals[i]);
    return set;
}

/* The program then dies of the signal, which is how a shell or a workflow knows what happened. */
static void clean_up(int number)
{
    for (size_t i = 0; i < REPORT_FILES; i++)
        if (watched_report->files[i].has_temporary)
            unlink(watched_report->files[i].temporary);
    progress_erase(watched_progress);
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

void signals_watch(const struct report *report, struct progress *progress)
{
    watched_report = report;
    watched_progress = progress;
    struct sigaction action = {.sa_handler = clean_up, .sa_mask = fatal_set()}, before;
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        /* What nohup ignores stays ignored, but a closed pipe always ends the program. */
        int number = fatal_signals[i];
        if (number == SIGPIPE ||
            (sigaction(number, NULL, &before) == 0 && before.sa_handler != SIG_IGN))
            sigaction(number, &action, NULL);
    }
    (void)signal(SIGXFSZ, SIG_IGN); /* so that the write fails, and says why */
}

void signals_hold(void)
{
    sigset_t set = fatal_set();
    pthread_sigmask(SIG_BLOCK, &set, NULL);
}
