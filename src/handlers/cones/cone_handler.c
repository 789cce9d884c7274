/* The callbacks of the cone handler. */
#include "handlers/cones/lifted.h"

/* Relative violations: of a cone while there is something to branch on, and of complementarity. */
static const double WORTH_SEPARATING = 1e-2, WORTH_OFFERING = 1e-2;

static void *open_worker(void *shared, Search *search) {
    ConeWorker *worker = NEW(ConeWorker, 1);
    (void)search;
    *worker = (ConeWorker){.cones = shared, .visited_node = -1, .marks = {INFINITY, INFINITY}};
    return worker;
}

static void propagate(void *state, Search *search) {
    const ConeWorker *worker = state;
    FOR_EACH (cone, worker->cones->cones)
        propagate_cone(cone, search);
    FOR_EACH (pair, worker->cones->pairs)
        propagate_pair(pair, search);
}

static void relax(void *state, Search *search) {
    ConeWorker *worker = state;
    FOR_EACH (pair, worker->cones->pairs)
        write_direction_rows(pair, search, &worker->terms);
}

/* As a share of what s'z could be. */
static double relative_violation(const Cones *cones, const double *values) {
    double size = 0, violation = 0;
    FOR_EACH (pair, cones->pairs) {
        size += pair_size(pair, values);
        violation += pair_violation(pair, values, USUAL_TOLERANCE);
    }
    return violation > 0 ? violation / size : 0;
}

static void separate(void *state, Search *search) { cut_cones(state, search, search_values(search), WORTH_SEPARATING); }

/* The linear pairs go first: they decide far more, and the directions follow from them. The cones are held about as
 * well as their complementarity. */
static void propose(void *state, Search *search) {
    ConeWorker *worker = state;
    const double *values = search_values(search);
    double violation = search_candidate_count(search) > 0 ? 0 : relative_violation(worker->cones, values);
    if (violation == 0 || cut_cones(worker, search, values, smaller(5 * WORTH_SEPARATING, violation / 2)))
        return;
    if (!search_depth(search)) /* the tightening lives on the cutoff, and the point has moved far since the first */
        search_offer(search, values, 'c');
    if (search_bound(search) >= search_cutoff(search) || tighten_pairs_by_lp(worker, search))
        return;
    if (violation < WORTH_OFFERING)
        search_offer(search, values, 'c');
    if (search_bound(search) < search_cutoff(search))
        propose_branch(worker->cones, search, values, USUAL_TOLERANCE, false);
}

static void enforce(void *state, Search *search) {
    ConeWorker *worker = state;
    if (relative_violation(worker->cones, search_values(search)) == 0)
        cut_cones(worker, search, search_values(search), 0);
}

static void split(void *state, Search *search) {
    const ConeWorker *worker = state;
    propose_branch(worker->cones, search, search_values(search), STRICT_TOLERANCE, true);
}

Handler cones_handler(Cones *cones) {
    Handler handler = {.name = "cones",
                       .shared = cones,
                       .open = open_worker,
                       .propagate = propagate,
                       .relax = relax,
                       .separate = separate,
                       .propose = propose,
                       .enforce = enforce,
                       .split = split,
                       .follow_ray = follow_cones};
    FOR_EACH (cone, cones->cones) {
        PUSH(handler.columns, cone->head);
        FOR_EACH (column, cone->tail)
            PUSH(handler.columns, *column);
    }
    FOR_EACH (pair, cones->pairs)
        for (int i = 0; i < pair->cone[PRIMAL]->tail.count; i++)
            PUSH(handler.columns, pair->direction + i);
    return handler;
}
