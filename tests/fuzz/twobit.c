/* 2bit. The first byte picks the signature, so that every input gets past it. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 4)
        return 0;
    const char *signature = data[0] == 0x1A ? "\x1A\x41\x27\x43" : "\x43\x27\x41\x1A";
    scan_for_fixed_motifs(fuzz_file("input", signature, data + 4, size - 4), NULL, size);
    return 0;
}
