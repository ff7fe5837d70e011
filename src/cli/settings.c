#include "cli/settings.h"

#include <getopt.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/option_table.h"
#include "io/file.h"

enum {
    OPERAND = 1,      /* what getopt returns for one */
    LONG_OPTION = 256 /* ... and for the first long option */
};

struct parsing {
    struct settings *settings;
    struct option long_options[OPTION_COUNT + 1];
    char letters[2 * OPTION_COUNT + 3];
    bool given[OPTION_COUNT];
};

static void describe_to_getopt(struct parsing *parsing)
{
    /* Operands come in their place among the options, and a missing value is told apart. */
    char *letters = stpcpy(parsing->letters, "-:");
    for (int i = 0; i < OPTION_COUNT; i++) {
        const struct cli_option *option = &cli_options[i];
        parsing->long_options[i] =
            (struct option){option->name, option->value != NULL, NULL, LONG_OPTION + i};
        if (option->letter)
            *letters++ = option->letter;
        if (option->letter && option->value)
            *letters++ = ':';
    }
}

static struct text typed_name(const char *word)
{
    struct text name = text_from(text_of(word), 2);
    return text_before(name, text_find(name, '='));
}

static bool fail_option(const char *word, int code, struct error *error)
{
    if (code == ':')
        return FAIL_USAGE(error, "%.80s needs a value; see strandscan --help", word);
    if (!text_starts_with(text_of(word), "--"))
        return FAIL_USAGE(error, "unknown option '-%c'; see strandscan --help", optopt);

    struct text name = typed_name(word);
    const char *nearest = cli_options[0].name;
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        struct text known = text_of(cli_options[i].name);
        if (text_compare(known, name) == 0)
            return FAIL_USAGE(error, "--%s takes no value", known.data);
        if (text_distance(name, known) < text_distance(name, text_of(nearest)))
            nearest = known.data;
    }
    if (text_distance(name, text_of(nearest)) * 2 > strlen(nearest))
        return FAIL_USAGE(error, "unknown option '--%.*s'; see strandscan --help", QUOTE(name));
    return FAIL_USAGE(error, "unknown option '--%.*s'; did you mean --%s?", QUOTE(name), nearest);
}

static bool apply_option(struct parsing *parsing, int code, const char *word, struct error *error)
{
    for (int i = 0; i < OPTION_COUNT; i++) {
        const struct cli_option *option = &cli_options[i];
        /* Abbreviations are refused, as a later option could change what they mean. */
        if (code == option->letter ||
            (code == LONG_OPTION + i && text_is(typed_name(word), option->name))) {
            parsing->given[i] = true;
            return option->apply(parsing->settings, option, option->value ? optarg : NULL, error);
        }
    }
    return fail_option(word, code, error);
}

static bool only_prints(const struct settings *settings)
{
    return settings->action != ACTION_SCAN && settings->action != ACTION_EXPLAIN;
}

static bool read_words(struct parsing *parsing, int argc, char **argv, struct error *error)
{
    struct settings *settings = parsing->settings;
    if (!ARRAY_RESERVE(&settings->inputs, (size_t)argc + 1))
        return FAIL_MEMORY(error);
    while (!only_prints(settings)) {
        const char *word = argv[MIN(optind, argc - 1)];
        int code = getopt_long(argc, argv, parsing->letters, parsing->long_options, NULL);
        if (code == -1)
            break;
        if (code == OPERAND)
            settings->inputs.items[settings->inputs.count++] = optarg;
        else if (!apply_option(parsing, code, word, error))
            return false;
    }
    while (optind < argc)
        settings->inputs.items[settings->inputs.count++] = argv[optind++];
    return true;
}

/* True if any of the options was given. Their names have blanks between them. */
static bool was_given(const struct parsing *parsing, const char *names)
{
    for (struct text rest = text_of(names); rest.length > 0;) {
        struct text name = text_next_word(&rest);
        for (size_t i = 0; i < OPTION_COUNT; i++)
            if (parsing->given[i] && text_is(name, cli_options[i].name))
                return true;
    }
    return false;
}

static bool take_motif_operand(struct settings *settings, struct error *error)
{
    if (settings->inputs.count == 0)
        return FAIL_USAGE(error,
                          "no motif; try 'strandscan GAATTC genome.fa', or see strandscan --help");
    struct argument motif = {'p', settings->inputs.items[0]};
    settings->inputs.count--;
    memmove((void *)settings->inputs.items, (void *)(settings->inputs.items + 1),
            settings->inputs.count * sizeof(char *));
    settings->motif_is_operand = true;
    return ARRAY_PUSH(&settings->arguments, motif) || FAIL_MEMORY(error);
}

static bool check_combinations(const struct parsing *parsing, struct error *error)
{
    const struct report_options *report = &parsing->settings->report;
    bool matrices = was_given(parsing, "matrix");
    const struct {
        bool broken;
        const char *message;
    } rules[] = {
        {matrices && was_given(parsing, "pattern pattern-file enzyme max-mismatch pam pam5"),
         "-M cannot be used with -p, -f, -e, -m or a PAM; scan for motifs in a run of their own"},
        {!matrices && was_given(parsing, "matrix-id pvalue background pseudocount"),
         "--matrix-id, --pvalue, --background and --pseudocount are for matrices; add -M FILE"},
        {report->per_record && report->format != &count_format,
         "--per-record is for counts; add -c"},
        {was_given(parsing, "window") && report->format != &bedgraph_format,
         "--window is for bedGraph; add -O bedgraph"},
        {report->with_filename && !report->format->takes_filename,
         "-H needs a format with a file column; add -O tsv or -c"},
        {report->index && !(report->format->tabix && path_is_compressed(report->path)),
         "--index is for BED, GFF3 or bedGraph in BGZF; write one with -o, as in -o hits.bed.gz"},
    };
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        if (rules[i].broken)
            return FAIL_USAGE(error, "%s", rules[i].message);
    return true;
}

static unsigned available_cpus(void)
{
    long cpus = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        cpus = CPU_COUNT(&allowed);
#endif
    return (unsigned)MAX(cpus, 1);
}

/* The first file's name, without its folder, format and compression. */
static struct text default_sample(const char *path)
{
    static const char *const extensions[] = {".gz",  ".bgz",   ".xz",  ".zst", ".bz2",
                                             ".fa",  ".fasta", ".fna", ".fq",  ".fastq",
                                             ".sam", ".bam",   ".2bit"};

    struct text name = text_of(file_base_name(file_display_name(path)));
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (text_ends_with(name, extensions[i]) && name.length > strlen(extensions[i]))
            name.length -= strlen(extensions[i]);
    return name;
}

static bool choose_kernels(struct settings *settings, struct error *error)
{
    const char *name = getenv("STRANDSCAN_SIMD");
    return !name || !*name || (settings->search.kernels = kernels_named(name)) ||
           FAIL_USAGE(error,
                      "STRANDSCAN_SIMD=%.80s names no kernel that this CPU can run; the best that "
                      "it can is %s",
                      name, kernels_available(0)->name);
}

bool settings_parse(struct settings *settings, int argc, char **argv, struct error *error)
{
    *settings = (struct settings){.search = search_options_default(),
                                  .report = {.path = "-", .window = 10000, .threads = 4}};
    struct parsing parsing = {.settings = settings};
    describe_to_getopt(&parsing);
    if (!read_words(&parsing, argc, argv, error))
        return false;
    if (only_prints(settings))
        return true;

    if (!was_given(&parsing, "pattern pattern-file enzyme matrix") &&
        !take_motif_operand(settings, error))
        return false;
    if (settings->inputs.count == 0)
        settings->inputs.items[settings->inputs.count++] = "-";

    /* More threads than CPUs only take turns. */
    unsigned cpus = available_cpus();
    settings->report.threads = MIN(settings->report.threads, cpus);
    if (!settings->report.format)

        settings->report.format = format_of_path(settings->report.path);
    if (!settings->report.sample.data)
        settings->report.sample = default_sample(settings->inputs.items[0]);
    return check_combinations(&parsing, error) && choose_kernels(settings, error);
}

void settings_free(struct settings *settings)
{
    free(settings->arguments.items);
    free(settings->matrix_choices.items);
    free((void *)settings->inputs.items);
    search_options_free(&settings->search);
}
