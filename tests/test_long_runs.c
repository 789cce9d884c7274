/* A search in slices, or in parts that come back in any order or never, ends where the whole one does, and its bound
 * holds all the way. */
#include "exact/mixed_oracle.h"
#include "exact/trial.h"
#include "solver/handle.h"
#include "support/files.h"
#include "support/handles.h"
#include "support/lattice_models.h"
#include "support/linear_models.h"
#include "support/piecewise_models.h"
#include "support/priced_models.h"
#include "support/solves.h"
#include <bilevelbnb/parts.h>
#include <string.h>

static const char SAVED[] = "saved.checkpoint";

typedef struct {
    const Model *model;
    bool plain; /* without the techniques that would settle so small a model at its root */
    int seed;
    blb_status status;
    double value; /* minimised; by brute force where there is one, else by the whole search */
    long nodes;
} Case;

static void note_restart(void *user, blb_log_level level, const char *line) {
    if (level == BLB_LOG_WARNING && strstr(line, "checkpoint"))
        *(bool *)user = true;
}

static bool restarted, pessimistic;

static blb_solver *handle_for(const Case *given) {
    static const char *const switches[] = {"heuristics",       "presolve",        "duality_rows",  "dual_bounds",
                                           "enumerate_leader", "knapsack_bounds", "linking_search"};
    blb_solver *solver = blb_create();
    Heap *before = heap_switch(solver->model_heap);
    solver->model = model_copy(given->model);
    heap_switch(before);
    for (size_t k = 0; given->plain && k < sizeof switches / sizeof *switches; k++)
        assert_ok(blb_set_option(solver, switches[k], "false"));
    assert_ok(blb_set_option(solver, "branching", given->plain ? "most-violated" : "reliability"));
    assert_ok(blb_set_option(solver, "pessimistic", pessimistic ? "true" : "false"));
    assert_ok(blb_set_log_callback(solver, note_restart, &restarted));
    return solver;
}

static double minimised(const Case *given, double value) {
    return isnan(value) ? INFINITY : given->model->leader.sense * value;
}

static void expect_bound_holds(const Case *given, double bound) {
    if (minimised(given, bound) > given->value + 1e-5 * fmax(1, fabs(given->value)))
        fail_msg("seed %d: the bound %.9g cuts off %.9g", given->seed, minimised(given, bound), given->value);
}

static void expect_same_end(const Case *given, const blb_solver *solver) {
    double value = minimised(given, blb_objective(solver));
    if (blb_get_status(solver) != given->status || restarted ||
        (given->status == BLB_STATUS_OPTIMAL && !(fabs(value - given->value) <= 1e-5 * fmax(1, fabs(value)))))
        fail_msg("seed %d: %s with %.9g%s, not %s with %.9g", given->seed, blb_status_name(blb_get_status(solver)),
                 value, restarted ? " after a restart" : "", blb_status_name(given->status), given->value);
}

/* Returns the nodes of all slices. */
static long solve_in_slices(const Case *given, long slice, int threads) {
    long nodes = 0;
    for (bool first = true, paused = true; paused; first = false) {
        blb_solver *solver = handle_for(given);
        assert_ok(blb_set_option_number(solver, "node_limit", (double)slice));
        assert_ok(blb_set_option_number(solver, "threads", threads));
        assert_ok(blb_set_checkpoint(solver, SAVED));
        assert_ok(blb_set_resume(solver, first ? NULL : SAVED));
        assert_ok(blb_solve(solver));
        nodes += blb_nodes(solver);
        paused = blb_get_status(solver) == BLB_STATUS_NODE_LIMIT;
        if (paused)
            expect_bound_holds(given, blb_bound(solver));
        else
            expect_same_end(given, solver);
        assert_true(nodes < 100 * given->nodes);
        blb_destroy(solver);
    }
    return nodes;
}

typedef struct {
    void *data;
    size_t size;
} Parcel;

static Parcel parcel_of(const void *data, size_t size) { return (Parcel){duplicate(data, size, 1), size}; }

static Parcel solved(blb_solver *worker, Parcel part, Random *random) {
    const void *data = NULL;
    size_t size = 0;
    assert_ok(blb_set_option_number(worker, "node_limit", random_integer(random, 0, 4)));
    assert_ok(blb_solve_part(worker, part.data, part.size, INFINITY, &data, &size));
    assert_int_not_equal(blb_get_status(worker), BLB_STATUS_OPTIMAL);
    return parcel_of(data, size);
}

/* Now and then a part comes back unsolved, or twice, or the search is taken back with parts still out. */
static void lend_and_return(const Case *given, blb_solver *keeper, blb_solver *worker, Random *random) {
    ARRAY(Parcel) out = {0};
    const blb_search_state *state = NULL;
    for (;;) {
        assert_ok(blb_get_search_state(keeper, &state));
        expect_bound_holds(given, state->bound);
        int draw = random_integer(random, 0, 99);
        if (!state->divisible || draw == 0)
            return;
        const void *data = NULL;
        size_t size = 0;
        if (out.count < 4)
            assert_ok(draw < 5 ? blb_lend_side_part(keeper, &data, &size)
                               : blb_lend_part(keeper, random_integer(random, 1, 3), &data, &size));
        if (size) {
            PUSH(out, parcel_of(data, size));
        } else if (out.count) {
            int k = random_integer(random, 0, out.count - 1);
            Parcel back = draw < 15 ? out.at[k] : solved(worker, out.at[k], random);
            assert_ok(blb_return_part(keeper, back.data, back.size));
            if (draw < 85)
                out.at[k] = out.at[--out.count];
        }
    }
}

static void solve_in_parts(const Case *given) {
    Random random = {(uint64_t)given->seed};
    blb_solver *keeper = handle_for(given), *worker = handle_for(given);
    assert_ok(blb_open_search(keeper));
    assert_ok(blb_advance_search(keeper, 0));
    while (blb_get_status(keeper) == BLB_STATUS_NODE_LIMIT) {
        lend_and_return(given, keeper, worker, &random);
        assert_ok(blb_advance_search(keeper, 0));
    }
    assert_ok(blb_close_search(keeper, BLB_STATUS_UNKNOWN));
    expect_same_end(given, keeper);
    blb_destroy(keeper);
    blb_destroy(worker);
}

static struct {
    int searched, measured;
    double log_ratios;
} tally;

static void check(const Model *model, bool plain, double optimum, int seed) {
    Case given = {.model = model, .plain = plain, .seed = seed};
    blb_solver *whole = handle_for(&given);
    assert_ok(blb_set_option(whole, "node_limit", "400"));
    assert_ok(blb_solve(whole));
    given.status = blb_get_status(whole);
    given.value = isnan(optimum) ? minimised(&given, blb_objective(whole)) : optimum;
    given.value = given.status == BLB_STATUS_UNBOUNDED ? -INFINITY : given.value;
    given.nodes = blb_nodes(whole);
    blb_destroy(whole);
    if (given.nodes < 2 || given.status > BLB_STATUS_UNBOUNDED)
        return;
    restarted = false;
    tally.searched++;
    long nodes = solve_in_slices(&given, given.nodes < 5 ? 1 : given.nodes / 5, 1);
    if (given.nodes >= 5) {
        tally.measured++;
        tally.log_ratios += log((double)nodes / (double)given.nodes);
    }
    if (seed % 4 == 0 || !plain)
        solve_in_slices(&given, 2 + given.nodes / 3, 3);
    solve_in_parts(&given);
}

static void check_class(int seeds, void (*check_seed)(int seed)) {
    memset(&tally, 0, sizeof tally);
    for_each_seed(seeds, check_seed);
    print_message("%d searches; in slices, %d of them take %.2f times the nodes\n", tally.searched, tally.measured,
                  exp(tally.log_ratios / tally.measured));
    assert_true(tally.measured >= 2);
    assert_true(tally.log_ratios / tally.measured < log(1.5));
}

static void check_linear(int seed) {
    Random random = {(uint64_t)seed};
    const Model *model = linear_model(&random, (LinearKind)(seed % LINEAR_KIND_COUNT));
    check(seed % 2 ? with_senses_flipped(model) : model, true, enumerate_patterns(model, NULL), seed);
}

static void check_integer(int seed) {
    Random random = {(uint64_t)seed};
    const Model *model = lattice_model(&random, (LatticeKind)(seed % (LATTICE_NETWORK + 1)));
    check(seed % 5 ? model : lattice_rescaled(&random, model), true, lattice_optimum(model), seed);
}

static void check_products(int seed) {
    Random random = {(uint64_t)seed};
    const Model *model = seed % 3 == 0   ? toll_model(&random)
                         : seed % 3 == 1 ? market_model(&random, 2, seed % 2, false)
                                         : quadratic_model(&random);
    check(seed % 5 ? model : in_other_units(&random, model), seed % 4 > 0, NAN, seed);
}

static void check_boxes(int seed) {
    Random random = {(uint64_t)seed};
    check(regression_model(&random, 6 + seed % 5, 2), false, NAN, seed);
}

static void check_cones(int seed) {
    check(read_model(project_file("instances/robust.mps"), NULL, &(Log){0}), seed % 2, NAN, seed);
}

/* Their nodes assume rows. */
static void check_continuous_links(int seed) {
    SmallModel small = mixed_model(seed);
    blb_solver *stated = stated_model(&small);
    Model *model = model_copy(stated->model);
    blb_destroy(stated);
    model_merge(model);
    check(model, true, NAN, seed);
}

static void check_further_classes(int seed) {
    static const char *const files[] = {"instances/congestion.mps", "instances/cournot.mps"};
    check(read_model(project_file(files[seed / 2]), NULL, &(Log){0}), seed % 2, NAN, seed);
}

static void check_pessimism(int seed) {
    Random random = {(uint64_t)seed};
    pessimistic = true;
    check(linear_model(&random, (LinearKind)(seed % LINEAR_KIND_COUNT)), true, NAN, seed);
    pessimistic = false;
}

#define CLASS_TEST(name, seeds, check_seed)                                                                            \
    static void name(void **state) {                                                                                   \
        (void)state;                                                                                                   \
        check_class(seeds, check_seed);                                                                                \
    }

CLASS_TEST(linear_searches_can_be_divided, 200, check_linear)
CLASS_TEST(integer_followers_can_be_divided, 480, check_integer)
CLASS_TEST(products_and_prices_can_be_divided, 45, check_products)
CLASS_TEST(boxes_can_be_divided, 6, check_boxes)
CLASS_TEST(cones_can_be_divided, 2, check_cones)
CLASS_TEST(pessimistic_searches_can_be_divided, 40, check_pessimism)
CLASS_TEST(continuous_links_can_be_divided, 600, check_continuous_links)
CLASS_TEST(smooth_followers_and_equilibria_can_be_divided, 4, check_further_classes)

int main(void) {
    const struct CMUnitTest tests[] = {FILE_TEST(linear_searches_can_be_divided),
                                       FILE_TEST(integer_followers_can_be_divided),
                                       FILE_TEST(products_and_prices_can_be_divided),
                                       FILE_TEST(boxes_can_be_divided),
                                       FILE_TEST(cones_can_be_divided),
                                       FILE_TEST(pessimistic_searches_can_be_divided),
                                       FILE_TEST(continuous_links_can_be_divided),
                                       FILE_TEST(smooth_followers_and_equilibria_can_be_divided)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
