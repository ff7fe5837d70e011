/* A -r argument on the first line, a BED file up to a form feed, and then a .fai index. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct text index = {(const char *)data, size};
    struct text argument = text_next_field(&index, '\n'), bed = text_next_field(&index, '\f');
    struct buffer typed = {0}, warnings = {0};
    struct regions regions = {0};
    struct error error = {0};
    if (!buffer_append(&typed, argument.data, argument.length))
        abort();

    bool ok =
        regions_add(&regions, typed.data, &error) &&
        regions_add_file(&regions, fuzz_file("input", "", (const uint8_t *)bed.data, bed.length),
                         &error) &&
        regions_finish(&regions, &error);
    if (ok) {
        fixed_fasta();
        fuzz_file("genome.fa.fai", "", (const uint8_t *)index.data, index.length);
        scan_for_fixed_motifs(fixed_fasta(), &regions, size);
    }
    if (!ok || !regions_check_met(&regions, &warnings, &error))
        check_error(&error);
    regions_free(&regions);
    buffer_free(&typed);
    buffer_free(&warnings);
    return 0;
}
