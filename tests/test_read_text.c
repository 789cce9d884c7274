/* What all readers share: encodings, line ends, gzip, limits and numbers. */
#include "base/random.h"
#include "io/number.h"
#include "io/output.h"
#include "io/source.h"
#include "io/unicode.h"
#include "io/write.h"
#include "support/files.h"
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void join_lines(Source *source, void *text) {
    for (const char *line = source_line(source); line; line = source_line(source))
        text_print(text, "%s|", line);
}

static const char *lines_of(const char *path) {
    Text text = {0};
    source_read(&(Place){.path = path, .log = &kept_log}, join_lines, &text);
    return text.at;
}

static Text widened(const char *text, int unit, bool big_endian) {
    Text wide = {0};
    for (uint32_t code = 0; *text;) {
        text += utf8_decode(text, &code);
        bool pair = unit == 2 && code > 0xffff;
        uint32_t units[] = {pair ? 0xd7c0 + (code >> 10) : code, 0xdc00 + (code & 0x3ff)};
        for (int k = 0; k < unit * (1 + pair); k++)
            PUSH(wide, (char)(units[k / unit] >> 8 * (big_endian ? unit - 1 - k % unit : k % unit)));
    }
    return wide;
}

/* The odd period puts surrogate pairs and CR LF across the ends of the reader's chunks. */
static void every_encoding_gives_the_same_lines(void **state) {
    (void)state;
    Text text = {0}, expected = {0};
    text_add(&text, "\ufeff");
    for (int k = 0; k < 70000; k++) {
        text_add(&text, "aé𝑥\r\nb");
        text_add(&expected, "aé𝑥|b");
    }
    text_add(&expected, "|");
    assert_true(!strcmp(lines_of(put_file("t", text.at)), expected.at));
    for (int k = 0; k < 8; k++) {
        Text wide = widened(text.at + (k & 4 ? strlen("\ufeff") : 0), k & 1 ? 4 : 2, k & 2);
        assert_true(!strcmp(lines_of(put_bytes("t", wide.at, (size_t)wide.count)), expected.at));
    }
    assert_string_equal(take_warnings(), "");
}

static void typographic_and_legacy_text_is_cleaned(void **state) {
    (void)state;
    assert_string_equal(lines_of(put_file("t", "a\rb\n\r\nx\u00a0\u22121\u200b\x1a")), "a|b||x -1|");
    assert_string_equal(lines_of(put_file("t", "a\ncaf\xe9 \x80\n")), "a|café €|");
    assert_mentions(take_warnings(), "t:2: this is not UTF-8, so it is read as Windows-1252");
}

static void what_is_not_text_is_named(void **state) {
    (void)state;
    assert_mentions(model_failure("none.mps"), "none.mps: cannot open the file: No such file");
    assert_mentions(model_failure("."), ".: cannot read the file: Is a directory");
    assert_mentions(model_failure(put_file("m.mps", "")), "m.mps: the file holds no model");
    assert_mentions(model_failure(put_bytes("m.mps", "ROWS\n N\0", 8)), "m.mps:2: a zero byte");
    assert_mentions(model_failure(put_file("m.mps", "ROWS\n N \x1b")), "m.mps:2: the control character 0x1b");
    assert_mentions(model_failure(put_file("m.mps", "PK\3\4...")), "zip");
    assert_mentions(model_failure(put_bytes("m.mps", "\xff\xfeR\0\0\xdc", 6)), "valid UTF-16");
    Text text = {0};
    text_add(&text, "ROWS\nCOLUMNS\nENDATA\n");
    output_write("m.mps.gz", &text);
    assert_string_equal(model_failure("m.mps.gz"), "");
    assert_int_equal(truncate("m.mps.gz", 34), 0);
    assert_mentions(model_failure("m.mps.gz"), "the gzip data is cut short");
}

static void limits_are_enforced(void **state) {
    (void)state;
    assert_string_equal(model_failure(put_file("m.mps", text_format("ROWS\n L %0*d\nCOLUMNS\nENDATA", NAME_LIMIT, 0))),
                        "");
    assert_mentions(model_failure(put_file("m.mps", text_format("ROWS\n L %0*d\n", NAME_LIMIT + 1, 0))),
                    "limit of 1024 bytes");
    size_t length = ((size_t)LINE_LIMIT_MEBIBYTES << 20) + 1;
    assert_mentions(model_failure(put_bytes("m.mps", memset(allocate(length, 1), '*', length), length)),
                    "m.mps:1: the line is longer than the limit of 64 MiB");
}

static void numbers_are_read_and_written_exactly(void **state) {
    (void)state;
    Random random = {1};
    double value = 0, again = 0;
    for (int k = 0; k < seed_count(20000); k++) {
        char text[64];
        double magnitude = pow(10, k % 2 ? random_integer(&random, -25, 25) : random_integer(&random, -323, 307));
        snprintf(text, sizeof text, "%.*g", random_integer(&random, 1, 20), random_real(&random, -9, 9) * magnitude);
        assert_true(number_parse(text, &value) && value == strtod(text, NULL));
        assert_true(number_parse(number_text(value).text, &again) && again == value);
    }
    /* Halfway between two doubles, but for a last digit far behind. */
    assert_true(number_parse(text_format("9007199254740993.%0*d", 2000, 1), &value) && value == 9007199254740994.0);
    assert_string_equal(number_text(0.1).text, "0.1");
    assert_string_equal(number_text(-0.0).text, "0");
    static const char *const broken[] = {"", "-", ".", "1e", "1e+", "0x10", "1,5", "1.2.3", "nan", "--1", "1 "};
    for (size_t k = 0; k < sizeof broken / sizeof *broken; k++)
        assert_false(number_parse(broken[k], &value));
}

/* The locale is compiled here, because few machines have one with a decimal comma installed. */
static void a_decimal_comma_in_the_locale_changes_nothing(void **state) {
    (void)state;
    put_file("comma.txt", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \"\"\ngrouping -1\nEND LC_NUMERIC\n");
    if (system("localedef --force --inputfile comma.txt ./comma >/dev/null 2>&1") < 0 ||
        setenv("LOCPATH", ".", 1) != 0 || !setlocale(LC_NUMERIC, "comma"))
        skip();
    assert_string_equal(text_format("%g", 0.5), "0,5");
    Model *model = read_single_level(put_file("m.lp", "min 0.30000000000000004 x + 1.5e-30 y\nend"), &kept_log);
    write_model(model, "m.mps", NULL, &kept_log);
    write_json(model, &(Result){.has_point = true, .point.values = (double[]){0.25, 1.5}}, "r.json");
    StatedPoint point = read_point(model, "r.json", &kept_log);
    assert_non_null(setlocale(LC_NUMERIC, "C"));
    assert_mentions(describe(read_model("m.mps", NULL, &kept_log)), "x:0.30000000000000004 y:1.5e-30");
    assert_true(point.values[0] == 0.25 && point.values[1] == 1.5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FILE_TEST(every_encoding_gives_the_same_lines),
        FILE_TEST(typographic_and_legacy_text_is_cleaned),
        FILE_TEST(what_is_not_text_is_named),
        FILE_TEST(limits_are_enforced),
        FILE_TEST(numbers_are_read_and_written_exactly),
        FILE_TEST(a_decimal_comma_in_the_locale_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
