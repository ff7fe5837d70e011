/* How failures travel: a function returns false and leaves a status and a message here. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stdbool.h>

#include "base/attributes.h"
#include "strandscan.h"

enum {
    MESSAGE_SIZE = 4608 /* the longest path and a sentence */
};

struct error {
    strandscan_status status;
    char message[MESSAGE_SIZE]; /* one line, safe for a terminal */
};

PRINTF_LIKE(3)
void error_set(struct error *error, strandscan_status status, const char *format, ...);

/* Says that `action` failed on `path`, for the reason in errno. */
void error_set_errno(struct error *error, const char *path, const char *action);

/* Puts a place, and ": ", before the message. */
PRINTF_LIKE(2) void error_locate(struct error *error, const char *format, ...);

/* Each of these sets the error and is false, for `return FAIL_DATA(...)`. */
#define FAIL_USAGE(error, ...) (error_set(error, STRANDSCAN_BAD_ARGUMENT, __VA_ARGS__), false)
#define FAIL_DATA(error, ...) (error_set(error, STRANDSCAN_BAD_DATA, __VA_ARGS__), false)
#define FAIL_MEMORY(error) (error_set(error, STRANDSCAN_NO_MEMORY, "out of memory"), false)
#define FAIL_ERRNO(error, path, action) (error_set_errno(error, path, action), false)

#endif
