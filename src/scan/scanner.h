/* Joins input, search and a sink: scans files with any number of threads, and delivers in order. */
#ifndef SCAN_SCANNER_H
#define SCAN_SCANNER_H

#include "input/input.h"
#include "search/search.h"

struct sink {
    /* Appends the rows of some hits, on any thread. False when memory runs out. May be NULL. */
    bool (*format)(const void *context, const struct block *block, const struct hit *hits,
                   size_t count, struct buffer *rows);
    const void *format_context;

    /* These two are called one at a time, in input order. */
    bool (*deliver)(void *context, const struct batch *batch, struct error *error);
    void (*warn)(void *context, const char *message);
    void *context;
};

struct scan_options {
    unsigned threads;
    struct regions *regions; /* NULL for everything */
    size_t block_size;       /* 0 for the best; tests use tiny ones */
};

struct scanner;

/* Without a search, blocks are delivered with no hits. NULL when memory runs out. */
struct scanner *scanner_new(const struct search *search, const struct scan_options *options);
void scanner_free(struct scanner *scanner);

MUST_USE bool scanner_scan_file(struct scanner *scanner, const char *path, const struct sink *sink,
                                struct error *error);
MUST_USE bool scanner_scan_buffer(struct scanner *scanner, struct text bases,
                                  const struct sink *sink, struct error *error);

#endif
