/* Bounds on the heads and directions of violated pairs, from the node's LP and the cutoff. Each bound narrows the rows
 * from which the next is found, so near an optimum the box contracts as in Newton's method. */
#include "conic/lifted.h"

static const double FREE_WORK = 2e7, SHARE_OF_WORK = 0.5;

typedef struct {
    int column;
    Interval seen; /* in the LP points so far: no bound can pass it */
} Target;
typedef ARRAY(Target) Targets;

/* The long direction of a last resort is worth its LPs only when the two cones nearly agree already. */
static bool is_ripe(const LiftedPair *pair, const double *values) {
    double violation = pair_violation(pair, values);
    double size = values[pair->cone[PRIMAL]->head] * values[pair->cone[DUAL]->head];
    return violation > 0 && (!pair->last_resort || violation < 1e-3 * size);
}

/* Within a trial: brings the rows of the ripe pairs in. */
static Targets list_targets(const Cones *cones, Search *search) {
    const double *values = search_values(search);
    Targets targets = {0};
    FOR_EACH (pair, cones->pairs) {
        if (!is_ripe(pair, values))
            continue;
        search_tighten(search, at_least(pair->engaged, 1));
        for (int k = -2; k < pair->cone[PRIMAL]->tail.count; k++) {
            int column = k < 0 ? pair->cone[-1 - k]->head : pair->direction + k;
            double value =
                k < 0 ? values[column] : values[pair->cone[PRIMAL]->tail.at[k]] / values[pair->cone[PRIMAL]->head];
            PUSH(targets, (Target){column, {value, value}});
        }
    }
    return targets;
}

static bool is_promising(const Search *search, const Target *target, bool upper) {
    double lower = search_lower(search)[target->column], top = search_upper(search)[target->column];
    double room = upper ? top - target->seen.upper : target->seen.lower - lower;
    return isinf(room) || (room > 1e-6 && room > 0.1 * smaller(top - lower, 10 * (1 + target->seen.upper)));
}

/* Within a trial. False if the node is empty. */
static bool find_bound(Search *search, Targets *targets, int column, bool upper, Literals *found) {
    Term term = {column, upper ? -1 : 1};
    double least = search_minimise(search, &(Terms){&term, 1, 1});
    if (!isfinite(least))
        return least < 0;
    const double *values = search_values(search);
    FOR_EACH (target, *targets)
        target->seen = (Interval){smaller(target->seen.lower, values[target->column]),
                                  larger(target->seen.upper, values[target->column])};
    PUSH(*found, (Literal){column, upper, term.value * least});
    return search_tighten(search, found->at[found->count - 1]);
}

bool tighten_pairs_by_lp(ConeWorker *worker, Search *search) {
    double since = search_work(search);
    if (worker->tightening_work > FREE_WORK + SHARE_OF_WORK * since)
        return false;
    Literals found = {0};
    bool alive = true;
    search_begin_trial(search);
    Targets targets = list_targets(worker->cones, search);
    for (int upper = 0; upper < 2; upper++)
        FOR_EACH (target, targets)
            if (alive && is_promising(search, target, upper) && !context_should_stop(search_context(search)))
                alive = find_bound(search, &targets, target->column, upper, &found);
    search_end_trial(search);
    worker->tightening_work += search_work(search) - since;
    if (!alive)
        search_prune(search);
    bool moved = !alive;
    FOR_EACH (bound, found) {
        moved |= literal_excess(*bound, (bound->at_most ? search_upper : search_lower)(search)[bound->variable]) > 0;
        search_tighten(search, *bound);
    }
    RELEASE(targets);
    RELEASE(found);
    return moved;
}
