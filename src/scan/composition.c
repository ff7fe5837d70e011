#include "scan/composition.h"

#include "scan/scanner.h"

enum {
    TALLIES = 4 /* so that a run of one letter does not wait on one counter */
};

/* Without a search, blocks do not overlap. */
static bool count_block(void *context, const struct batch *batch, struct error *error)
{
    (void)error;
    uint64_t *counts = context;
    uint32_t letters[TALLIES][256] = {{0}};
    const uint8_t *bases = (const uint8_t *)batch->block->bases.data;
    for (size_t i = 0; i < batch->block->bases.length; i += TALLIES) /* the padding is no letter */
        for (size_t tally = 0; tally < TALLIES; tally++)
            letters[tally][bases[i + tally]]++;
    for (size_t letter = 0; letter < 256; letter++)
        for (size_t tally = 0; tally < TALLIES && letter_code((char)letter) != CODE_OTHER; tally++)
            counts[letter_code((char)letter)] += letters[tally][letter];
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
