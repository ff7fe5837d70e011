/* Every ordinary form of a file gives the clean file's hits, from a file and from a pipe, wherever
 * a block ends. */
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "containers.h"

#define MARK BYTE_ORDER_MARK

static const char clean[] = ">a\nACGTTGCAnnGAATTCTTGA\n>empty\n\n>b\nttgaCAAGAATTC\n";

static struct outcome scan_pipe(const struct search *search, struct text content,
                                struct scan_options options)
{
    int ends[2];
    ck_assert(pipe(ends) == 0);
    pid_t writer = fork();
    if (writer == 0) {
        close(ends[0]);
        size_t first = MIN(content.length, 1); /* a short first read must not mislead anything */
        _exit(!write_all(ends[1], content.data, first) ||
              !write_all(ends[1], content.data + first, content.length - first));
    }
    close(ends[1]);
    char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    struct outcome outcome = scan_path(search, path, options);
    close(ends[0]);
    ck_assert(waitpid(writer, NULL, 0) == writer);
    return outcome;
}

static size_t count_lines(struct text text)
{
    size_t count = 0;
    for (; text.length > 0; count++)
        text_next_field(&text, '\n');
    return count;
}

static void assert_reads_as(struct text form, struct text reference, size_t warnings,
                            bool keeps_case)
{
    static const size_t block_sizes[] = {0, 1, 2, 3, 5, 7, 11, 16, 29};

    struct fixture fixture;
    fixture_init(&fixture, "GAATTC,TTG,ANNG");
    fixture.options.skip_masked = keeps_case;
    fixture_compile(&fixture);
    struct outcome expected =
        scan_path(&fixture.search, scratch_file(reference), (struct scan_options){.threads = 1});
    ck_assert(expected.ok && expected.hits.length > 0);

    const char *path = scratch_file(form);
    for (size_t i = 0; i < 2 * COUNT_OF(block_sizes); i++) {
        size_t scale = reference.length > HEAD_SIZE ? 1013 : 1;
        struct scan_options options = {.threads = 1 + (unsigned)i % 3,
                                       .block_size = block_sizes[i / 2] * scale};
        struct outcome outcome = i % 2 ? scan_pipe(&fixture.search, form, options)
                                       : scan_path(&fixture.search, path, options);
        ck_assert_msg(outcome.ok, "%s", outcome.error.message);
        assert_same_lines(&outcome.hits, &expected.hits, i % 2 ? "pipe" : "file");
        ck_assert_uint_eq(count_lines(buffer_text(&outcome.warnings)), warnings);
        outcome_free(&outcome);
    }
    outcome_free(&expected);
    fixture_free(&fixture);
}

#define FORM(text, warnings)             \
    {                                    \
        text, sizeof(text) - 1, warnings \
    }

static const struct {
    const char *text;
    size_t length, warnings;
} text_forms[] = {
    FORM(">a\nACG\nTTGCAnnGAA\nT\nTCTTGA\n>empty\n>b\nttgaCAAGAATTC", 0),
    FORM(">a\r\nACGTTGCAnnGAA\r\nTTCTTGA\r\n>empty\r\n>b\r\nttgaCAAGAATTC\r\n", 0),
    FORM(">a\rACGTTGCAnnGAA\rTTCTTGA\r>empty\r>b\rttgaCAAGAATTC\r", 0),
    FORM("\n\n>a\n\nACGTTGCAnnGAA\n\n\nTTCTTGA\n\n>b\nttgaCAAGAATTC\n\n", 0),
    FORM(MARK ">a\nACGTTGCAnnGAATTCTTGA\n" MARK ">b\nttgaCAAGAATTC\n", 0),
    FORM("> \ta \0\x01\xFF > GAATTC\nACGUUGCAnnGAAUUCUUGA\n  >b\tx\nuugaCAAGAAUUC\n", 0),
    FORM(";c\n# c\n>a\nACGTTGCAnnGAA\n;TTG\n#TTG\nTTCTTGA\n>b\nttgaCAAGAATTC\n#end", 0),
    FORM(">a\n ACGT TGCA\tnnGAA \nTTC  TTGA\n \n>b\nttgaCAA GAATTC ", 0),
    FORM(">a\n 1 ACGTTGCAnn GAA\n14 TTCTTGA 20\n>b\n1 ttgaCAAGAATTC\n", 1),
    FORM("My sequences, 2026\nDATA\n\n>a\nACGTTGCAnnGAATTCTTGA\n>b\nttgaCAAGAATTC\n", 1),
    FORM("@a x\nACGTTGCAnnGAATTCTTGA\n+a "
         "x\n@+IIIIIIIIIIIIIIIIII\n@empty\n\n+\n\n@b\nttgaCAAGAATTC\n+\n+TTGIIIIIIIII",
         0),
    FORM("@a\r\nACGTTGCAnn\r\nGAATTCTTGA\r\n+\r\n@IIIIIIIII\r\n@IIIIIIIII\r\n\r\n" MARK
         "@b\r\nttgaCAAGAATTC \r\n+\r\nIIIIIIIIIIIII \r\n",
         0),
    FORM("run 7\n# c\n@ "
         "a\rACGTTGCAnnGAATTCTTGA\r+\rIIIIIIIIIIIIIIIIIIII\r#c\r@b\rttgaCAAGAATTC\r+\r#"
         "IIIIIIIIIIII\r",
         1),
};

START_TEST(forms_of_text)
{
    assert_reads_as((struct text){text_forms[_i].text, text_forms[_i].length}, text_of(clean),
                    text_forms[_i].warnings, true);
}
END_TEST

/* Past the head, which is read in one piece. */
static struct buffer long_fasta(void)
{
    struct random random = {1};
    struct buffer fasta = {0};
    for (int record = 0; record < 40; record++) {
        buffer_printf(&fasta, ">r%d\n", record);
        for (size_t run = random_below(&random, record == 3 ? 5000 : 100); run > 0; run--) {
            const char *letters =
                (const char *[]){"ACGT", "ACGT", "acgt", "N", "n"}[random_below(&random, 5)];
            for (size_t count = random_below(&random, 80); count > 0; count--)
                buffer_printf(&fasta, "%c", random_letter(&random, letters));
        }
        buffer_append_string(&fasta, "\n");
    }
    ck_assert_uint_gt(fasta.length, HEAD_SIZE);
    return fasta;
}

static void assert_packed_as(struct buffer *file, struct text reference, bool keeps_case)
{
    assert_reads_as(buffer_text(file), reference, 0, keeps_case);
    file->length = 0;
}

START_TEST(forms_of_container)
{
    struct buffer fasta = long_fasta(), file = {0};
    struct text content = _i ? buffer_text(&fasta) : text_of(clean);
    struct text first = text_before(content, content.length / 2),
                second = text_from(content, first.length);
    for (const struct container *container = compressions; container->name; container++) {
        container->pack(&file, first);
        container->pack(&file, text_of(""));
        container->pack(&file, second);
        buffer_append(&file, (char[512]){0}, 512);
        assert_packed_as(&file, content, true);
    }
    for (unsigned variant = 0; variant < 2; variant++) {
        (variant ? pack_gzip : pack_bgzf)(&file, first);
        (variant ? pack_bgzf : pack_gzip)(&file, second);
        assert_packed_as(&file, content, true);
        pack_utf16(&file, content, variant);
        assert_packed_as(&file, content, true);
        for (unsigned version = 0; version < 2; version++) {
            pack_2bit(&file, content, variant, version);
            assert_packed_as(&file, content, true);
        }
    }
    pack_bam(&file, content);
    assert_packed_as(&file, content, false);
    buffer_free(&fasta);
    buffer_free(&file);
}
END_TEST

/* Enough reads to be taken in batches, among them a few that end a batch. */
START_TEST(forms_of_reads)
{
    struct random random = {(uint64_t)_i};
    struct buffer fasta = {0}, fastq = {0};
    for (int read = 0; read < 1000; read++) {
        char bases[80];
        int length = (int)random_below(&random, sizeof bases),
            width = 1 + (int)random_below(&random, 140);
        for (int i = 0; i < length; i++)
            bases[i] = random_letter(&random, one_in(&random, 3000) ? "." : "ACGTacgtN");
        const char *end = one_in(&random, 100) == (_i == 0) ? "\r\n" : "\n";
        buffer_printf(&fasta, ">%0*d\n%.*s\n", width, read, length, bases);
        buffer_printf(&fastq, "@%0*d%s%s%.*s%s+%s%.*s%s", width, read, read % 2 ? " x" : "", end,
                      length, bases, end, end, length, bases, end);
    }
    assert_reads_as(buffer_text(&fastq), buffer_text(&fasta), 0, true);
    buffer_free(&fasta);
    buffer_free(&fastq);
}
END_TEST

TCase *forms_tests(void)
{
    TCase *tests = tcase_create("forms");
    tcase_add_loop_test(tests, forms_of_text, 0, COUNT_OF(text_forms));
    tcase_add_loop_test(tests, forms_of_container, 0, 2);
    tcase_add_loop_test(tests, forms_of_reads, 0, 2);
    return tests;
}
