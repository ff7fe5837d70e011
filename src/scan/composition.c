#include "scan/composition.h"

#include "scan/scanner.h"

/* Without a search, blocks do not overlap. */
static bool count_block(void *context, const struct batch *batch, struct error *error)
{
    (void)error;
    enum {
        LANES = 4
    }; /* so that a run of one letter does not wait on one counter */

    uint64_t *counts = context;
    uint32_t letters[LANES][256] = {{0}};
    const uint8_t *bases = (const uint8_t *)batch->block->bases.data;
    for (size_t i = 0; i < batch->block->bases.length; i += LANES) /* the padding is no letter */
        for (size_t lane = 0; lane < LANES; lane++)
            letters[lane][bases[i + lane]]++;
    for (size_t letter = 0; letter < 256; letter++)
        for (size_t lane = 0; lane < LANES && letter_code((char)letter) != CODE_OTHER; lane++)
            counts[letter_code((char)letter)] += letters[lane][letter];
    return true;
}

/* The scan proper will give the same warnings. */
static void ignore_warning(void *context, const char *message)
{
    (void)context;
    (void)message;
}

bool count_bases(const char *path, unsigned threads, uint64_t counts[4], struct error *error)
{
    struct sink sink = {.context = counts, .deliver = count_block, .warn = ignore_warning};
    struct scanner *scanner = scanner_new(NULL, &(struct scan_options){.threads = threads});
    bool ok = scanner ? scanner_scan_file(scanner, path, &sink, error) : FAIL_MEMORY(error);
    scanner_free(scanner);
    return ok;
}
