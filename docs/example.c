/* Prints the EcoRI sites of a file. Build it with:
 *     cc example.c $(pkg-config --cflags --libs strandscan) */
#include <inttypes.h>
#include <stdio.h>

#include <strandscan.h>

static int print_hit(const strandscan_hit *hit, void *context)
{
    (void)context;
    return printf("%s\t%" PRIu64 "\t%c\n", hit->record, hit->start + 1, hit->strand) < 0;
}

int main(int argc, char **argv)
{
    strandscan_search *search = strandscan_search_new();
    strandscan_scanner *scanner = NULL;
    const char *problem = NULL;

    if (search &&
        (strandscan_add_motif(search, "EcoRI", "GAATTC") ||
         strandscan_set_option(search, "palindromes", "once") || strandscan_compile(search)))
        problem = strandscan_search_error(search);
    else if (!search || !(scanner = strandscan_scanner_new(search, 2)))
        problem = "out of memory";
    else if (strandscan_scan_file(scanner, argc > 1 ? argv[1] : "-", print_hit, NULL))
        problem = strandscan_scanner_error(scanner);

    if (problem)
        (void)fprintf(stderr, "%s\n", problem);
    strandscan_scanner_free(scanner);
    strandscan_search_free(search);
    return problem != NULL;
}
