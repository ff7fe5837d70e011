#include "motif/oligo.h"

#include "base/nucleotide.h"

/* Word processors put in their own primes and dashes. The single bytes are Windows-1252. */
static const char *const primes[] = {"'", "\u2019", "\u2032", "\u2018", "\u00B4",
                                     "`", "\x92",   "\xB4",   NULL};
static const char *const dashes[] = {"-", "\u2013", "\u2014", "\u2011", "\u2212", "\x96", NULL};
static const char *const spaces[] = {" ", "\t", "\u00A0", "\u202F", "\xA0", NULL};

static bool take_first(struct text *text, const char *const *choices)
{
    for (; *choices; choices++)
        if (text_starts_with(*text, *choices)) {
            *text = text_from(*text, strlen(*choices));
            return true;
        }
    return false;
}

static bool take_last(struct text *text, const char *const *choices)
{
    for (; *choices; choices++)
        if (text_ends_with(*text, *choices)) {
            text->length -= strlen(*choices);
            return true;
        }
    return false;
}

size_t oligo_prefix_length(struct text text)
{
    if (!text_starts_with(text, "5"))
        return 0;
    struct text rest = text_from(text, 1);
    bool marked = take_first(&rest, primes);
    while (take_first(&rest, spaces) || (take_first(&rest, dashes) && (marked = true)))
        continue;
    return marked ? text.length - rest.length : 0;
}

size_t oligo_suffix_length(struct text text)
{
    if (text.length == 0 || is_letter(text.data[text.length - 1]))
        return 0;
    struct text rest = text;
    bool marked = take_last(&rest, primes);
    if (!text_ends_with(rest, "3"))
        return 0;
    rest.length--;
    while (take_last(&rest, spaces) || (take_last(&rest, dashes) && (marked = true)))
        continue;
    return marked ? text.length - rest.length : 0;
}

static struct text without_marks(struct text text)
{
    text = text_trim(text);
    text = text_from(text, oligo_prefix_length(text));
    return text_before(text, text.length - oligo_suffix_length(text));
}

bool oligo_append(struct buffer *motif, struct text text)
{
    if (!buffer_reserve(motif, text.length))
        return false;
    for (text = without_marks(text); text.length > 0;) {
        size_t kept = 0;
        while (kept < text.length && is_letter(text.data[kept]))
            kept++;
        if (kept == 0 && take_first(&text, spaces))
            continue;
        buffer_append(motif, text.data, MAX(kept, 1));
        text = text_from(text, MAX(kept, 1));
    }
    return true;
}

/* Headings and titles can be spelled with nucleotide letters alone: "sgRNA", "Summary". */
static bool is_word(struct text text)
{
    static const char *const words[] = {"DNA",  "RNA",   "cDNA",  "gRNA",
                                        "mRNA", "crRNA", "sgRNA", "shRNA"};

    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (text_is_any_case(text, words[i]))
            return true;
    bool capitalised = text.length > 1 && !is_lower(text.data[0]), plain = true;
    for (size_t i = 0; i < text.length; i++) {
        capitalised &= i == 0 || is_lower(text.data[i]);
        plain &= letter_code(text.data[i]) != CODE_OTHER;
    }
    return capitalised && !plain;
}

bool oligo_is_likely(struct text text)
{
    text = without_marks(text);
    size_t common = 0, rare = 0, foreign = 0;
    bool in_braces = false;
    for (size_t i = 0; i < text.length; i++) {
        char c = text.data[i];
        if (letter_code(c) != CODE_OTHER || letter_set(c) == BASE_ANY)
            common++;
        else if (letter_set(c))
            rare++;
        else if (!in_braces && !strchr("[]{} \xC2\xA0", c))
            foreign++;
        in_braces = c == '{' || (in_braces && c != '}');
    }
    if (common + rare == 0 || is_word(text))
        return false;
    return foreign == 0 || (foreign * 3 <= common + rare && common >= 2 * (rare + foreign));
}
