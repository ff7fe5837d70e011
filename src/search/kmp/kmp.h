/* Knuth-Morris-Pratt's one idea. A state is the number of pattern bytes that the text just read
 * ends with. When the next byte does not extend them, the failure table gives the next shorter
 * prefix that the text also ends with, so the text is never read twice. */
#ifndef SEARCH_KMP_KMP_H
#define SEARCH_KMP_KMP_H

#include "strandscan.h"

/* `state` is less than the pattern's length. */
static inline size_t kmp_step(const uint8_t *pattern, const size_t *failure, size_t state,
                              uint8_t byte)
{
    while (state > 0 && pattern[state] != byte)
        state = failure[state - 1];
    return pattern[state] == byte ? state + 1 : 0;
}

#endif
