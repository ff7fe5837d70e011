/* A source read line by line, for motifs, matrices, regions, indexes and SAM. A line ends in LF,
 * CRLF or CR. */
#ifndef IO_LINES_H
#define IO_LINES_H

#include "io/source.h"

struct lines {
    struct source *source;
    struct error *error;
    size_t longest;  /* a longer line is an error */
    uint64_t number; /* of the line that was given last, from 1 */
    bool failed;

    struct chunk chunk;
    struct buffer text; /* `used` of it has been given */
    size_t used;
    bool remembers; /* nothing is dropped from `text`, so that lines_rewind can work */
};

/* Takes the next line, which stays valid until the next call. False at the end, and after an
 * error, which sets `failed`. A NUL byte is an error. */
bool lines_next(struct lines *lines, struct text *line);

/* Goes back to the first line, and clears `remembers`, which must have been set from the start. */
void lines_rewind(struct lines *lines);

/* Puts the file and a line before the error's message, and makes it a fault of the data. */
void lines_locate(const struct lines *lines, uint64_t number);

#define FAIL_AT_LINE(lines, line_number, ...)                     \
    (error_set((lines)->error, STRANDSCAN_BAD_DATA, __VA_ARGS__), \
     lines_locate(lines, line_number), false)
#define FAIL_LINE(lines, ...) FAIL_AT_LINE(lines, (lines)->number, __VA_ARGS__)

void lines_free(struct lines *lines);

/* Opens `path`, lets `read` take its lines, and closes it. False if any of that fails. */
MUST_USE bool lines_read_file(const char *path, bool (*read)(struct lines *lines, void *context),
                              void *context, struct error *error);

#endif
