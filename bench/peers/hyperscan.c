/* Times Hyperscan's scan alone, on sequences that are already in memory.
 *
 * Usage: hyperscan-scan EXPRESSIONS MISMATCHES SEQUENCES THREADS
 * Both files have one item to a line. Prints the number of matches, and the scan's seconds. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <hs/hs.h>

enum {
    MOST_LINES = 1 << 20
};

static void *checked(void *pointer)
{
    if (!pointer) {
        perror("hyperscan-scan");
        exit(EXIT_FAILURE);
    }
    return pointer;
}

static unsigned read_lines(const char *path, char **lines)
{
    FILE *file = checked(fopen(path, "r"));
    unsigned count = 0;
    for (size_t size = 0; count < MOST_LINES && getline(&lines[count], &size, file) > 0; count++)
        lines[count][strcspn(lines[count], "\n")] = '\0';
    (void)fclose(file);
    return count;
}

static hs_database_t *compile(const char *path, unsigned mismatches)
{
    static char *expressions[MOST_LINES];
    static unsigned ids[MOST_LINES];
    static const hs_expr_ext_t *extensions[MOST_LINES];
    static hs_expr_ext_t hamming = {.flags = HS_EXT_FLAG_HAMMING_DISTANCE};

    unsigned count = read_lines(path, expressions);
    hamming.hamming_distance = mismatches;
    for (unsigned i = 0; i < count; i++) {
        ids[i] = i;
        extensions[i] = mismatches ? &hamming : NULL;
    }
    hs_database_t *database = NULL;
    hs_compile_error_t *error;
    if (hs_compile_ext_multi((const char *const *)expressions, NULL, ids, extensions, count,
                             HS_MODE_BLOCK, NULL, &database, &error) != HS_SUCCESS)
        (void)fprintf(stderr, "%s\n", error->message);
    return checked(database);
}

static int count_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                       void *count)
{
    (void)id, (void)from, (void)to, (void)flags;
    ++*(size_t *)count;
    return 0;
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int argc, char **argv)
{
    static char *sequences[MOST_LINES];
    static unsigned lengths[MOST_LINES];

    if (argc != 5)
        return EXIT_FAILURE;
    hs_database_t *database = compile(argv[1], (unsigned)strtoul(argv[2], NULL, 10));
    unsigned count = read_lines(argv[3], sequences);
    for (unsigned i = 0; i < count; i++)
        lengths[i] = (unsigned)strlen(sequences[i]);

    size_t matches = 0, failures = 0;
    double started = now();
#pragma omp parallel num_threads(strtoul(argv[4], NULL, 10)) reduction(+ : matches, failures)
    {
        hs_scratch_t *scratch = NULL;
        failures += hs_alloc_scratch(database, &scratch) != HS_SUCCESS;
#pragma omp for schedule(dynamic)
        for (unsigned i = 0; i < count; i++)
            failures += hs_scan(database, sequences[i], lengths[i], 0, scratch, count_match,
                                &matches) != HS_SUCCESS;
    }
    return printf("%zu %f\n", matches, now() - started) < 0 || failures > 0;
}
