/* A copy on disk of a source's content, for a format that cannot be read from front to back. */
#ifndef IO_SPOOL_H
#define IO_SPOOL_H

#include "io/source.h"

/* Copies the rest of the source to a nameless file in TMPDIR, for file_read_at. Messages name it as
 * the source. Close `fd` unless it is negative, even if this fails. */
MUST_USE bool spool_fill(struct file *spool, struct source *source, struct error *error);

#endif
