/* Techniques that wait until a search has proved slow. Here a handler pretends that it has. */
#include "bnb/subsearch.h"
#include "follower/follower.h"
#include "handlers/integer_leaders/integer_leader_handler.h"
#include "heuristics/neighbourhoods.h"
#include "support/lattice_models.h"
#include "support/solves.h"
#include <string.h>

typedef struct {
    const Model *model;
    Follower *follower;
    Point last;
    double *best;
    double start; /* the value of the first point */
} Referee;

static double evaluate(void *state, const double *columns) {
    Referee *referee = state;
    bool feasible = follower_complete(referee->follower, columns, &referee->last) == VERDICT_FEASIBLE;
    return feasible ? referee->model->leader.sense * referee->last.objective : INFINITY;
}

static void keep(void *state) {
    Referee *referee = state;
    referee->best = COPY(double, referee->last.values, referee->model->columns.count);
}

static void recall(void *state, double *columns) {
    const Referee *referee = state;
    if (referee->best)
        memcpy(columns, referee->best, (size_t)referee->model->columns.count * sizeof(double));
}

/* Starts from the leader's lower bounds, which is rarely good. */
static void pretend(void *state, Search *search) {
    search_offer(search, search_global_lower(search), 'T');
    ((Referee *)state)->start = search_incumbent(search);
    search_add_work(search, 1e8);
}

/* Only the root is solved, so what the result gains over the start is the technique's doing. */
static SubsearchResult solve_root(const Model *model, bool neighbourhoods, double *start) {
    Context context = context_in_mode("auto");
    Kkt *kkt = kkt_build(model);
    Referee referee = {model, follower_create(model, &context), point_create(model), NULL, INFINITY};
    Handlers handlers = {0};
    PUSH(handlers, (Handler){.name = "pretence", .shared = &referee, .improve = pretend});
    if (neighbourhoods)
        PUSH(handlers, neighbourhood_heuristic(&(Handlers){0}));
    else
        attach_integer_leader(kkt, &handlers);
    Goal goal = goal_optimum();
    goal.nodes = 1;
    Judge judge = {&referee, .evaluate = evaluate, .keep = keep, .recall = recall};
    SubsearchResult result = subsearch_solve(
        subsearch_create((SubsearchRequest){&kkt->mpec, &context, handlers, .judge = judge}), goal, NULL);
    *start = referee.start;
    return result;
}

static Model *integer_leader_model(int seed) {
    Random random = {(uint64_t)seed};
    return lattice_model(&random, LATTICE_CONTINUOUS);
}

static int counted, gained;

static void check_enumeration(int seed) {
    Model *model = integer_leader_model(seed);
    double start = INFINITY, expected = lattice_optimum(model);
    Random random = {(uint64_t)seed};
    SubsearchResult result = solve_root(seed % 2 ? lattice_rescaled(&random, model) : model, false, &start);
    assert_true(result.bound <= expected + 1e-6 * fmax(1, fabs(expected)));
    if (isinf(start))
        return;
    counted++;
    gained += result.status == BLB_STATUS_OPTIMAL;
    if (result.status == BLB_STATUS_OPTIMAL)
        assert_near(result.value, expected, 1e-6 * fmax(1, fabs(expected)));
}

static void enumeration_proves_the_optimum_at_the_root(void **state) {
    (void)state;
    counted = gained = 0;
    for_each_seed(200, check_enumeration);
    assert_true(counted >= seed_count(200) / 4 && gained >= 0.9 * counted);
}

static void check_neighbourhoods(int seed) {
    Model *model = integer_leader_model(seed);
    double start = INFINITY, expected = lattice_optimum(model), slack = 1e-4 * fmax(1, fabs(expected));
    SubsearchResult result = solve_root(model, true, &start);
    assert_true(result.bound <= expected + slack);
    if (isinf(start) || start <= expected + slack)
        return;
    counted++;
    gained += result.value <= expected + slack;
}

static void neighbourhoods_lead_to_the_optimum(void **state) {
    (void)state;
    counted = gained = 0;
    for_each_seed(200, check_neighbourhoods);
    assert_true(counted >= seed_count(200) / 25 && gained >= 0.9 * counted);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(enumeration_proves_the_optimum_at_the_root),
                                       TEST(neighbourhoods_lead_to_the_optimum)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
