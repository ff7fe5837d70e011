/* IUPAC letters as sets of bases. */
#ifndef BASE_NUCLEOTIDE_H
#define BASE_NUCLEOTIDE_H

#include <stdbool.h>
#include <stdint.h>

/* A set has a bit for each base. A base's code is the number of its bit, so that the complement
 * of a code is 3 less the code. */
enum {
    BASE_A = 1,
    BASE_C = 2,
    BASE_G = 4,
    BASE_T = 8,
    BASE_ANY = 15,
    SET_COUNT = 16,
    CODE_OTHER = 4 /* the code of anything that is not one base */
};

extern const uint8_t letter_sets[256];
extern const uint8_t set_codes[SET_COUNT];

/* The empty set for anything that is not a nucleotide letter. */
static inline uint8_t letter_set(char letter)
{
    return letter_sets[(uint8_t)letter];
}

static inline uint8_t letter_code(char letter)
{
    return set_codes[letter_set(letter)];
}

/* What may stand in a sequence besides letters: it takes a position and matches nothing. */
static inline bool is_gap(char c)
{
    return c == '-' || c == '.' || c == '*';
}

static inline char set_letter(unsigned set)
{
    return "-ACMGRSVTWYHKDBN"[set];
}

static inline unsigned set_size(unsigned set)
{
    return (set & 1) + (set >> 1 & 1) + (set >> 2 & 1) + (set >> 3);
}

static inline uint8_t set_complement(unsigned set)
{
    static const uint8_t reversed_bits[] = {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};
    return reversed_bits[set];
}

static inline char set_complement_letter(unsigned set)
{
    return "-TGKCYSBAWRDMHVN"[set];
}

/* Keeps the letter's case. What is not a nucleotide is its own complement. */
static inline char letter_complement(char letter)
{
    unsigned set = letter_set(letter);
    return (char)(set ? set_complement_letter(set) | (letter & 0x20) : letter);
}

#endif
