#include "base/nucleotide.h"

#define LETTER(upper, set) [upper] = (set), [(upper) | 0x20] = (set)

const uint8_t letter_sets[256] = {
    LETTER('A', BASE_A),
    LETTER('C', BASE_C),
    LETTER('G', BASE_G),
    LETTER('T', BASE_T),
    LETTER('U', BASE_T),
    LETTER('R', BASE_A | BASE_G),
    LETTER('Y', BASE_C | BASE_T),
    LETTER('S', BASE_C | BASE_G),
    LETTER('W', BASE_A | BASE_T),
    LETTER('K', BASE_G | BASE_T),
    LETTER('M', BASE_A | BASE_C),
    LETTER('B', BASE_ANY ^ BASE_A),
    LETTER('D', BASE_ANY ^ BASE_C),
    LETTER('H', BASE_ANY ^ BASE_G),
    LETTER('V', BASE_ANY ^ BASE_T),
    LETTER('N', BASE_ANY),
};

const uint8_t set_codes[SET_COUNT] = {4, 0, 1, 4, 2, 4, 4, 4, 3, 4, 4, 4, 4, 4, 4, 4};
