#include "support.h"

START_TEST(known_tables)
{
    static const char *const cases[][2] = {
        {"ABABAB", "001234"}, {"ABABAC", "001230"}, {"abracadabra", "00010101234"}};
    size_t table[16], length = strlen(cases[_i][0]);
    strandscan_kmp_table(cases[_i][0], length, table);
    for (size_t i = 0; i < length; i++)
        ck_assert_uint_eq(table[i], (size_t)(cases[_i][1][i] - '0'));
}
END_TEST

static void fill_randomly(struct random *random, char *bytes, size_t length, size_t alphabet)
{
    for (size_t i = 0; i < length; i++)
        bytes[i] = "\0\xFFxy"[random_below(random, alphabet)];
}

START_TEST(table_meets_its_definition)
{
    struct random random = {1};
    for (int round = 0; round < 500; round++) {
        char pattern[60];
        size_t table[60], length = 1 + random_below(&random, 60);
        fill_randomly(&random, pattern, length, 1 + random_below(&random, 4));
        strandscan_kmp_table(pattern, length, table);
        for (size_t i = 0; i < length; i++) {
            size_t border = i;
            while (memcmp(pattern, pattern + i + 1 - border, border) != 0)
                border--;
            ck_assert_uint_eq(table[i], border);
        }
    }
}
END_TEST

static size_t find(const char *pattern, const char *text, size_t from)
{
    strandscan_kmp *kmp = strandscan_kmp_new(pattern, strlen(pattern));
    size_t found = strandscan_kmp_find(kmp, text, strlen(text), from);
    strandscan_kmp_free(kmp);
    return found;
}

START_TEST(first_match)
{
    ck_assert_uint_eq(find("abracadabra", "abra abracad abracadabra", 0), 13);
    ck_assert_uint_eq(find("ABABAC", "ABABABAC", 0), 2);
    ck_assert_uint_eq(find("AGCT", "AGCTTAGCTGAGCTAGCT", 1), 5);
    ck_assert_uint_eq(find("AGCT", "AGCTTAGCTGAGCTAGCT", 14), 14);
    ck_assert_uint_eq(find("AGCT", "AGCTTAGCTGAGCTAGCT", 15), STRANDSCAN_NOT_FOUND);
    ck_assert_uint_eq(find("AGCT", "AGCT", 99), STRANDSCAN_NOT_FOUND);
    ck_assert_ptr_null(strandscan_kmp_new("", 0));
}
END_TEST

static int note_match(uint64_t offset, void *offsets)
{
    return !buffer_printf(offsets, "%" PRIu64 "\n", offset);
}

static int stop_at_match(uint64_t offset, void *found)
{
    *(uint64_t *)found = offset;
    return 1;
}

START_TEST(stream_in_pieces)
{
    const char *text = "AGCTTAGCTGAGCTAGCT";
    strandscan_kmp *kmp = strandscan_kmp_new("AGCT", 4);
    for (size_t size = 1; size <= 18; size++) {
        struct buffer offsets = {0};
        strandscan_kmp_reset(kmp);
        for (size_t at = 0; at < 18; at += size)
            ck_assert_int_eq(
                strandscan_kmp_feed(kmp, text + at, MIN(size, 18 - at), note_match, &offsets),
                STRANDSCAN_OK);
        ck_assert_str_eq(offsets.data, "0\n5\n10\n14\n");
        buffer_free(&offsets);
    }

    uint64_t found;
    strandscan_kmp_reset(kmp);
    ck_assert_int_eq(strandscan_kmp_feed(kmp, text, 18, stop_at_match, &found), STRANDSCAN_STOPPED);
    ck_assert_int_eq(strandscan_kmp_feed(kmp, text + 4, 14, stop_at_match, &found),
                     STRANDSCAN_STOPPED);
    ck_assert_uint_eq(found, 5);
    strandscan_kmp_free(kmp);
}
END_TEST

START_TEST(stream_equals_brute_force)
{
    struct random random = {2};
    for (int round = 0; round < 300; round++) {
        char pattern[8], text[300];
        size_t length = 1 + random_below(&random, 8), alphabet = 1 + random_below(&random, 3);
        struct buffer found = {0}, expected = {0};
        fill_randomly(&random, pattern, length, alphabet);
        fill_randomly(&random, text, sizeof text, alphabet);
        for (size_t at = 0; at + length <= sizeof text; at++)
            if (memcmp(text + at, pattern, length) == 0)
                note_match(at, &expected);

        strandscan_kmp *kmp = strandscan_kmp_new(pattern, length);
        for (size_t at = 0, size; at < sizeof text; at += size) {
            size = random_below(&random, MIN(20, sizeof text - at) + 1);
            strandscan_kmp_feed(kmp, text + at, size, note_match, &found);
        }
        assert_same_lines(&found, &expected, "stream");
        strandscan_kmp_free(kmp);
        buffer_free(&found);
        buffer_free(&expected);
    }
}
END_TEST

TCase *kmp_tests(void)
{
    TCase *tests = tcase_create("kmp");
    tcase_add_loop_test(tests, known_tables, 0, 3);
    tcase_add_test(tests, table_meets_its_definition);
    tcase_add_test(tests, first_match);
    tcase_add_test(tests, stream_in_pieces);
    tcase_add_test(tests, stream_equals_brute_force);
    return tests;
}
