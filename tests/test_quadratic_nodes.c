/* Nodes as quadratic programs, held to interior-point solves of every choice of the pairs' sides. */
#include "base/random.h"
#include "conic/convex.h"
#include "kkt/kkt.h"
#include "support/solves.h"
#include <string.h>

enum { LEADERS = 2, FEW_COLUMNS = 5, MANY_COLUMNS = 40, ROWS = 2 };

/* Small whole numbers make ties and singular forms common. Each column has a unit of its own. */
static Terms random_terms(Random *random, const Doubles *units) {
    Terms terms = {0};
    for (int j = 0; j < units->count; j++)
        terms_add(&terms, j, units->at[j] * random_integer(random, -2, 2));
    terms_merge(&terms);
    return terms;
}

static void add_squares(Random *random, const Doubles *units, int count, Expression *body) {
    for (int k = 0; k < count; k++) {
        Terms terms = random_terms(random, units);
        FOR_EACH (first, terms)
            FOR_EACH (second, terms)
                PUSH(body->products, (Product){first->index, second->index, first->value * second->value});
        terms_add_scaled(&body->terms, &terms, random_integer(random, -6, 6));
    }
}

static Model *random_model(int seed, int columns, bool scaled) {
    Random random = {(uint64_t)seed};
    Model *model = model_create();
    Doubles units = {0};
    for (int j = 0; j < columns; j++) {
        double unit = ldexp(1, scaled * random_integer(&random, -10, 10));
        PUSH(units, unit);
        model_add_column(model, NULL, j < LEADERS ? -3 / unit : 0, j < LEADERS ? 3 / unit : INFINITY,
                         j < LEADERS ? BLB_LEADER : BLB_FOLLOWER);
    }
    int least = columns - FEW_COLUMNS + 1;
    add_squares(&random, &units, random_integer(&random, least, columns), &model->leader.body);
    add_squares(&random, &units, random_integer(&random, least, least + 2), &model->follower.body);
    for (int i = 0; i <= ROWS; i++) {
        model_add_row(model, NULL, -INFINITY, random_integer(&random, 0, 4), i < ROWS ? BLB_FOLLOWER : BLB_LEADER);
        model->rows.at[i].body.terms = random_terms(&random, &units);
    }
    model_merge(model);
    return model;
}

/* NAN if a solve is not accurate. */
static double least_over_sides(const Mpec *mpec, const Context *context) {
    double least = INFINITY;
    for (unsigned sides = 0; sides < 1U << mpec->pairs.count; sides++) {
        Mpec piece = *mpec;
        piece.columns.at = COPY(MpecColumn, mpec->columns.at, mpec->columns.count);
        piece.rows.at = COPY(MpecRow, mpec->rows.at, mpec->rows.count);
        for (int p = 0; p < mpec->pairs.count; p++)
            mpec_impose(&piece, mpec->pairs.at[p].side[sides >> p & 1]);
        ConvexProblem problem = {.products = mpec->objective.products};
        FOR_EACH (column, piece.columns)
            convex_add_column(&problem, column->lower, column->upper, 0);
        FOR_EACH (term, mpec->objective.terms)
            problem.columns.at[term->index].cost = term->value;
        FOR_EACH (row, piece.rows)
            convex_add_row(&problem, &row->body.terms, row->lower, row->upper);
        const ConvexSolution *solution = convex_solve(convex_create(&problem, context));
        if (solution->status != CONVEX_OPTIMAL && solution->status != CONVEX_INFEASIBLE)
            return NAN;
        least = solution->status == CONVEX_OPTIMAL ? fmin(least, solution->objective) : least;
    }
    return least;
}

static int compared, without_lp;

static void check_optimum(int seed) {
    Context context = context_in_mode("auto");
    context.options.linking_search = context.options.heuristics = false;
    double expected = least_over_sides(&kkt_build(random_model(seed, FEW_COLUMNS, false))->mpec, &context);
    if (isnan(expected))
        return;
    Model *model = random_model(seed, FEW_COLUMNS, seed % 2);
    Result result = solve_in(model, &context);
    expect_proven(model, &result, expected, "quadratic nodes", seed);
    compared++;
    FOR_EACH (statistic, result.statistics)
        without_lp += !strcmp(statistic->name, "lp_iterations") && statistic->value == 0 && result.nodes > 1;
}

static void the_optimum_is_the_best_of_all_pieces(void **state) {
    (void)state;
    for_each_seed(200, check_optimum);
    assert_true(compared >= 0.9 * seed_count(200));
    assert_true(without_lp >= compared / 10);
}

static long deep_nodes;

/* Boxes neither go back to ancestors nor stop at a dual bound. */
static void check_deep_tree(int seed) {
    Context context = context_in_mode("auto");
    Model *model = random_model(seed, MANY_COLUMNS, seed % 2);
    context.options.quadratic_nodes = false;
    Result by_boxes = solve_in(model, &context);
    assert_int_equal(by_boxes.status, by_boxes.has_point ? BLB_STATUS_OPTIMAL : BLB_STATUS_INFEASIBLE);
    if (!by_boxes.has_point)
        return;
    context.options.quadratic_nodes = true;
    context.options.linking_search = context.options.heuristics = false;
    Result result = solve_in(model, &context);
    expect_proven(model, &result, by_boxes.point.objective, "deep quadratic nodes", seed);
    deep_nodes += result.nodes;
}

static void deep_trees_agree_with_boxes(void **state) {
    (void)state;
    for_each_seed(8, check_deep_tree);
    assert_true(deep_nodes > 100 * seed_count(8));
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(the_optimum_is_the_best_of_all_pieces), TEST(deep_trees_agree_with_boxes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
