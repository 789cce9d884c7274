#include "handlers/integer_followers/linking_cases.h"

#include "base/release_all.h"
#include "bnb/cases.h"
#include "follower/responses.h"
#include "handlers/integer_followers/model_milp.h"

typedef struct {
    const IntegerBlock *block;
    Completion *completion;
    Search *search;
    ModelMilp *whole;                 /* with the follower's objective as its last row */
    double *lower, *upper, *decision; /* by column, for the linking ones */
    double *leaning;                  /* likewise: positive if a 1 leaves the follower more room than a 0 */
    double *answer;                   /* by position */
} Walk;

bool linking_cases_apply(const Kkt *kkt, const IntegerBlock *block) {
    return model_is_milp(kkt->model) && !kkt->mpec.pairs.count && kkt->blocks.count == 1 && block->linear &&
           block->binary;
}

static void find_leanings(Walk *walk) {
    FOR_EACH (row, walk->block->rows)
        FOR_EACH (term, row->linking)
            walk->leaning[term->index] += (isfinite(row->lower) - isfinite(row->upper)) * (term->value > 0 ? 1 : -1);
}

static void enter_case(Walk *walk, const Literals *assumed) {
    FOR_EACH (j, walk->block->linking) {
        walk->lower[*j] = search_global_lower(walk->search)[*j];
        walk->upper[*j] = search_global_upper(walk->search)[*j];
    }
    FOR_EACH (literal, *assumed)
        walk->lower[literal->variable] = walk->upper[literal->variable] = literal->value;
    FOR_EACH (j, walk->block->linking) {
        walk->whole->problem.columns.at[*j].lower = walk->lower[*j];
        walk->whole->problem.columns.at[*j].upper = walk->upper[*j];
        walk->decision[*j] = walk->leaning[*j] > 0 ? walk->upper[*j] : walk->lower[*j];
    }
}

static int first_open(const Walk *walk) {
    FOR_EACH (j, walk->block->linking)
        if (walk->lower[*j] < walk->upper[*j])
            return *j;
    return -1;
}

/* An open column that can make the answer infeasible, or -1. */
static int find_threat(const Walk *walk) {
    FOR_EACH (row, walk->block->rows) {
        Interval range = terms_range(&row->linking, walk->lower, walk->upper);
        double used = terms_dot(&row->own, walk->answer), noise = 1e-9 * terms_largest(&row->linking);
        if (used + range.lower >= row->lower - noise && used + range.upper <= row->upper + noise)
            continue;
        FOR_EACH (term, row->linking)
            if (walk->lower[term->index] < walk->upper[term->index])
                return term->index;
    }
    return -1;
}

static MilpResult solve_capped(Walk *walk, double cap, long nodes) {
    walk->whole->problem.rows.at[walk->block->model->rows.count].upper = cap + 1e-10 * fmax(1, fabs(cap));
    return model_milp_solve(walk->whole, walk->search, nodes, INFINITY);
}

/* With no column to split on, the bound stands. */
static double split_on(const Walk *walk, int column, Literals *split, double bound) {
    for (int k = 0; k < 2 && column >= 0; k++)
        PUSH(*split, at_most(column, k ? 1 - walk->decision[column] : walk->decision[column]));
    return bound;
}

static double examine(void *user, const Literals *assumed, Literals *split) {
    Walk *walk = user;
    enter_case(walk, assumed);
    if (solve_capped(walk, INFINITY, 1).status == LP_INFEASIBLE)
        return INFINITY;
    Responses *responses = follower_responses(walk->completion->follower);
    LpStatus status = responses_solve_block(responses, walk->block->index, walk->decision, false);
    if (status != LP_OPTIMAL)
        return status == LP_INFEASIBLE ? split_on(walk, first_open(walk), split, INFINITY) : -INFINITY;
    for (int k = 0; k < walk->block->columns.count; k++)
        walk->answer[k] = responses->answer.values[walk->block->columns.at[k]];
    int threat = find_threat(walk);
    if (threat >= 0)
        return split_on(walk, threat, split, -INFINITY);
    MilpResult best = solve_capped(walk, block_cost(walk->block, walk->answer), LONG_MAX);
    if (best.status != LP_OPTIMAL)
        return best.status == LP_INFEASIBLE ? INFINITY : -INFINITY;
    completion_offer(walk->completion, best.values, walk->search);
    bool reached = search_incumbent(walk->search) <= best.objective + 1e-7 * fmax(1, fabs(best.objective));
    return split_on(walk, reached ? -1 : first_open(walk), split, best.objective);
}

double linking_cases_run(const IntegerBlock *block, Completion *completion, Search *search) {
    int count = block->model->columns.count;
    Walk walk = {block,
                 completion,
                 search,
                 .lower = NEW(double, count),
                 .upper = NEW(double, count),
                 .decision = NEW(double, count),
                 .leaning = NEW(double, count),
                 .answer = NEW(double, block->columns.count)};
    walk.whole = model_milp_create(block->model, &block->objective.terms, search_context(search));
    find_leanings(&walk);
    double bound = least_over_cases((Cases){examine, &walk, block->linking.count}, search_context(search));
    model_milp_destroy(walk.whole);
    RELEASE_ALL(walk.lower, walk.upper, walk.decision, walk.leaning, walk.answer);
    return fmin(bound, search_incumbent(search));
}
