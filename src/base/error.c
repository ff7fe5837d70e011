#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

void error_set(struct error *error, strandscan_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_format_line(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
}

void error_set_errno(struct error *error, const char *path, const char *action)
{
    int code = errno ? errno : EIO;
    error_set(error, code == ENOMEM ? STRANDSCAN_NO_MEMORY : STRANDSCAN_IO_ERROR,
              "%s: cannot %s: %s", path, action, strerror(code));
}

void error_locate(struct error *error, const char *format, ...)
{
    char place[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_format_line(place, sizeof place, format, arguments);
    va_end(arguments);

    struct error cause = *error;
    error_set(error, cause.status, "%s: %s", place, cause.message);
}
