/* The threads of a scan. Each chunk is a job that passes through these stages:
 *
 *     claim -> load -> parse -> search -> deliver
 *     in order         in order           in order
 *
 * No thread has a fixed role. Each takes whichever stage is ready, and stays with its job where it
 * can, so that the bytes stay in its cache. A fixed number of jobs bounds the memory. */
#ifndef SCAN_PIPELINE_H
#define SCAN_PIPELINE_H

#include <pthread.h>

#include "scan/scanner.h"

enum job_state {
    JOB_FREE,
    JOB_BUSY,
    JOB_LOADED,
    JOB_SEARCHED
};

struct job {
    enum job_state state;
    uint64_t number; /* its place in the input */
    bool last, failed;
    struct chunk chunk;
    struct block block;
    struct batch batch;
    struct error error;
};

struct worker {
    struct pipeline *pipeline;
    struct searcher *searcher; /* made when it is first needed */
    struct job *recent;        /* the job whose buffers are in this thread's cache */
    pthread_t thread;
};

/* What is kept from scan to scan. */
struct crew {
    const struct search *search;
    struct worker *workers;
    struct job *jobs;
    size_t worker_count, job_count;
};

/* Scans the input to its end. The calling thread is the first worker. */
MUST_USE bool pipeline_run(const struct crew *crew, struct input *input, const struct sink *sink,
                           struct error *error);

#endif
