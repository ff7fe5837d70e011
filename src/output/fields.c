#include "output/fields.h"

#include <math.h>
#include <stdio.h>

#include "base/nucleotide.h"

#define TEN_PAIRS(tens) \
    tens "0" tens "1" tens "2" tens "3" tens "4" tens "5" tens "6" tens "7" tens "8" tens "9"

const char digit_pairs[201] = TEN_PAIRS("0") TEN_PAIRS("1") TEN_PAIRS("2") TEN_PAIRS("3")
    TEN_PAIRS("4") TEN_PAIRS("5") TEN_PAIRS("6") TEN_PAIRS("7") TEN_PAIRS("8") TEN_PAIRS("9");

char *put_long_count(char *out, uint64_t count)
{
    char *end = out + 1;
    for (uint64_t rest = count; rest >= 10; rest /= 10)
        end++;
    for (char *pair = end; pair - out >= 2; count /= 100)
        memcpy(pair -= 2, digit_pairs + count % 100 * 2, 2);
    if ((end - out) % 2 == 1)
        *out = (char)('0' + count);
    return end;
}

/* Rounds to `digits` digits, the first of which stands for 10^exponent. False if the number is out
 * of range, or so near a tie that only exact arithmetic can round it. */
static bool round_to_digits(double real, int digits, uint64_t *rounded, int *exponent)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

    size_t shift = 0;
    while (shift < COUNT_OF(powers) && real * powers[shift] < powers[digits - 1])
        shift++;
    if (shift == COUNT_OF(powers) || !(real * powers[shift] < powers[digits] - 1))
        return false;
    double scaled = real * powers[shift];
    *rounded = (uint64_t)scaled;
    *exponent = digits - 1 - (int)shift;
    double fraction = scaled - (double)*rounded;
    *rounded += fraction > 0.5;
    return fabs(fraction - 0.5) > 1e-6;
}

char *put_real(char *out, double real, int digits)
{
    uint64_t rounded;
    int exponent;
    if (!round_to_digits(fabs(real), digits, &rounded, &exponent))
        return out + snprintf(out, ROW_OVERHEAD / 8, "%.*g", digits, real);

    /* Trailing zeros of the fraction are dropped. A small number starts as "0.00", a tiny one has
     * an exponent. */
    char figures[16];
    int count = (int)(put_count(figures, rounded) - figures);
    int whole = exponent < -4 ? 1 : exponent + 1;
    while (count > MAX(whole, 1) && figures[count - 1] == '0')
        count--;
    if (real < 0)
        *out++ = '-';
    for (int i = MIN(whole - 1, 0); i < count; i++) {
        if (i == whole)
            *out++ = '.';
        *out++ = (char)(i < 0 ? '0' : figures[i]);
    }
    if (exponent < -4)
        out = put_count(put_text(out, text_of(exponent > -10 ? "e-0" : "e-")), (uint64_t)-exponent);
    return out;
}

char *put_matched(char *out, const struct block *block, const struct hit *hit)
{
    struct text bases = {block->bases.data + hit->offset, hit->length};
    if (!hit->reverse)
        return put_name(out, bases);
    while (bases.length > 0)
        *out++ = letter_complement(bases.data[--bases.length]);
    return out;
}
