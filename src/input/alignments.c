/* SAM and BAM, decoded by htslib and given as `samtools fastq` gives them. htslib is never asked to
 * open anything itself, so no name or ticket can send it to the network. */
#include <htslib/bgzf.h>
#include <htslib/kstring.h>
#include <htslib/sam.h>

#include "base/nucleotide.h"
#include "input/reader.h"
#include "io/htslib_pool.h"
#include "io/lines.h"

/* Neighbouring records with one name are a group. It gives at most one read of each part, in this
 * order. */
enum part {
    FIRST_READ,
    SECOND_READ,
    OTHER_READ,
    PART_COUNT
};

struct alignments {
    BGZF *bam;          /* or else */
    struct lines lines; /* of SAM */
    sam_hdr_t *header;
    kstring_t line;
    uint64_t record_count;

    bam1_t *next; /* the first record of the next group, if `has_next` */
    bool has_next, ended;
    bam1_t *group[PART_COUNT];
    bool present[PART_COUNT];
};

static bool fail_bam(const struct input *input, const char *cause, struct error *error)
{
    const struct alignments *reader = input->reader;
    return FAIL_DATA(error, "%s: record %" PRIu64 ": %s; get the file again", input->file.name,
                     reader->record_count + 1, cause);
}

static bool read_bam_record(struct input *input, struct error *error)
{
    struct alignments *reader = input->reader;
    int status = bam_read1(reader->bam, reader->next);
    reader->ended = status == -1;
    input->file_position = (uint64_t)bgzf_tell(reader->bam) >> 16;
    /* With threads, htslib 1.16 can report a failed read as the end of the file. */
    if (status < -1 || (reader->ended && reader->bam->errcode))
        return fail_bam(input, "the BAM data is cut off or corrupt", error);
    if (reader->ended && reader->bam->no_eof_block)
        return fail_bam(input, "the BAM data is cut off: the BGZF end marker is missing", error);
    return true;
}

/* Where a read was mapped does not matter. Without those names, no header is needed. */
static bool copy_without_references(kstring_t *copy, struct text line)
{
    enum {
        RNAME = 3,
        RNEXT = 7
    };

    copy->l = 0;
    for (int number = 1; number <= RNEXT; number++) {
        struct text field = text_next_field(&line, '\t');
        if (number == RNAME || number == RNEXT)
            field = text_of("*");
        if (kputsn(field.data, field.length, copy) < 0 || kputc('\t', copy) < 0)
            return false;
    }
    return kputsn(line.data, line.length, copy) >= 0;
}

static bool read_sam_record(struct input *input, struct error *error)
{
    struct alignments *reader = input->reader;
    struct text line;
    reader->lines.error = error;
    do {
        reader->ended = !lines_next(&reader->lines, &line);
        line = reader->ended ? text_of("") : text_trim(line);
    } while (!reader->ended && (line.length == 0 || line.data[0] == '@'));
    input->file_position = reader->lines.chunk.file_position;
    if (reader->ended)
        return !reader->lines.failed;
    if (!copy_without_references(&reader->line, line))
        return FAIL_MEMORY(error);
    return sam_parse1(&reader->line, reader->header, reader->next) >= 0 ||
           FAIL_LINE(&reader->lines, "not a valid SAM record; the file is cut off or damaged");
}

static bool read_primary_record(struct input *input, struct error *error)
{
    struct alignments *reader = input->reader;
    while (!reader->has_next && !reader->ended) {
        if (!(reader->bam ? read_bam_record(input, error) : read_sam_record(input, error)))
            return false;
        reader->record_count++;
        reader->has_next =
            !reader->ended && !(reader->next->core.flag & (BAM_FSECONDARY | BAM_FSUPPLEMENTARY));
    }
    return true;
}

static enum part part_of(const bam1_t *record)
{
    unsigned flags = record->core.flag & (BAM_FREAD1 | BAM_FREAD2);
    if (flags == BAM_FREAD1)
        return FIRST_READ;
    return flags == BAM_FREAD2 ? SECOND_READ : OTHER_READ;
}

static bool has_qualities(const bam1_t *record)
{
    return record->core.l_qseq > 0 && bam_get_qual(record)[0] != 0xFF;
}

/* Of two records for one part, the first is kept, unless only the second has qualities. */
static bool read_group(struct input *input, struct error *error)
{
    struct alignments *reader = input->reader;
    for (const bam1_t *member = NULL;; reader->has_next = false) {
        if (!read_primary_record(input, error))
            return false;
        if (!reader->has_next ||
            (member && strcmp(bam_get_qname(member), bam_get_qname(reader->next)) != 0))
            return true;
        enum part part = part_of(reader->next);
        bam1_t *held = reader->group[part];
        if (!reader->present[part] || (has_qualities(reader->next) && !has_qualities(held))) {
            member = reader->group[part] = reader->next;
            reader->next = held;
            reader->present[part] = true;
        }
    }
}

static void begin_read(struct builder *builder, const bam1_t *record, enum part part)
{
    static const char suffixes[PART_COUNT][3] = {"/1", "/2", ""};

    char name[UINT8_MAX + sizeof *suffixes];
    struct text rest = {bam_get_qname(record), strnlen(bam_get_qname(record), UINT8_MAX)};
    struct text word = text_next_word(&rest);
    bool suffixed = (record->core.flag & BAM_FPAIRED) && part != OTHER_READ && rest.length == 0;
    memcpy(name, word.data, word.length);
    memcpy(name + word.length, suffixes[part], sizeof *suffixes);
    builder_begin_record(builder, (struct text){name, word.length + (suffixed ? 2 : 0)});
}

/* Gives the next slice of a read, as it was sequenced. A BAM base is a set like ours. */
static bool give_slice(struct input *input, enum part part, struct error *error)
{
    struct alignments *reader = input->reader;
    struct builder *builder = &input->builder;
    const bam1_t *record = reader->group[part];
    if (record->core.l_qseq == 0) {
        reader->present[part] = false;
        return true;
    }
    if (!builder->in_record)
        begin_read(builder, record, part);

    size_t length = (size_t)record->core.l_qseq;
    size_t count = builder_seek(builder, length, input->options.block_size);
    size_t from = (size_t)builder->position;
    char *room = builder_room(builder, count);
    if (!room)
        return FAIL_MEMORY(error);
    const uint8_t *packed = bam_get_seq(record);
    if (bam_is_rev(record))
        for (size_t i = 0; i < count; i++)
            room[i] = set_complement_letter(bam_seqi(packed, length - 1 - from - i));
    else
        for (size_t i = 0; i < count; i++)
            room[i] = set_letter(bam_seqi(packed, from + i));
    if (memchr(room, set_letter(0), count))
        return FAIL_DATA(
            error, "%s: record '%s': bases are written as '='; restore them with 'samtools calmd'",
            input->file.name, bam_get_qname(record));
    builder_commit(builder, count);

    if (builder->position == length) {
        builder_end_record(builder);
        reader->present[part] = false;
    }
    return true;
}

static bool fill(struct input *input, const struct chunk *chunk, struct error *error)
{
    (void)chunk;
    const struct alignments *reader = input->reader;
    bool ok = true;
    while (ok && reader_has_room(input)) {
        enum part part = FIRST_READ;
        while (part < PART_COUNT && !reader->present[part])
            part++;
        if (part < PART_COUNT)
            ok = give_slice(input, part, error);
        else if (!reader->ended)
            ok = read_group(input, error);
        else
            input->finished = true;
    }
    return ok;
}

static bool close_alignments(void *state)
{
    struct alignments *reader = state;
    bool ok = !reader->bam || bgzf_close(reader->bam) == 0;
    lines_free(&reader->lines);
    sam_hdr_destroy(reader->header);
    ks_free(&reader->line);
    bam_destroy1(reader->next);
    for (size_t i = 0; i < PART_COUNT; i++)
        bam_destroy1(reader->group[i]);
    free(reader);
    return ok;
}

static struct alignments *open_alignments(struct input *input, struct error *error)
{
    struct alignments *reader = reader_new(input, sizeof *reader, error);
    if (!reader)
        return NULL;
    input->holds_reads = true;
    input->fill = fill;
    input->close = close_alignments;
    bool ok = (reader->next = bam_init1());
    for (size_t i = 0; i < PART_COUNT; i++)
        ok = ok && (reader->group[i] = bam_init1());
    return ok || FAIL_MEMORY(error) ? reader : NULL;
}

bool sam_open_source(struct input *input, struct error *error)
{
    struct alignments *reader = open_alignments(input, error);
    if (!reader)
        return false;
    reader->lines = (struct lines){.source = &input->source, .longest = INT32_MAX};
    return (reader->header = sam_hdr_init()) || FAIL_MEMORY(error);
}

/* With threads, htslib 1.16 overlooks a missing end marker. So only a file whose marker can be seen
 * beforehand gets them. */
static bool use_threads(const struct input *input, struct error *error)
{
    BGZF *file = ((struct alignments *)input->reader)->bam;
    if (input->options.threads == 1 || bgzf_compression(file) != bgzf || bgzf_check_EOF(file) != 1)
        return true;
    return htslib_pool_attach(file, input->options.threads) || FAIL_MEMORY(error);
}

bool bam_open_file(struct input *input, struct error *error)
{
    struct alignments *reader = open_alignments(input, error);
    if (!reader)
        return false;
    reader->bam = bgzf_hopen(input->file.stream, "r");
    if (!reader->bam)
        return FAIL_ERRNO(error, input->file.name, "read");
    input->file.stream = NULL; /* the BGZF reader closes it */

    reader->header = bam_hdr_read(reader->bam);
    if (!reader->header)
        return fail_bam(input, "the BAM header is cut off or corrupt", error);
    return use_threads(input, error);
}
