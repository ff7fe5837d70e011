#include "containers.h"

#include <htslib/bgzf.h>
#include <htslib/sam.h>
#include <zlib.h>

static size_t make_room(struct buffer *file, struct text content)
{
    size_t room = 2 * content.length + 1024;
    ck_assert(buffer_reserve(file, room));
    return room;
}

void pack_gzip(struct buffer *file, struct text content)
{
    z_stream stream = {.avail_out = (uInt)make_room(file, content),
                       .next_in = (Bytef *)content.data,
                       .avail_in = (uInt)content.length};
    stream.next_out = (Bytef *)buffer_end(file);
    ck_assert(deflateInit2(&stream, 9, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY) == Z_OK);
    ck_assert(deflate(&stream, Z_FINISH) == Z_STREAM_END && deflateEnd(&stream) == Z_OK);
    file->length += stream.total_out;
}

static void append_scratch_file(struct buffer *file)
{
    struct buffer written = read_scratch_file();
    buffer_append(file, written.data, written.length);
    buffer_free(&written);
}

void pack_bgzf(struct buffer *file, struct text content)
{
    BGZF *writer = bgzf_open(scratch_path(), "w");
    ck_assert(writer && bgzf_write(writer, content.data, content.length) >= 0 &&
              bgzf_close(writer) == 0);
    append_scratch_file(file);
}

#ifdef HAVE_LZMA
#include <lzma.h>

static void pack_xz(struct buffer *file, struct text content)
{
    size_t room = make_room(file, content);
    ck_assert(lzma_easy_buffer_encode(0, LZMA_CHECK_CRC64, NULL, (const uint8_t *)content.data,
                                      content.length, (uint8_t *)file->data, &file->length,
                                      file->length + room) == LZMA_OK);
}
#endif

#ifdef HAVE_ZSTD
#include <zstd.h>

static void pack_zstd(struct buffer *file, struct text content)
{
    size_t room = make_room(file, content);
    ZSTD_CCtx *context = ZSTD_createCCtx();
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    file->length += ZSTD_compress2(context, buffer_end(file), room, content.data, content.length);
    ZSTD_freeCCtx(context);
}
#endif

#ifdef HAVE_BZIP2
#include <bzlib.h>

static void pack_bzip2(struct buffer *file, struct text content)
{
    unsigned size = (unsigned)make_room(file, content);
    ck_assert(BZ2_bzBuffToBuffCompress(buffer_end(file), &size, (char *)content.data,
                                       (unsigned)content.length, 1, 0, 0) == BZ_OK);
    file->length += size;
}
#endif

const struct container compressions[] = {
    {"gzip", pack_gzip},   {"BGZF", pack_bgzf},
#ifdef HAVE_LZMA
    {"xz", pack_xz},
#endif
#ifdef HAVE_ZSTD
    {"zstd", pack_zstd},
#endif
#ifdef HAVE_BZIP2
    {"bzip2", pack_bzip2},
#endif
    {NULL, NULL},
};

static void append_number(struct buffer *file, size_t number, size_t size, bool big_endian)
{
    for (size_t i = 0; i < size; i++)
        buffer_append(
            file, &(uint8_t){(uint8_t)((uint64_t)number >> 8 * (big_endian ? size - 1 - i : i))},
            1);
}

void pack_utf16(struct buffer *file, struct text ascii, bool big_endian)
{
    append_number(file, 0xFEFF, 2, big_endian);
    for (size_t i = 0; i < ascii.length; i++)
        append_number(file, (uint8_t)ascii.data[i], 2, big_endian);
}

void pack_bam(struct buffer *file, struct text fasta)
{
    samFile *writer = sam_open(scratch_path(), "wb");
    sam_hdr_t *header = sam_hdr_init();
    bam1_t *record = bam_init1();
    ck_assert(writer && sam_hdr_write(writer, header) == 0);
    while (fasta.length > 0) {
        struct text name = text_from(text_next_field(&fasta, '\n'), 1),
                    bases = text_next_field(&fasta, '\n');
        ck_assert(bam_set1(record, name.length, name.data, BAM_FUNMAP, -1, -1, 0, 0, NULL, -1, -1,
                           0, bases.length, bases.data, NULL, 0) >= 0);
        ck_assert(sam_write1(writer, header, record) >= 0);
    }
    ck_assert(sam_close(writer) == 0);
    sam_hdr_destroy(header);
    bam_destroy1(record);
    append_scratch_file(file);
}

static void append_runs(struct buffer *file, struct text bases, const char *letters,
                        bool big_endian)
{
    struct buffer starts = {0}, lengths = {0};
    for (size_t at = 0, length; (at += strcspn(bases.data + at, letters)) < bases.length;
         at += length) {
        length = strspn(bases.data + at, letters);
        append_number(&starts, at, 4, big_endian);
        append_number(&lengths, length, 4, big_endian);
    }
    append_number(file, starts.length / 4, 4, big_endian);
    buffer_append(file, starts.data, starts.length);
    buffer_append(file, lengths.data, lengths.length);
    buffer_free(&starts);
    buffer_free(&lengths);
}

static void append_2bit_record(struct buffer *file, struct text bases, bool big_endian)
{
    append_number(file, bases.length, 4, big_endian);
    append_runs(file, bases, "Nn", big_endian);
    append_runs(file, bases, "acgtn", big_endian);
    append_number(file, 0, 4, big_endian);
    for (size_t at = 0; at < bases.length; at += 4) {
        size_t byte = 0;
        for (size_t i = at; i < at + 4; i++)
            byte = byte << 2 |
                   (i < bases.length ? strcspn("TCAG", (char[]){to_upper(bases.data[i]), '\0'}) % 4
                                     : 0);
        append_number(file, byte, 1, false);
    }
}

void pack_2bit(struct buffer *file, struct text fasta, bool big_endian, unsigned version)
{
    size_t count = 0, index_end = 16, offset_size = version ? 8 : 4;
    for (struct text rest = fasta; rest.length > 0; count++, text_next_field(&rest, '\n'))
        index_end += text_next_field(&rest, '\n').length + offset_size;
    size_t header[] = {0x1A412743, version, count, 0};
    for (size_t i = 0; i < COUNT_OF(header); i++)
        append_number(file, header[i], 4, big_endian);

    struct buffer records = {0};
    while (fasta.length > 0) {
        struct text name = text_from(text_next_field(&fasta, '\n'), 1);
        append_number(file, name.length, 1, false);
        buffer_append(file, name.data, name.length);
        append_number(file, index_end + records.length, offset_size, big_endian);
        append_2bit_record(&records, text_next_field(&fasta, '\n'), big_endian);
    }
    buffer_append(file, records.data, records.length);
    buffer_free(&records);
}
