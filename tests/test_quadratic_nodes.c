/* Nodes as quadratic programs, held to interior-point solves of every choice of the pairs' sides. */
#include "base/random.h"
#include "conic/convex.h"
#include "kkt/kkt.h"
#include "support/solves.h"
#include <string.h>

enum { LEADERS = 2, COLUMNS = 5, ROWS = 2 };

/* Small whole numbers make ties and singular forms common. Each column has a unit of its own. */
static Terms random_terms(Random *random, const double *unit) {
    Terms terms = {0};
    for (int j = 0; j < COLUMNS; j++)
        terms_add(&terms, j, unit[j] * random_integer(random, -2, 2));
    terms_merge(&terms);
    return terms;
}

static void add_squares(Random *random, const double *unit, int count, Expression *body) {
    for (int k = 0; k < count; k++) {
        Terms terms = random_terms(random, unit);
        FOR_EACH (first, terms)
            FOR_EACH (second, terms)
                PUSH(body->products, (Product){first->index, second->index, first->value * second->value});
        terms_add_scaled(&body->terms, &terms, random_integer(random, -6, 6));
    }
}

static Model *random_model(int seed, bool scaled) {
    Random random = {(uint64_t)seed};
    Model *model = model_create();
    double unit[COLUMNS];
    for (int j = 0; j < COLUMNS; j++) {
        unit[j] = ldexp(1, scaled * random_integer(&random, -10, 10));
        model_add_column(model, NULL, j < LEADERS ? -3 / unit[j] : 0, j < LEADERS ? 3 / unit[j] : INFINITY,
                         j < LEADERS ? BLB_LEADER : BLB_FOLLOWER);
    }
    add_squares(&random, unit, random_integer(&random, 1, COLUMNS), &model->leader.body);
    add_squares(&random, unit, random_integer(&random, 1, 3), &model->follower.body);
    for (int i = 0; i <= ROWS; i++) {
        model_add_row(model, NULL, -INFINITY, random_integer(&random, 0, 4), i < ROWS ? BLB_FOLLOWER : BLB_LEADER);
        model->rows.at[i].body.terms = random_terms(&random, unit);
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
    double expected = least_over_sides(&kkt_build(random_model(seed, false))->mpec, &context);
    if (isnan(expected))
        return;
    Model *model = random_model(seed, seed % 2);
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

int main(void) {
    const struct CMUnitTest tests[] = {TEST(the_optimum_is_the_best_of_all_pieces)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
