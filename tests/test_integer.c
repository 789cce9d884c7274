#include "support/harness.h"

#include "bnb/milp/packing.h"
#include "exact/mixed_oracle.h"
#include "exact/trial.h"
#include "solver/solve.h"
#include "support/lattice_models.h"
#include <string.h>

static Result solve_with(Model *model, const Options *options) {
    Context context = context_default();
    context.options = *options;
    context.options.node_limit = 20000;
    model_merge(model);
    return solve_bilevel(&(SolveRequest){.model = model, .context = &context});
}

static void expect_optimum(Model *model, const Options *options, double expected, int seed) {
    Result result = solve_with(model, options);
    double found = result.has_point ? model->leader.sense * result.point.objective : INFINITY;
    if (result.status != (isinf(expected) ? BLB_STATUS_INFEASIBLE : BLB_STATUS_OPTIMAL) ||
        (found != expected && !(fabs(found - expected) <= 1e-5 * fmax(1, fabs(expected)))))
        fail_msg("seed %d: status %d with %.9g, not %.9g", seed, result.status, found, expected);
}

/* Good points found early would hide a cut that loses the optimum, so most runs go without heuristics. */
static void check_seeds(LatticeKind kind, int first, int count) {
    for (int seed = first; seed < first + count; seed++) {
        Heap *heap = heap_create(), *before = heap_switch(heap);
        Random random = {(uint64_t)seed * 8 + kind};
        Model *model = lattice_model(&random, kind);
        double expected = lattice_optimum(model);
        Options options = options_default();
        options.heuristics = options.enumerate_leader = false;
        expect_optimum(model, &options, expected, seed);
        bool *switches[] = {&options.heuristics,     &options.interdiction_cuts, &options.intersection_cuts,
                            &options.shortest_paths, &options.unimodular_blocks, &options.knapsack_bounds,
                            &options.gomory_cuts,    &options.presolve,          &options.enumerate_leader};
        for (size_t k = 0; k < sizeof switches / sizeof *switches; k++)
            *switches[k] = random_integer(&random, 0, 2);
        expect_optimum(lattice_rescaled(&random, model), &options, expected, seed);
        heap_switch(before);
        heap_destroy(heap);
    }
}

static void general_integers_match_enumeration(void **state) {
    (void)state;
    check_seeds(LATTICE_INTEGER, 0, seed_count(300));
}

static void mixed_blocks_match_enumeration(void **state) {
    (void)state;
    check_seeds(LATTICE_MIXED, 0, seed_count(200));
    check_seeds(LATTICE_MIXED, 5111, 1);
}

static void binary_leaders_match_enumeration(void **state) {
    (void)state;
    check_seeds(LATTICE_BINARY, 0, seed_count(300));
}

static void interdiction_matches_enumeration(void **state) {
    (void)state;
    check_seeds(LATTICE_INTERDICTION, 0, seed_count(300));
    check_seeds(LATTICE_INTERDICTION, 3858, 1); /* a covering cut that only rounding violates */
}

static void networks_match_enumeration(void **state) {
    (void)state;
    check_seeds(LATTICE_NETWORK, 0, seed_count(300));
}

/* Row 0 is the capacity and row 1 the budget. Weights are whole or not, and large enough to be rounded in the table. */
static Model *random_knapsack(Random *random, int count) {
    Model *model = model_create();
    int top = random_integer(random, 0, 1) ? 6 : 3000, correlated = random_integer(random, 0, 1);
    double fraction = random_integer(random, 0, 2) ? 0 : 1, price = random_integer(random, 0, 2) ? 0 : 0.5;
    model_add_row(model, NULL, -INFINITY, random_real(random, 0.05, 0.3) * top * count, BLB_FOLLOWER);
    model_add_row(model, NULL, -INFINITY, round(random_real(random, 0, 0.3) * top * count), BLB_LEADER);
    for (int k = 0; k < count; k++) {
        int x = model_add_column(model, NULL, 0, 1, BLB_LEADER), y = model_add_column(model, NULL, 0, 1, BLB_FOLLOWER);
        model->columns.at[x].integer = model->columns.at[y].integer = true;
        int row = model_add_row(model, NULL, -INFINITY, 1, BLB_FOLLOWER);
        terms_add(&model->rows.at[row].body.terms, x, 1);
        terms_add(&model->rows.at[row].body.terms, y, 1);
        double weight = random_integer(random, 1, top) + random_real(random, 0, fraction);
        double profit = correlated ? weight + 1 : random_integer(random, 0, top);
        terms_add(&model->rows.at[0].body.terms, y, weight);
        terms_add(&model->rows.at[1].body.terms, x, random_integer(random, 0, top));
        terms_add(&model->follower.body.terms, y, -profit);
        terms_add(&model->leader.body.terms, y, profit);
        terms_add(&model->leader.body.terms, x, price * random_integer(random, -1, top));
    }
    model_merge(model);
    return model;
}

static void the_game_settles_knapsacks_at_the_root(void **state) {
    (void)state;
    Options game = options_default(), cuts = game;
    game.heuristics = cuts.knapsack_bounds = cuts.enumerate_leader = false;
    for (int seed = 0; seed < seed_count(60); seed++) {
        Random random = {(uint64_t)seed};
        Model *small = random_knapsack(&random, 6), *larger = random_knapsack(&random, 14);
        expect_optimum(small, &game, lattice_optimum(small), seed);
        Result result = solve_with(larger, &game);
        assert_true(result.nodes <= 1);
        expect_optimum(larger, &cuts, result.point.objective, seed);
    }
}

/* A row over the items of one level. A leader's may have entries of either sign. */
static void add_knapsack_row(Random *random, Model *model, int count, blb_level level) {
    int row = model_add_row(model, NULL, -INFINITY, random_integer(random, 0, 2 * count), level);
    int least = level == BLB_LEADER ? random_integer(random, -3, 1) : random_integer(random, 0, 1);
    for (int k = 0; k < count; k++)
        terms_add(&model->rows.at[row].body.terms, 2 * k + (level == BLB_FOLLOWER), random_integer(random, least, 7));
    model_merge(model);
}

static void the_game_survives_further_rows(void **state) {
    (void)state;
    Options game = options_default(), cuts = game;
    game.heuristics = cuts.knapsack_bounds = cuts.enumerate_leader = false;
    for (int seed = 0; seed < seed_count(60); seed++) {
        Random random = {(uint64_t)seed};
        int count = seed % 2 ? 6 : 14, capacities = random_integer(&random, 0, 2) == 0;
        Model *model = random_knapsack(&random, count);
        for (int rows = random_integer(&random, !capacities, 2); rows > 0; rows--)
            add_knapsack_row(&random, model, count, BLB_LEADER);
        if (capacities)
            add_knapsack_row(&random, model, count, BLB_FOLLOWER);
        Result result = solve_with(model, &game);
        assert_true(capacities || result.nodes <= 1);
        expect_optimum(model, &cuts, result.point.objective, seed);
        if (count == 6)
            expect_optimum(model, &game, lattice_optimum(model), seed);
    }
}

static void packings_match_enumeration(void **state) {
    (void)state;
    for (int seed = 0; seed < seed_count(500); seed++) {
        Random random = {(uint64_t)seed};
        int count = random_integer(&random, 0, 10);
        PackingProblem problem = {.capacity = random_integer(&random, 0, 40), .step = seed % 2};
        for (int k = 0; k < count; k++) {
            double weight = random_integer(&random, 0, 12),
                   profit = seed % 3 ? random_integer(&random, 1, 12) : weight + 2;
            PUSH(problem.items,
                 (PackingItem){profit + (seed % 2 ? 0 : pow(10, random_real(&random, -6, 6))), weight, k, false});
        }
        packing_sort(&problem);
        double found = packing_solve(&problem, INFINITY), best = 0;
        for (int set = 0; set < 1 << count; set++) {
            double profit = 0, weight = 0;
            bool marked = true;
            for (int k = 0; k < count; k++) {
                profit += (set >> k & 1) * problem.items.at[k].profit;
                weight += (set >> k & 1) * problem.items.at[k].weight;
                marked &= (set >> k & 1) == problem.items.at[k].packed;
            }
            best = weight <= problem.capacity ? fmax(best, profit) : best;
            assert_true(!marked || (weight <= problem.capacity && fabs(profit - found) <= 1e-8));
        }
        assert_near(found, best, 1e-8);
    }
}

enum { X, Y, Z };

static void add_row(Model *model, double x, double y, double upper) {
    int row = model_add_row(model, NULL, -INFINITY, upper, BLB_FOLLOWER);
    terms_add(&model->rows.at[row].body.terms, X, x);
    terms_add(&model->rows.at[row].body.terms, Y, y);
}

static Model *two_integers(double x_cost, double y_cost) {
    Model *model = model_create();
    model_add_column(model, "x", 0, INFINITY, BLB_LEADER);
    model_add_column(model, "y", 0, INFINITY, BLB_FOLLOWER);
    model->columns.at[X].integer = model->columns.at[Y].integer = true;
    terms_add(&model->leader.body.terms, X, x_cost);
    terms_add(&model->leader.body.terms, Y, y_cost);
    return model;
}

/* Moore and Bard 1990. Only the rows bound the columns. */
static Model *moore_and_bard(void) {
    Model *model = two_integers(-1, -10);
    terms_add(&model->follower.body.terms, Y, 1);
    add_row(model, -25, 20, 30);
    add_row(model, 1, 2, 10);
    add_row(model, 2, -1, 15);
    add_row(model, -2, -10, -15);
    return model;
}

static void differs_from_its_relaxation(void **state) {
    (void)state;
    Options options = options_default();
    expect_optimum(moore_and_bard(), &options, -22, 0);
    options.relax_follower = true;
    expect_optimum(moore_and_bard(), &options, -18, 0);
}

static void solve_by_default(void *model) {
    Options options = options_default();
    options.presolve = false; /* it would reduce these tiny models to ones that are taken */
    solve_with(model, &options);
}

static void expect_refusal(Model *model, const char *words) {
    Failure failure;
    assert_false(guarded(&failure, solve_by_default, model));
    assert_int_equal(failure.code, BLB_ERROR_UNSUPPORTED);
    assert_non_null(strstr(failure.message, words));
}

static void refuses_by_name(void **state) {
    (void)state;
    Model *model = moore_and_bard();
    PUSH(model->follower.body.products, (Product){Y, Y, 1});
    expect_refusal(model, "block of y has integer columns and also");
    model = two_integers(-2, 1);
    add_row(model, 3, -2, 0);
    expect_refusal(model, "unbounded leader column x,");
}

static void tells_whose_ray_it_is(void **state) {
    (void)state;
    Options options = options_default();
    for (int cost = -1; cost <= 1; cost++) {
        Model *model = two_integers(1, -1);
        model->columns.at[X].upper = 3;
        add_row(model, 3, -2, 0);
        terms_add(&model->follower.body.terms, Y, cost);
        if (cost)
            expect_optimum(model, &options, cost < 0 ? INFINITY : -2, cost);
        else
            assert_int_equal(solve_with(model, &options).status, BLB_STATUS_UNBOUNDED);
    }
}

/* The leader earns x y, where the follower buys up to three units while their price x is at most 4.5. */
static Model *priced_units(double weight, bool integer_price) {
    Model *model = two_integers(0, 0);
    model->columns.at[X].integer = integer_price;
    model->columns.at[X].upper = model->columns.at[Y].upper = 9;
    model_add_column(model, "z", 0, 9, BLB_FOLLOWER);
    add_row(model, 0, weight, 3 * weight);
    terms_add(&model->rows.at[0].body.terms, Z, 1);
    terms_add(&model->follower.body.terms, Y, -4.5);
    PUSH(model->follower.body.products, (Product){X, Y, 1});
    PUSH(model->leader.body.products, (Product){X, Y, -1});
    return model;
}

static void takes_the_leader_in_the_objective(void **state) {
    (void)state;
    Options options = options_default();
    expect_optimum(priced_units(2, true), &options, -12, 0);
    expect_optimum(priced_units(1, false), &options, -13.5, 0); /* totally unimodular */
    expect_optimum(priced_units(2, false), &options, -13.5, 0);
    Model *sliding = priced_units(2, false);
    terms_add(&sliding->rows.at[0].body.terms, X, 1);
    PUSH(sliding->follower.body.products, (Product){X, Z, 1});
    expect_refusal(sliding, "continuous leader column x,");
}

/* The follower must take a unit once x is beyond 0, and the leader would like x small. */
static void approaches_an_infimum(void **state) {
    (void)state;
    Options options = options_default();
    Model *model = two_integers(1, -1);
    model->columns.at[X].integer = false;
    terms_add(&model->follower.body.terms, Y, 1);
    add_row(model, 0.5, -1, 0);
    model->columns.at[Y].upper = 5;
    Result result = solve_with(model, &options);
    assert_int_equal(result.status, BLB_STATUS_OPTIMAL);
    assert_near(result.point.values[Y], 1, 0);
    assert_true(result.point.values[X] > 0 && result.point.values[X] <= 1e-6 && result.bound <= -1);
}

/* A buyer with a budget pays one price x for each unit of weight. The seller's best lies where two bundles tie. */
static void prices_match_their_breakpoints(void **state) {
    (void)state;
    enum { ITEMS = 4, BUNDLES = 1 << ITEMS, TOP = 6 };
    Options options = options_default();
    for (int seed = 0; seed < seed_count(100); seed++) {
        Random random = {(uint64_t)seed};
        Model *model = model_create();
        model_add_column(model, "x", 0, TOP, BLB_LEADER);
        int capacity = random_integer(&random, 3, 12),
            row = model_add_row(model, NULL, -INFINITY, capacity, BLB_FOLLOWER);
        double worth[BUNDLES] = {0}, weight[BUNDLES] = {0}, bulk[BUNDLES] = {0}, best = 0;
        for (int k = 0; k < ITEMS; k++) {
            int y = model_add_column(model, NULL, 0, 1, BLB_FOLLOWER),
                own[] = {random_integer(&random, 1, 20), random_integer(&random, 0, 4), random_integer(&random, 2, 7)};
            model->columns.at[y].integer = true;
            terms_add(&model->follower.body.terms, y, -own[0]);
            PUSH(model->follower.body.products, (Product){X, y, own[1]});
            PUSH(model->leader.body.products, (Product){X, y, -own[1]});
            terms_add(&model->rows.at[row].body.terms, y, own[2]);
            for (int b = 0; b < BUNDLES; b++) {
                worth[b] += (b >> k & 1) * own[0];
                weight[b] += (b >> k & 1) * own[1];
                bulk[b] += (b >> k & 1) * own[2];
            }
        }
        for (int b = 0; b < BUNDLES; b++) {
            double low = 0, high = bulk[b] <= capacity ? TOP : -1;
            for (int other = 0; other < BUNDLES; other++) {
                double more = weight[b] - weight[other], gain = worth[b] - worth[other];
                if (bulk[other] <= capacity) {
                    high = more > 0 ? fmin(high, gain / more) : more == 0 && gain < 0 ? -1 : high;
                    low = more < 0 ? fmax(low, gain / more) : low;
                }
            }
            best = low <= high ? fmin(best, -high * weight[b]) : best;
        }
        expect_optimum(model, &options, best, seed);
    }
}

/* A column that bounds fix at a jump, and ties whose slack a penalty would magnify. */
static void delicate_mixed_seeds_are_proven(void **state) {
    (void)state;
    static const long seeds[] = {7810, 11133, 21755, 33033, 33466, 35015};
    for (size_t k = 0; k < sizeof seeds / sizeof *seeds; k++) {
        SmallModel model = mixed_model(seeds[k]);
        blb_solver *solver = stated_model(&model);
        assert_string_equal(finding_name(try_model(&model, solver).finding), "right");
        blb_destroy(solver);
    }
}

static void mixed_magnitudes_match_the_exact_oracle(void **state) {
    (void)state;
    int count = seed_count(1000), unproven = 0;
    for (long seed = 0; seed < count; seed++) {
        SmallModel model = mixed_model(seed);
        blb_solver *solver = stated_model(&model);
        Trial trial = try_model(&model, solver);
        blb_destroy(solver);
        if (is_wrong(trial.finding))
            fail_msg("seed %ld, %s: %s", seed, finding_name(trial.finding), trial.account);
        unproven += trial.finding != FINDING_RIGHT;
    }
    assert_true(1000 * unproven <= count);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(general_integers_match_enumeration),
                                       TEST(mixed_blocks_match_enumeration),
                                       TEST(binary_leaders_match_enumeration),
                                       TEST(interdiction_matches_enumeration),
                                       TEST(networks_match_enumeration),
                                       TEST(the_game_settles_knapsacks_at_the_root),
                                       TEST(the_game_survives_further_rows),
                                       TEST(packings_match_enumeration),
                                       TEST(differs_from_its_relaxation),
                                       TEST(refuses_by_name),
                                       TEST(delicate_mixed_seeds_are_proven),
                                       TEST(approaches_an_infimum),
                                       TEST(prices_match_their_breakpoints),
                                       TEST(mixed_magnitudes_match_the_exact_oracle),
                                       TEST(tells_whose_ray_it_is),
                                       TEST(takes_the_leader_in_the_objective)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
