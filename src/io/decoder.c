#include "io/decoder.h"

#include <inttypes.h>

#include "io/bgzf.h"

enum {
    READ_SIZE = 256 * 1024,
    /* At the start of a stream this much is in view: a whole BGZF block, or a whole gzip header,
     * which ISA-L 2.30 cannot read in parts. */
    LOOKAHEAD = BGZF_LARGEST_BLOCK + 4096
};

static struct text unread(const struct decoder *decoder)
{
    return (struct text){decoder->packed.data + decoder->used,
                         decoder->packed.length - decoder->used};
}

static uint64_t position(const struct decoder *decoder)
{
    return decoder->file->offset - unread(decoder).length;
}

static bool fail_here(const struct decoder *decoder, const char *what, struct error *error)
{
    return FAIL_DATA(error, "%s: byte %" PRIu64 ": the %s %s; get the file again",
                     decoder->file->name, position(decoder), decoder->codec->name, what);
}

/* Brings `count` bytes into view, or all that are left. */
static bool look_ahead(struct decoder *decoder, size_t count, struct error *error)
{
    if (unread(decoder).length >= count || decoder->file_ended)
        return true;
    buffer_drop(&decoder->packed, decoder->used);
    decoder->used = 0;
    size_t expected = decoder->packed.length + READ_SIZE;
    if (!file_read(decoder->file, READ_SIZE, &decoder->packed, error))
        return false;
    decoder->file_ended = decoder->packed.length < expected;
    return true;
}

/* Tape drives and some archivers pad with zeros. */
static bool skip_padding(struct decoder *decoder, struct error *error)
{
    for (;; decoder->used++) {
        if (!look_ahead(decoder, LOOKAHEAD, error))
            return false;
        if (unread(decoder).length == 0 || unread(decoder).data[0] != 0)
            return true;
    }
}

static bool claim_blocks(struct decoder *decoder, struct chunk *chunk, size_t size,
                         struct error *error)
{
    chunk->offset = position(decoder);
    size_t claimed = 0, block_size;
    while (claimed < size && (block_size = bgzf_packed_size(unread(decoder))) > 0) {
        if (block_size > unread(decoder).length)
            return fail_here(decoder, "data is cut off inside a BGZF block", error);
        struct text block = text_before(unread(decoder), block_size);
        if (!buffer_append(&chunk->blocks_to_inflate, block.data, block.length))
            return FAIL_MEMORY(error);
        claimed += MAX(bgzf_inflated_size(block), block_size);
        decoder->needs_end_marker = bgzf_inflated_size(block) > 0;
        decoder->used += block_size;
        if (!look_ahead(decoder, LOOKAHEAD, error))
            return false;
    }
    return true;
}

static bool begin_stream(struct decoder *decoder, struct error *error)
{
    const struct codec *codec = codec_detect(unread(decoder));
    if (!codec)
        return fail_here(decoder, "data is followed by something else", error);
    if (!codec->begin)
        return FAIL_DATA(error,
                         "%s: is compressed with %s, but this build lacks %s; decompress it with "
                         "'%s -dc', or rebuild with the library",
                         decoder->file->name, codec->name, codec->library, codec->name);
    if (codec != decoder->codec && decoder->state) {
        decoder->codec->free(decoder->state);
        decoder->state = NULL;
    }
    decoder->codec = codec;
    decoder->in_stream = true;
    return codec->begin(&decoder->state) || FAIL_MEMORY(error);
}

static bool decode_some(struct decoder *decoder, struct buffer *bytes, size_t size,
                        struct error *error)
{
    if (!look_ahead(decoder, 1, error))
        return false;
    uint8_t *packed = (uint8_t *)decoder->packed.data, *out = (uint8_t *)bytes->data;
    struct codec_io io = {packed + decoder->used, packed + decoder->packed.length,
                          out + bytes->length, out + size};
    enum codec_result result = decoder->codec->decode(decoder->state, &io);
    bool advanced = io.in != packed + decoder->used || io.out != out + bytes->length;
    decoder->used = (size_t)(io.in - packed);
    bytes->length = (size_t)(io.out - out);
    decoder->in_stream = result != CODEC_END;

    if (result == CODEC_NO_MEMORY)
        return FAIL_MEMORY(error);
    if (result == CODEC_END || (result == CODEC_MORE && advanced))
        return true;
    bool cut_off = result == CODEC_MORE && unread(decoder).length == 0;
    return fail_here(decoder, cut_off ? "data is cut off" : "data is corrupt", error);
}

static bool claim(struct decoder *decoder, struct chunk *chunk, size_t size, struct error *error)
{
    while (chunk->bytes.length < size) {
        if (decoder->in_stream) {
            if (!decode_some(decoder, &chunk->bytes, size, error))
                return false;
            continue;
        }
        if (!skip_padding(decoder, error))
            return false;
        if (bgzf_packed_size(unread(decoder)) > 0)
            return claim_blocks(decoder, chunk, size - chunk->bytes.length, error);
        if (decoder->needs_end_marker)
            return fail_here(decoder, "data is cut off: the BGZF end marker is missing", error);
        chunk->last = unread(decoder).length == 0;
        if (chunk->last)
            return true;
        if (!begin_stream(decoder, error))
            return false;
    }
    return true;
}

bool decoder_claim(struct decoder *decoder, struct chunk *chunk, size_t size, struct error *error)
{
    if (!buffer_reserve(&chunk->bytes, size))
        return FAIL_MEMORY(error);
    bool ok = claim(decoder, chunk, size, error);
    chunk->file_position = position(decoder);
    return ok;
}

void decoder_free(struct decoder *decoder)
{
    if (decoder->state)
        decoder->codec->free(decoder->state);
    buffer_free(&decoder->packed);
}
