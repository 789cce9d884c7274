/* A written model reads back the same, and an export says the same in plainer terms. */
#include "base/random.h"
#include "io/write.h"
#include "support/files.h"
#include <unistd.h>

static double random_number(Random *random) {
    if (random_integer(random, 0, 1))
        return random_integer(random, -2, 2);
    return random_real(random, -1, 1) * pow(10, random_integer(random, -9, 9));
}

static Interval random_interval(Random *random) {
    double a = random_number(random), b = random_number(random);
    return (Interval){random_integer(random, 0, 2) ? fmin(a, b) : -INFINITY,
                      random_integer(random, 0, 2) ? fmax(a, b) : INFINITY};
}

static Expression random_body(Random *random, int columns) {
    Expression body = {0};
    for (int k = random_integer(random, 0, 12); k > 0; k--)
        terms_add(&body.terms, random_integer(random, 0, columns - 1), random_number(random));
    for (int k = random_integer(random, -3, 3); k > 0; k--) {
        int first = random_integer(random, 0, columns - 1), second = random_integer(random, 0, columns - 1);
        PUSH(body.products, (Product){first, second, random_number(random)});
    }
    return body;
}

static PairMode random_mode(Random *random) {
    blb_mode mode = (blb_mode)random_integer(random, BLB_MODE_AUTO, BLB_MODE_STRONG_DUALITY);
    return (PairMode){mode, mode == BLB_MODE_BIGM ? fabs(random_number(random)) : 0, 0};
}

/* Column 0 is the leader's binary. Row i shares its name with column i. */
static Model *random_model(Random *random, const char *const *names, int count) {
    Model *model = model_create();
    for (int j = 0; j < count; j++) {
        Interval range = j ? random_interval(random) : (Interval){0, 1};
        bool follower = j && random_integer(random, 0, 1);
        model_add_column(model, names[j], range.lower, range.upper, follower ? BLB_FOLLOWER : BLB_LEADER);
        model->columns.at[j].integer = !j || !random_integer(random, 0, 2);
        model->columns.at[j].pair_mode = follower ? random_mode(random) : (PairMode){0};
    }
    for (int i = 0; i < count; i++) {
        Interval range = random_interval(random);
        model_add_row(model, names[i], range.lower, range.upper, (blb_level)random_integer(random, 0, 1));
        Row *row = &model->rows.at[i];
        row->body = random_body(random, count);
        if (row->follower) {
            row->pair_mode = random_mode(random);
        } else if (!random_integer(random, 0, 2)) {
            row->indicator = 0;
            row->indicator_value = i % 2;
        }
    }
    for (int level = 0; level < 2; level++) {
        Objective *objective = level ? &model->follower : &model->leader;
        objective->sense = random_integer(random, 0, 1) ? BLB_MINIMISE : BLB_MAXIMISE;
        objective->body = random_body(random, count);
        objective->constant = random_number(random);
    }
    OrderedSet set = {.name = text_copy(names[random_integer(random, 0, count - 1)]), .order = 2};
    for (int j = 0; j < count; j++)
        terms_add(&set.members, count - 1 - j, j - 1.5);
    PUSH(model->sets, set);
    model_merge(model);
    return model;
}

static Model *round_trip(const Model *model, const char *path) {
    write_model(model, path, NULL, &kept_log);
    return read_model(path, NULL, &(Log){0});
}

static void random_models_read_back_equal(void **state) {
    (void)state;
    static const char *const names[] = {"b",    "x[1,2]", "e1",  "größe",  "RHS", "S1",
                                        "SIDE", "obj",    "row", "inflow", "a#b"};
    static const char *const paths[] = {"m.mps", "m.lp", "m.mps.gz", "m.lp.gz"};
    for (int seed = 0; seed < seed_count(60); seed++) {
        Random random = {(uint64_t)seed};
        Model *model = random_model(&random, names, random_integer(&random, 1, sizeof names / sizeof *names));
        assert_same_model(model, round_trip(model, paths[seed % 4]));
    }
    assert_string_equal(take_warnings(), "");
}

static void forbidden_names_are_changed_with_a_warning(void **state) {
    (void)state;
    const char *names[] = {
        "a b", "a_b",  "a\nb", "",    "*",  "$x", "#x",   "@x",     "'MARKER'", "SOS",
        "end", "free", "1",    "x-y", "x]", "(x", "\xff", "\u2212", "x:y",      text_format("%0*d", 2000, 1)};
    for (int seed = 0; seed < seed_count(20); seed++) {
        Model *model = random_model(&(Random){(uint64_t)seed}, names, sizeof names / sizeof *names);
        Model *again = round_trip(model, seed % 2 ? "m.lp" : "m.mps");
        assert_string_equal(model_difference(model, again, false), "");
        assert_string_equal(again->columns.at[1].name, "a_b");
        assert_mentions(take_warnings(), "such as 'a b' to 'a_b_2'");
    }
}

static Model *everything(void) { return read_model(project_file("fuzz/seeds/aux/everything.aux"), NULL, &kept_log); }

static void cones_prices_and_formulas_read_back_equal(void **state) {
    (void)state;
    assert_same_model(everything(), round_trip(everything(), "m.mps"));
    assert_same_model(everything(), read_model("m.aux", NULL, &kept_log));
}

static void an_export_is_restated_for_other_solvers(void **state) {
    (void)state;
    Model *model = read_single_level(project_file("fuzz/seeds/mps/everything.mps"), &kept_log);
    model_add_row(model, "idle", -INFINITY, INFINITY, BLB_LEADER);
    model->columns.at[0].lower = -1;
    write_single_level(model, "m.lp", &kept_log);
    Model *again = read_single_level("m.lp", &kept_log);
    const char *text = describe(again);
    assert_mentions(text, "leader max 0 b:-1 objective_constant:-7 p:1 x*x:1 x*y:1 x:1 y:4\n");
    assert_mentions(text, "link_lower [-2,inf] n:1 z(1):1\n");
    assert_mentions(text, "link_upper [-inf,0] n:1 z(1):1\nball [-inf,0] x*x:-1 y*y:1\nx [0,50]\n");
    assert_mentions(text, "objective_constant [1,1]\n");
    assert_int_equal(model_find_row(again, "idle"), -1);
    write_single_level(model, "m.mps", &kept_log);
    assert_mentions(describe(read_single_level("m.mps", &kept_log)), "ball [-inf,0] x*x:-1 y*y:1\nx [0,50]\n");
}

static void export_everything(void *path) { write_single_level(everything(), path, &kept_log); }
static void write_everything(void *path) { write_model(everything(), path, NULL, &kept_log); }

static void what_a_format_cannot_hold_is_refused(void **state) {
    (void)state;
    assert_mentions(failure_of(export_everything, "m.mps", BLB_ERROR_UNSUPPORTED),
                    "cannot hold the formula in the objective");
    assert_mentions(failure_of(write_everything, "m.lp", BLB_ERROR_UNSUPPORTED), "cannot hold the cone 'ball'");
    assert_mentions(failure_of(write_everything, "m.aux", BLB_ERROR_ARGUMENT), "need a file each");
    assert_true(access("m.mps", F_OK) && access("m.lp", F_OK) && access("m.aux", F_OK));
}

static void write_as_mps(void *model) { write_model(model, "m.mps", NULL, &kept_log); }

static void sides_that_no_range_states_are_split_or_refused(void **state) {
    (void)state;
    for (int k = 0; k < 2; k++) {
        Model *model = read_single_level(
            put_file("m.lp", k ? "min\nst\nr: 2 <= x <= 1\nend" : "min\nst\nr: -9e19 <= x <= 9e19\nend"), &kept_log);
        assert_mentions(failure_of(write_as_mps, model, BLB_ERROR_UNSUPPORTED), "MPS cannot hold the row 'r'");
        write_single_level(model, "m.mps", &kept_log);
        const Row *rows = read_single_level("m.mps", &kept_log)->rows.at;
        assert_true(rows[0].lower == model->rows.at->lower && rows[1].upper == model->rows.at->upper);
    }
}

typedef struct {
    const char *from, *to;
    long fault;
} Conversion;

static void convert(void *argument) {
    const Conversion *conversion = argument;
    memory_fail_after(conversion->fault);
    write_model(read_model(conversion->from, NULL, &(Log){0}), conversion->to, NULL, &(Log){0});
}

static int next_descriptor(void) {
    int descriptor = dup(STDIN_FILENO);
    close(descriptor);
    return descriptor;
}

static void every_failed_allocation_is_survived(void **state) {
    (void)state;
    put_file("typed.aux", "LC x\nLO 1");
    Conversion conversions[] = {{project_file("fuzz/seeds/aux/everything.aux"), "m.mps.gz", 0},
                                {put_file("typed.lp", file_text(project_file("fuzz/seeds/lp/typed.lp"))), "m.lp", 0}};
    int descriptor = next_descriptor();
    for (Conversion *conversion = conversions; conversion < conversions + 2; conversion++) {
        while (*failure_of(convert, conversion, BLB_ERROR_MEMORY))
            conversion->fault++;
        assert_true(conversion->fault > 50);
        assert_same_model(read_model(conversion->from, NULL, &kept_log), read_model(conversion->to, NULL, &kept_log));
    }
    assert_int_equal(next_descriptor(), descriptor);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FILE_TEST(random_models_read_back_equal),
        FILE_TEST(forbidden_names_are_changed_with_a_warning),
        FILE_TEST(cones_prices_and_formulas_read_back_equal),
        FILE_TEST(an_export_is_restated_for_other_solvers),
        FILE_TEST(what_a_format_cannot_hold_is_refused),
        FILE_TEST(sides_that_no_range_states_are_split_or_refused),
        FILE_TEST(every_failed_allocation_is_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
