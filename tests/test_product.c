#include "support/solves.h"

#include "heuristics/gradient.h"
#include "io/read.h"
#include "support/lattice_models.h"
#include <string.h>

static int feasible_count, optimal_count;

static Result solve_locally_with(const Model *model, long starts) {
    Context context = context_in_mode("product");
    context.options.product_starts = starts;
    context.options.linking_search = false;
    Result result = solve_in(model, &context);
    assert_int_equal(result.status, result.has_point ? BLB_STATUS_FEASIBLE : BLB_STATUS_UNKNOWN);
    assert_true(isinf(result.bound));
    assert_non_null(strstr(result.explanation, "local"));
    return result;
}

static void check_against_enumeration(int seed) {
    Random random = {(uint64_t)seed};
    Model *model = lattice_model(&random, LATTICE_CONTINUOUS);
    double optimum = lattice_optimum(model), tolerance = 1e-5 * fmax(1, fabs(optimum));
    Result result = solve_locally_with(seed % 2 ? lattice_rescaled(&random, model) : model, 12);
    double value = minimised_value(model, &result);
    if (isinf(optimum)) {
        assert_false(result.has_point);
        return;
    }
    assert_true(value >= optimum - tolerance);
    feasible_count++;
    optimal_count += value <= optimum + tolerance;
}

static void points_are_real_and_mostly_optimal(void **state) {
    (void)state;
    for_each_seed(150, check_against_enumeration);
    assert_true(optimal_count >= 0.9 * feasible_count);
}

static void every_class_of_model_is_served(void **state) {
    (void)state;
    const struct {
        const char *name;
        double optimum;
    } examples[] = {{"big_m_too_small", 102},
                    {"bard1988_1", 17},
                    {"svr_10_2", 0.223581059},
                    {"paper_bidding", 20000},
                    {"toll_p5", -2.5},
                    {"paper_conic_min", 12},
                    {"dempe1992_4_1", 31.25},
                    {"cubes_wide", 230.267692},
                    {"quartic_and_sine", 15.85888},
                    {"ratio", -1},
                    {"bileveljump_nlp03", 4}};
    for (size_t k = 0; k < sizeof examples / sizeof *examples; k++) {
        Result result = solve_locally_with(mode_example(examples[k].name), 40);
        assert_true(result.has_point);
        assert_near(result.point.objective, examples[k].optimum, 1e-4);
    }
}

/* The relaxation's x = 3 is no local optimum, and one start leaves no room for luck. */
static void the_first_start_leaves_the_relaxation(void **state) {
    (void)state;
    assert_near(solve_locally_with(read_model("instances/intro.mps", NULL, &(Log){0}), 1).point.objective, -12, 1e-7);
}

static void few_linking_columns_give_a_start(void **state) {
    (void)state;
    Context context = context_in_mode("product");
    context.options.product_starts = 1;
    Result result = solve_in(mode_example("svr_10_2"), &context);
    assert_int_equal(result.status, BLB_STATUS_FEASIBLE);
    assert_near(result.point.objective, 0.223581059, 1e-6);
}

static void runs_repeat(void **state) {
    (void)state;
    Model *model = mode_example("svr_10_2");
    Result first = solve_locally_with(model, 10), second = solve_locally_with(model, 10);
    assert_memory_equal(first.point.values, second.point.values, (size_t)model->columns.count * sizeof(double));
}

static void tangents_match_differences(void **state) {
    (void)state;
    Model *model = mode_example("big_m_too_small");
    Expression body = {0};
    read_formula(model, "x^y + exp(x/y) - log(x*y)*sqrt(y) + abs(x-y)*sin(x) - cos(-y) + (x-3)^3", &body.formula);
    PUSH(body.products, (Product){0, 0, 3});
    PUSH(body.products, (Product){0, 1, -2});
    terms_add(&body.terms, 1, 5);
    double point[] = {0.7, 1.9}, value = expression_value(&body, point), step = 1e-7;
    Terms slope = {0};
    double constant = expression_tangent(&body, point, &slope);
    assert_near(constant + terms_dot(&slope, point), value, 1e-12);
    for (int j = 0; j < 2; j++) {
        double moved[] = {point[0] + (j ? 0 : step), point[1] + (j ? step : 0)};
        assert_near(slope.at[j].value, (expression_value(&body, moved) - value) / step, 1e-5);
    }
    point[1] = -1;
    assert_true(isfinite(expression_tangent(&body, point, &slope) + terms_dot(&slope, point)));
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(points_are_real_and_mostly_optimal),
                                       TEST(every_class_of_model_is_served),
                                       TEST(the_first_start_leaves_the_relaxation),
                                       TEST(few_linking_columns_give_a_start),
                                       TEST(runs_repeat),
                                       TEST(tangents_match_differences)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
