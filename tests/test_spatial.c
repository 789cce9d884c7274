#include "support/priced_models.h"

#include "io/read.h"
#include <string.h>

/* The tree alone, with no help from points found early or from the search over the linking columns. */
static Context tree_context(void) {
    Context context = context_in_mode("auto");
    context.options.heuristics = context.options.linking_search = false;
    return context;
}

static void check_quadratic(int seed) {
    Random random = {(uint64_t)seed};
    Model *model = quadratic_model(&random);
    Context context = tree_context();
    Result result = solve_in(model, &context);
    expect_no_worse(model, &result, grid_optimum(model, 12, 200), "products", seed);

    context.options.range_tightening = seed % 2;
    context.options.quadratic_duality = seed % 3;
    context.options.heuristics = true;
    Result other = solve_in(in_other_units(&random, model), &context);
    expect_proven(model, &other, minimised_value(model, &result), "products in other units", seed);
}

static void products_match_a_grid(void **state) {
    (void)state;
    for_each_seed(100, check_quadratic);
}

/* The leader has x in the range; the follower's y in [-2, 3] comes as near to x as it can. */
static Model *follows_x(Interval range, const char *objective) {
    Model *model = model_create();
    int x = model_add_column(model, "x", range.lower, range.upper, BLB_LEADER);
    int y = model_add_column(model, "y", -2, 3, BLB_FOLLOWER);
    model_add_column(model, "z", -2, 2, BLB_LEADER);
    PUSH(model->follower.body.products, (Product){y, y, 1});
    PUSH(model->follower.body.products, (Product){x, y, -2});
    read_formula(model, objective, &model->leader.body.formula);
    model_merge(model);
    return model;
}

/* Poles are kept at a distance, so that there is an optimum. */
static const char *random_formula(Random *random, int depth) {
    static const char *const leaves[] = {"x", "y", "z", "(x - 1)", "(0.5 * y)", "(1 - z)", "2"};
    static const char *const unary[][2] = {{"sin(", ")"},
                                           {"cos(", ")"},
                                           {"abs(", ")"},
                                           {"(", ")^2"},
                                           {"(", " / 2)^3"},
                                           {"exp(-abs(", "))"},
                                           {"sqrt(abs(", ") + 1)"},
                                           {"log(1 + (", ")^2)"},
                                           {"(1 / (2 + sin(", ")))"},
                                           {"1.5^cos(", ")"},
                                           {"(-", ")"}};
    int choice = depth ? random_integer(random, 0, 19) : 0;
    if (choice < 2)
        return leaves[random_integer(random, 0, 6)];
    const char *first = random_formula(random, depth - 1);
    if (choice < 13)
        return text_format("%s%s%s", unary[choice - 2][0], first, unary[choice - 2][1]);
    return text_format("(%s %c %s)", first, "+-*+-**"[choice - 13], random_formula(random, depth - 1));
}

static double formula_grid_optimum(const Model *model) {
    double least = INFINITY;
    for (int k = 0; k < 57 * 33; k++) {
        int column = k / 33, row = k % 33;
        double values[] = {-3 + column / 8.0, 0, -2 + row / 8.0};
        values[1] = fmin(fmax(values[0], -2), 3);
        if (!model->rows.count || expression_value(&model->rows.at[0].body, values) <= model->rows.at[0].upper - 1e-6)
            least = fmin(least, model->leader.sense * objective_value(&model->leader, values));
    }
    return least;
}

static void check_formula(int seed) {
    Random random = {(uint64_t)seed};
    const char *first = random_formula(&random, 2);
    const char *objective = text_format("%s + %s + 0.1 * x + 0.07 * z", first, random_formula(&random, 2));
    Model *model = follows_x((Interval){-3, 4}, objective);
    model->leader.sense = seed % 2 ? BLB_MAXIMISE : BLB_MINIMISE;
    if (seed % 3 == 0) {
        model_add_row(model, NULL, -INFINITY, 0.7, BLB_LEADER);
        read_formula(model, random_formula(&random, 2), &model->rows.at[0].body.formula);
    }
    Context context = tree_context();
    context.options.range_tightening = seed % 5;
    Result result = solve_in(model, &context);
    expect_no_worse(model, &result, formula_grid_optimum(model), objective, seed);
}

static void formulas_match_a_grid(void **state) {
    (void)state;
    for_each_seed(150, check_formula);
}

static Result solve_formula(Interval range, const char *objective) {
    Context context = tree_context();
    return solve_in(follows_x(range, objective), &context);
}

static void domains_and_infinite_ranges_have_their_optima(void **state) {
    (void)state;
    static const struct {
        Interval range;
        const char *objective;
        double optimum;
    } cases[] = {{{-5, 5}, "x - log(x)", 1},
                 {{-5, 5}, "x - 2 * sqrt(x)", -1},
                 {{-5, 5}, "sqrt(x - 1) + y", 1},
                 {{-5, 5}, "x^1.5 - 3 * x", -4},
                 {{-5, 5}, "x^2 + 1 / x^2", 2},
                 {{0, 5}, "x + 4 / x", 4},
                 {{-5, 5}, "x + sqrt(4 - x^2)", -2},
                 {{0.1, 5}, "x^x", 0.692200628},
                 {{0.002, 0.002}, "cos(1000 * y)", -0.416146837},
                 {{-5, -1}, "log(x)", INFINITY},
                 {{-INFINITY, INFINITY}, "x^2 - 1000 * x", -250000},
                 {{-INFINITY, INFINITY}, "exp(x) - 2 * x", 0.613705639},
                 {{-INFINITY, INFINITY}, "abs(x - 7) + y", 3},
                 {{-INFINITY, INFINITY}, "x^2 + 3 * x * z", -9},
                 {{-INFINITY, INFINITY}, "sin(x) + cos(z)", -1.416146837},
                 {{0, INFINITY}, "x - 4 * sqrt(x)", -4},
                 {{0, 500}, "x^3 - 3 * x^2", -4}};
    for (int k = 0; k < (int)(sizeof cases / sizeof *cases); k++) {
        Result result = solve_formula(cases[k].range, cases[k].objective);
        expect_proven(model_create(), &result, cases[k].optimum, cases[k].objective, k);
    }
}

static void a_ray_through_a_product_proves_unboundedness(void **state) {
    (void)state;
    assert_int_equal(solve_formula((Interval){0, INFINITY}, "x * z").status, BLB_STATUS_UNBOUNDED);
    assert_int_equal(solve_formula((Interval){1, INFINITY}, "exp(-x) - x").status, BLB_STATUS_UNBOUNDED);
}

static void a_missing_range_is_named_and_nothing_is_claimed(void **state) {
    (void)state;
    Result results[] = {solve_formula((Interval){0, INFINITY}, "-x^2"), solve_formula((Interval){-1, 1}, "1 / x"),
                        solve_formula((Interval){0, INFINITY}, "x^3 - 3 * x^2")};
    for (int k = 0; k < 3; k++) {
        assert_int_not_equal(results[k].status, BLB_STATUS_OPTIMAL);
        assert_true(results[k].bound == -INFINITY);
        assert_non_null(results[k].explanation);
        assert_non_null(strstr(results[k].explanation, " in x: give that column bounds"));
    }
}

/* Were the row's tolerance not its own, x = 1.05 would pass. */
static void a_formula_row_in_small_units_holds(void **state) {
    (void)state;
    Model *model = follows_x((Interval){0, 1.05}, "-x");
    int row = model_add_row(model, NULL, -INFINITY, 1e-8, BLB_LEADER);
    read_formula(model, "1e-8 * x^3", &model->rows.at[row].body.formula);
    Context context = context_in_mode("auto");
    Result result = solve_in(model, &context);
    expect_proven(model, &result, -1, "a small row", 0);
}

static void solve_undefined(void *unused) {
    (void)unused;
    solve_formula((Interval){0, 1}, "x + log(1 - 2)");
}

static void an_undefined_constant_is_refused(void **state) {
    (void)state;
    Failure failure;
    assert_false(guarded(&failure, solve_undefined, NULL));
    assert_int_equal(failure.code, BLB_ERROR_INPUT);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(products_match_a_grid),
                                       TEST(formulas_match_a_grid),
                                       TEST(domains_and_infinite_ranges_have_their_optima),
                                       TEST(a_ray_through_a_product_proves_unboundedness),
                                       TEST(a_missing_range_is_named_and_nothing_is_claimed),
                                       TEST(a_formula_row_in_small_units_holds),
                                       TEST(an_undefined_constant_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
