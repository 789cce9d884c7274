/* The tree on MPECs built by hand. */
#include "bnb/rules.h"
#include "bnb/tree.h"
#include "support/files.h"
#include "support/harness.h"

static Terms sum_of(int first, double a, int second, double b) {
    Terms terms = {0};
    terms_add(&terms, first, a);
    terms_add(&terms, second, b);
    return terms;
}

static void add_either_zero(Mpec *mpec, int first, int second) {
    PUSH(mpec->pairs, (Pair){.side = {at_most(first, 0), at_most(second, 0)}, .name = "pair", .block = -1});
}

/* min -x - 2y with x, y <= upper, x - y <= 3, y - x <= 1, and x or y zero: -3 at (3, 0). */
static Mpec corner_problem(double upper) {
    Mpec mpec = {.objective.terms = sum_of(0, -1, 1, -2)};
    mpec_add_column(&mpec, "x", 0, upper);
    mpec_add_column(&mpec, "y", 0, upper);
    mpec_add_row(&mpec, "band", sum_of(0, 1, 1, -1), -1, 3);
    add_either_zero(&mpec, 0, 1);
    return mpec;
}

static double objective_of(void *mpec, const double *columns) {
    return terms_dot(&((Mpec *)mpec)->objective.terms, columns);
}

static TreeRequest request_for(Mpec *mpec, const Context *context) {
    Context *own = COPY(Context, context, 1);
    own->options.heuristics = false;
    return (TreeRequest){.mpec = mpec,
                         .context = own,
                         .judge = {mpec, .evaluate = objective_of},
                         .branching_rule = builtin_branching_rule(0),
                         .node_selector = builtin_node_selector(0),
                         .incumbent = INFINITY,
                         .bound = -INFINITY,
                         .sense = BLB_MINIMISE};
}

static TreeRequest default_request(Mpec *mpec) {
    Context context = context_default();
    return request_for(mpec, &context);
}

static void an_unbounded_relaxation_is_branched_along_its_ray(void **state) {
    (void)state;
    Mpec mpec = corner_problem(INFINITY);
    TreeRequest request = default_request(&mpec);
    TreeResult result = tree_search(&request);
    assert_int_equal(result.status, BLB_STATUS_OPTIMAL);
    assert_near(result.incumbent, -3, 1e-9);
}

static void a_ray_that_meets_every_pair_proves_unboundedness(void **state) {
    (void)state;
    Mpec mpec = corner_problem(INFINITY);
    mpec.rows.at[0].upper = INFINITY;
    TreeRequest request = default_request(&mpec);
    assert_int_equal(tree_search(&request).status, BLB_STATUS_UNBOUNDED);
}

static void the_cutoff_admits_its_own_value_and_nothing_worse(void **state) {
    (void)state;
    Mpec mpec = corner_problem(10);
    Context context = context_default();
    context.options.cutoff = -3;
    TreeRequest request = request_for(&mpec, &context);
    assert_near(tree_search(&request).incumbent, -3, 1e-9);
    context.options.cutoff = -3.01;
    request = request_for(&mpec, &context);
    assert_int_equal(tree_search(&request).status, BLB_STATUS_INFEASIBLE);
}

static double refuse(void *unused, const double *columns) {
    (void)unused, (void)columns;
    return INFINITY;
}

static void a_node_that_the_judge_refuses_keeps_its_bound(void **state) {
    (void)state;
    Mpec mpec = corner_problem(10);
    TreeRequest request = default_request(&mpec);
    request.judge.evaluate = refuse;
    TreeResult result = tree_search(&request);
    assert_int_equal(result.status, BLB_STATUS_NUMERICAL_TROUBLE);
    assert_near(result.bound, -3, 1e-9);
}

static void cut_wrongly(void *unused, Search *search) {
    (void)unused;
    Terms terms = sum_of(0, 1, 1, 1);
    search_add_cut(search, &terms, -INFINITY, 2, CUT_GLOBAL);
}

static void run_search(void *request) { tree_search(request); }

static void a_wrong_cut_is_caught_by_the_known_optimum(void **state) {
    (void)state;
    Mpec mpec = corner_problem(10);
    TreeRequest request = default_request(&mpec);
    request.known_optimum = (const double[]){3, 0};
    assert_int_equal(tree_search(&request).status, BLB_STATUS_OPTIMAL);
    PUSH(request.handlers, (Handler){.name = "wrong cuts", .separate = cut_wrongly});
    assert_mentions(failure_of(run_search, &request, BLB_ERROR_INTERNAL), "in wrong cuts, by a cut");
}

static void try_a_corner(void *unused, Search *search) {
    (void)unused;
    double x = search_values(search)[0], bound = search_bound(search), upper = search_upper(search)[1];
    search_begin_trial(search);
    search_tighten(search, at_most(1, 0));
    if (!search_depth(search)) {
        assert_int_equal(search_solve_trial(search, INT_MAX), LP_OPTIMAL);
        assert_near(search_bound(search), -3, 1e-9);
        assert_near(search_minimise(search, &(Terms){&(Term){0, -2}, 1, 1}), -6, 1e-5);
    }
    search_end_trial(search);
    assert_true(x == search_values(search)[0] && bound == search_bound(search) && upper == search_upper(search)[1]);
}

static void a_trial_leaves_no_trace(void **state) {
    (void)state;
    Mpec mpec = corner_problem(10);
    TreeRequest request = default_request(&mpec);
    PUSH(request.handlers, (Handler){.name = "trials", .separate = try_a_corner});
    assert_near(tree_search(&request).incumbent, -3, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(an_unbounded_relaxation_is_branched_along_its_ray), TEST(a_ray_that_meets_every_pair_proves_unboundedness),
        TEST(the_cutoff_admits_its_own_value_and_nothing_worse), TEST(a_node_that_the_judge_refuses_keeps_its_bound),
        TEST(a_wrong_cut_is_caught_by_the_known_optimum),        TEST(a_trial_leaves_no_trace)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
