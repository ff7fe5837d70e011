#include "io/spool.h"

#include <stdlib.h>
#include <unistd.h>

static bool create(struct file *spool, struct error *error)
{
    const char *folder = getenv("TMPDIR");
    struct buffer path = {0};
    if (!buffer_printf(&path, "%s/strandscan-XXXXXX", folder && *folder ? folder : "/tmp"))
        return FAIL_MEMORY(error);
    spool->fd = mkstemp(path.data);
    bool ok = (spool->fd >= 0 && unlink(path.data) == 0) || FAIL_ERRNO(error, path.data, "create");
    buffer_free(&path);
    return ok;
}

bool spool_fill(struct file *spool, struct source *source, struct error *error)
{
    *spool = (struct file){.name = source->file->name, .fd = -1};
    struct chunk chunk = {0};
    bool ok = create(spool, error);
    for (; ok && !chunk.last; spool->status.st_size += (off_t)chunk.bytes.length)
        ok = source_read(source, &chunk, error) &&
             (write_all(spool->fd, chunk.bytes.data, chunk.bytes.length) ||
              FAIL_ERRNO(error, spool->name, "copy to a temporary file"));
    chunk_free(&chunk);
    return ok;
}
