/* Reads only the regions of a FASTA file, through its .fai index and, for BGZF, its .gzi. */
#include "input/fai.h"
#include "input/reader.h"

struct indexed_fasta {
    struct seekable fasta;
    struct fai fai;
    size_t records_begun;
    struct buffer bytes;
};

/* True if the text, from the base at `position` on, has its line ends where the index says. */
static bool has_expected_lines(const struct fai_entry *entry, uint64_t position, struct text text)
{
    size_t end_length = (size_t)(entry->line_bytes - entry->line_bases);
    bool fits = true;
    for (uint64_t i = entry->line_bases - position % entry->line_bases; i < text.length;
         i += entry->line_bytes)
        fits &= is_line_end(text.data[i]) && is_line_end(text.data[i + end_length - 1]);
    return fits;
}

static bool give_bases(struct input *input, const struct fai_entry *entry, size_t count,
                       struct error *error)
{
    struct indexed_fasta *reader = input->reader;
    uint64_t position = input->builder.position, offset = fai_offset(entry, position);
    size_t size = (size_t)(fai_offset(entry, position + count - 1) + 1 - offset);
    char *room = builder_room(&input->builder, size);
    if (!room)
        return FAIL_MEMORY(error);
    if (!seekable_read(&reader->fasta, offset, size, &reader->bytes, error))
        return false;

    struct text text = buffer_text(&reader->bytes);
    struct copied copied = copy_bases(input->options.kernels, room, text);
    if (copied.consumed != size || copied.letters != count ||
        !has_expected_lines(entry, position, text))
        return FAIL_DATA(error,
                         "%s: byte %" PRIu64
                         ": the lines of '%.*s' are not as its .fai index says; "
                         "rebuild the index with samtools faidx, or remove it",
                         input->file.name, offset, QUOTE(entry->name));
    builder_commit(&input->builder, count);
    input->file_position = (uint64_t)((double)offset / (double)reader->fasta.size *
                                      (double)input->file.status.st_size);
    return true;
}

static bool fill(struct input *input, const struct chunk *chunk, struct error *error)
{
    (void)chunk;
    struct indexed_fasta *reader = input->reader;
    struct builder *builder = &input->builder;
    while (reader_has_room(input)) {
        input->finished = !builder->in_record && reader->records_begun == reader->fai.entries.count;
        if (input->finished)
            break;
        if (!builder->in_record)
            builder_begin_record(builder, reader->fai.entries.items[reader->records_begun++].name);
        const struct fai_entry *entry = &reader->fai.entries.items[reader->records_begun - 1];
        size_t count = builder_seek(builder, entry->length, input->options.block_size);
        if (count == 0)
            builder_end_record(builder);
        else if (!give_bases(input, entry, count, error))
            return false;
    }
    return true;
}

static bool close_indexed(void *state)
{
    struct indexed_fasta *reader = state;
    seekable_free(&reader->fasta);
    free(reader->fai.entries.items);
    buffer_free(&reader->bytes);
    free(reader);
    return true;
}

static double modified(const struct stat *status)
{
#ifdef __APPLE__
    struct timespec time = status->st_mtimespec;
#else
    struct timespec time = status->st_mtim;
#endif
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static bool exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* An edit that keeps every record's size shows in nothing but the time. */
static bool check_age(const char *index_path, const struct file *fasta, struct error *error)
{
    struct stat status;
    return file_check(index_path, &status, error) &&
           (modified(&status) >= modified(&fasta->status) ||
            FAIL_DATA(error, "%s: the index is older than its file", index_path));
}

static bool load_indexes(struct input *input, const char *fai_path, const char *gzi_path,
                         struct error *error)
{
    struct indexed_fasta *reader = input->reader;
    struct file gzi = {0};
    bool ok = check_age(fai_path, &input->file, error) &&
              (!gzi_path ||
               (check_age(gzi_path, &input->file, error) && file_open(&gzi, gzi_path, error))) &&
              seekable_open(&reader->fasta, &input->file, gzi_path ? &gzi : NULL, error);
    return file_close(&gzi, ok, error) &&
           fai_read(&reader->fai, fai_path, &reader->fasta, input->options.regions, error);
}

static bool try_indexes(struct input *input, const char *fai_path, const char *gzi_path,
                        struct error *error)
{
    if (!exists(fai_path) || (gzi_path && !exists(gzi_path)))
        return true;
    if (!reader_new(input, sizeof(struct indexed_fasta), error))
        return false;
    if (load_indexes(input, fai_path, gzi_path, error)) {
        input->fill = fill;
        input->close = close_indexed;
        return true;
    }
    close_indexed(input->reader);
    input->reader = NULL;
    buffer_printf(&input->builder.warnings, "%s; the whole file is read instead%c", error->message,
                  '\0');
    return error->status != STRANDSCAN_NO_MEMORY;
}

bool indexed_fasta_open(struct input *input, struct error *error)
{
    const struct codec *codec = input->source.decoder.codec;
    if (!input->file.seekable || (codec && codec != &gzip_codec))
        return true;
    struct buffer fai_path = {0}, gzi_path = {0};
    bool ok = (buffer_printf(&fai_path, "%s.fai", input->file.name) &&
               (!codec || buffer_printf(&gzi_path, "%s.gzi", input->file.name))) ||
              FAIL_MEMORY(error);
    ok = ok && try_indexes(input, fai_path.data, gzi_path.data, error);
    buffer_free(&fai_path);
    buffer_free(&gzi_path);
    return ok;
}
