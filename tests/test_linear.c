/* Linear models against enumeration of all complementarity patterns: with each technique on and off, in other units,
 * under every rule, and following the optimum through the tree. */
#include "bnb/rules.h"
#include "io/read.h"
#include "lp/lp.h"
#include "support/lattice_models.h"
#include "support/linear_models.h"
#include "support/priced_models.h"
#include "support/solves.h"

static Model *model_of(int seed) {
    Random random = {(uint64_t)seed};
    return linear_model(&random, (LinearKind)(seed % LINEAR_KIND_COUNT));
}

/* Heuristics would hide a reduction that loses the optimum, and so would the searches that need no pairs. */
static Context tree_alone(void) {
    Context context = context_in_mode("auto");
    context.options.heuristics = context.options.linking_search = context.options.basis_tables = false;
    return context;
}

static void expect_optimum(const Model *model, const Context *context, double optimum, const char *what, int seed) {
    Result result = solve_in(model, context);
    expect_proven(model, &result, optimum, what, seed);
}

static void check_defaults(int seed) {
    const Model *model = model_of(seed);
    double optimum = enumerate_patterns(model, NULL);
    Random random = {(uint64_t)seed};
    Context usual = context_in_mode("auto"), alone = tree_alone();
    expect_optimum(model, &usual, optimum, "defaults", seed);
    expect_optimum(model, &alone, optimum, "the tree alone", seed);
    expect_optimum(with_senses_flipped(model), &alone, optimum, "senses flipped", seed);
    expect_optimum(in_other_units(&random, model), &alone, optimum, "other units", seed);
}

static void the_optimum_is_that_of_enumeration(void **state) {
    (void)state;
    for_each_seed(200, check_defaults);
}

/* In the first, solving the LP again moves its point. In the second, terms of the duality row cancel. */
static void delicate_models_keep_their_optimum(void **state) {
    (void)state;
    check_defaults(1431);
    Random random = {1049UL * 8};
    const Model *model = lattice_model(&random, LATTICE_CONTINUOUS);
    Context context = tree_alone();
    expect_optimum(model, &context, lattice_optimum(model), "lattice", 1049);
}

/* Propagation pins a multiplier to within rounding, so its two estimates are nearly the same row. */
static void a_nearly_singular_basis_prunes_nothing(void **state) {
    (void)state;
    const Model *model = read_model("tests/linear/thin_box.mps", NULL, &(Log){0});
    Context context = context_in_mode("auto");
    context.options.disjunctive_cuts = false;
    expect_optimum(model, &context, enumerate_patterns(model, NULL), "thin box", 0);
}

/* All that is left of the duality row is the rounding of propagated bounds. */
static void a_row_of_rounding_errors_prunes_nothing(void **state) {
    (void)state;
    Context context = context_in_mode("auto");
    expect_optimum(read_model("tests/linear/faint_row.mps", NULL, &(Log){0}), &context, 4, "faint row", 0);
}

static void check_each_technique(int seed) {
    const Model *model = model_of(seed);
    double optimum = enumerate_patterns(model, NULL);
    Context context = tree_alone();
    Options *options = &context.options;
    bool *switches[] = {&options->presolve,           &options->dual_bounds,        &options->duality_rows,
                        &options->shared_multipliers, &options->lazy_rows,          &options->penalties,
                        &options->disjunctive_cuts,   &options->reduced_cost_fixing};
    for (size_t k = 0; k < sizeof switches / sizeof *switches; k++) {
        *switches[k] = false;
        expect_optimum(model, &context, optimum, text_format("switch %zu off", k), seed);
        *switches[k] = true;
    }
    for (size_t k = 0; k < sizeof switches / sizeof *switches; k++)
        *switches[k] = false;
    expect_optimum(model, &context, optimum, "all switches off", seed);
}

static void no_technique_changes_the_optimum(void **state) {
    (void)state;
    for_each_seed(50, check_each_technique);
}

static long nodes_by_conflicts[2]; /* without them, and with them */

/* Weak branching and no other pruning leave the conflicts something to do. */
static void check_conflicts(int seed) {
    Random random = {(uint64_t)seed};
    const Model *model = seed % 4 ? model_of(seed) : lattice_model(&random, LATTICE_CONTINUOUS);
    double optimum = seed % 4 ? enumerate_patterns(model, NULL) : lattice_optimum(model);
    if (seed % 4 == 1)
        model = in_other_units(&random, model);
    Context context = tree_alone();
    Options *options = &context.options;
    options->branching = "most-violated";
    options->presolve = seed % 3;
    options->dual_bounds = options->duality_rows = options->shared_multipliers = options->penalties = false;
    options->disjunctive_cuts = options->reduced_cost_fixing = false;
    for (int on = 0; on < 2; on++) {
        options->conflicts = on;
        Result result = solve_in(model, &context);
        expect_proven(model, &result, optimum, "conflicts", seed);
        nodes_by_conflicts[on] += result.nodes;
    }
}

static void conflicts_keep_the_optimum_and_save_nodes(void **state) {
    (void)state;
    for_each_seed(200, check_conflicts);
    assert_true(nodes_by_conflicts[1] < nodes_by_conflicts[0]);
}

static void check_rules(int seed) {
    const Model *model = model_of(seed);
    double optimum = enumerate_patterns(model, NULL);
    Context context = tree_alone();
    context.options.presolve = context.options.dual_bounds = seed % 2;
    for (int k = 0; builtin_branching_rule(k); k++) {
        context.options.branching = builtin_branching_rule(k)->name;
        context.options.node_selection = builtin_node_selector((k + seed) % 4)->name;
        context.options.threads = 1 + (k == seed % 6);
        expect_optimum(model, &context, optimum, context.options.branching, seed);
    }
}

static void rules_selectors_and_threads_agree(void **state) {
    (void)state;
    for_each_seed(30, check_rules);
    check_rules(276); /* ranges of the leader that a rule could split for ever */
}

static void check_followed(int seed) {
    const Model *model = model_of(seed);
    double *values = NEW(double, model->columns.count), optimum = enumerate_patterns(model, values);
    Context context = tree_alone();
    context.options.follow_start = true;
    context.options.presolve = seed % LINEAR_KIND_COUNT != LINEAR_CAPACITY && seed % 2;
    if (isinf(optimum))
        return;
    Result result = solve_bilevel(&(SolveRequest){.model = model, .context = &context, .start = values});
    expect_proven(model, &result, optimum, "following the optimum", seed);
}

static void a_known_optimum_is_never_lost(void **state) {
    (void)state;
    for_each_seed(75, check_followed);
}

static void check_limit(int seed) {
    const Model *model = model_of(seed);
    double optimum = enumerate_patterns(model, NULL);
    Context context = tree_alone();
    context.options.presolve = context.options.dual_bounds = false;
    context.options.branching = "random";
    context.options.node_limit = seed % 4;
    Result result = solve_in(model, &context);
    assert_true(result.nodes <= context.options.node_limit);
    assert_true(model->leader.sense * result.bound <= optimum + 1e-6);
    assert_true(minimised_value(model, &result) >= optimum - 1e-6);
    if (result.status != BLB_STATUS_NODE_LIMIT)
        expect_proven(model, &result, optimum, "a node limit", seed);
}

static void a_limit_leaves_a_valid_bound(void **state) {
    (void)state;
    for_each_seed(40, check_limit);
}

static void the_memory_limit_stops_the_search_with_a_valid_bound(void **state) {
    (void)state;
    const Model *model = read_model("instances/random.mps.gz", NULL, &(Log){0});
    Context context = tree_alone();
    Result whole = solve_in(model, &context);
    context.options.memory_limit = 1;
    allocate(1, 1 << 20);
    Result result = solve_in(model, &context);
    assert_int_equal(result.status, BLB_STATUS_MEMORY_LIMIT);
    assert_true(isfinite(result.bound) && result.bound <= whole.point.objective);
}

static int failing_runs, recovered;

static void check_failing_lps(int seed) {
    const Model *model = model_of(seed);
    double optimum = enumerate_patterns(model, NULL);
    Context context = tree_alone();
    lp_fail_after(seed % 7, 5 + seed % 20);
    Result result = solve_in(model, &context);
    lp_fail_after(0, 0);
    assert_true(model->leader.sense * result.bound <= optimum + 1e-6);
    failing_runs++;
    if (result.status == BLB_STATUS_NUMERICAL_TROUBLE)
        return;
    expect_proven(model, &result, optimum, "failing LPs", seed);
    recovered++;
}

static void a_failed_lp_never_prunes(void **state) {
    (void)state;
    for_each_seed(50, check_failing_lps);
    assert_true(4 * recovered >= 3 * failing_runs); /* by another attempt, or by branching */
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(the_optimum_is_that_of_enumeration),
                                       TEST(delicate_models_keep_their_optimum),
                                       TEST(a_nearly_singular_basis_prunes_nothing),
                                       TEST(a_row_of_rounding_errors_prunes_nothing),
                                       TEST(no_technique_changes_the_optimum),
                                       TEST(conflicts_keep_the_optimum_and_save_nodes),
                                       TEST(rules_selectors_and_threads_agree),
                                       TEST(a_known_optimum_is_never_lost),
                                       TEST(a_limit_leaves_a_valid_bound),
                                       TEST(the_memory_limit_stops_the_search_with_a_valid_bound),
                                       TEST(a_failed_lp_never_prunes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
