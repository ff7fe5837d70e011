#include <math.h>
#include <stdio.h>

#include "output/fields.h"
#include "support.h"

static void assert_written(char *start, char *end, const char *expected)
{
    *end = '\0';
    if (strcmp(start, expected) != 0)
        ck_abort_msg("wrote %s for %s", start, expected);
}

static void assert_count(uint64_t count)
{
    char written[ROW_OVERHEAD], expected[32];
    (void)snprintf(expected, sizeof expected, "%" PRIu64, count);
    assert_written(written, put_count(written, count), expected);
}

START_TEST(counts_equal_printf)
{
    struct random random = {1};
    for (uint64_t count = 0; count < 120000; count++)
        assert_count(count);
    for (uint64_t power = 1; power < UINT64_MAX / 10; power *= 10) {
        assert_count(power - 1);
        assert_count(power);
    }
    for (int i = 0; i < 100000; i++)
        assert_count(random_next(&random) >> i % 64);
}
END_TEST

static void assert_real(double real)
{
    for (int digits = 3; digits <= 6; digits += 3) {
        char written[ROW_OVERHEAD], expected[32];
        (void)snprintf(expected, sizeof expected, "%.*g", digits, real);
        assert_written(written, put_real(written, real, digits), expected);
    }
}

START_TEST(reals_equal_printf)
{
    static const double edges[] = {0,         1,    0.5,    100,     999.5,    1000, 1e-4,
                                   9.9996e-5, 1e-5, 1e-300, 0.03125, 123456.5, 1e6};
    struct random random = {1};
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        assert_real(edges[i]);
        assert_real(-edges[i]);
    }
    for (int i = 0; i < 100000; i++) {
        assert_real(pow(10, 4 - (double)random_below(&random, 3000000) / 100000));
        assert_real(
            (double)random_below(&random, 20000) / (double)(1 + random_below(&random, 200)) - 70);
    }
}
END_TEST

TCase *fields_tests(void)
{
    TCase *tests = tcase_create("fields");
    tcase_add_test(tests, counts_equal_printf);
    tcase_add_test(tests, reals_equal_printf);
    return tests;
}
