/* The callbacks of the cone plug-in. */
#include "cones/lifted.h"

static const double RAY_TOLERANCE = 1e-5;
/* Relative violations: of a cone while there is something to branch on, and of complementarity. */
static const double WORTH_SEPARATING = 1e-2, WORTH_OFFERING = 1e-2;

static void *open_worker(void *shared, Search *search) {
    ConeWorker *worker = NEW(ConeWorker, 1);
    *worker =
        (ConeWorker){.cones = shared, .vector = NEW(double, search_mpec(search)->columns.count), .visited_node = -1};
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

static double total_violation(const Cones *cones, const double *values) {
    double sum = 0;
    FOR_EACH (pair, cones->pairs)
        sum += pair_violation(pair, values);
    return sum;
}

/* The LP may hold a cut to be satisfied that is violated by a hair; then its point stays, and more cuts are no use. */
static bool point_has_moved(ConeWorker *worker, const Search *search, const double *values) {
    double mark = (double)search_node_count(search);
    FOR_EACH (cone, worker->cones->cones)
        mark += values[cone->head] + 0.7 * tail_norm(cone, values);
    bool moved = !(fabs(mark - worker->mark) <= 1e-12 * fabs(mark));
    worker->mark = mark;
    return moved;
}

static void separate(void *state, Search *search) {
    const ConeWorker *worker = state;
    cut_cones(worker->cones, search, search_values(search), WORTH_SEPARATING);
}

/* The violation as a share of what s'z could be. */
static double relative_violation(const Cones *cones, const double *values) {
    double size = 0, violation = total_violation(cones, values);
    FOR_EACH (pair, cones->pairs)
        size += fabs(values[pair->cone[PRIMAL]->head] * values[pair->cone[DUAL]->head]);
    return violation > 0 ? violation / size : 0;
}

/* One candidate, for the most violated pair that has one; a case goes before any direction. Probing them misleads,
 * since a split pays only some levels further down. */
static void propose_branch(const Cones *cones, Search *search, const double *values, bool last_resort) {
    for (int by_case = 1; by_case >= 0; by_case--) {
        for (double above = INFINITY; above > 0;) {
            const LiftedPair *best = NULL;
            double most = 0;
            FOR_EACH (pair, cones->pairs) {
                double violation = pair_violation(pair, values);
                if (violation > most && violation < above && (by_case || last_resort || !pair->last_resort)) {
                    best = pair;
                    most = violation;
                }
            }
            if (best && (by_case ? propose_case : propose_direction)(best, search, values))
                return;
            above = most;
        }
    }
}

/* The linear pairs go first: they decide far more, and the directions follow from them. */
static void propose(void *state, Search *search) {
    ConeWorker *worker = state;
    const double *values = search_values(search);
    double violation = relative_violation(worker->cones, values);
    if (search_candidate_count(search) > 0 || violation == 0)
        return;
    if (point_has_moved(worker, search, values) &&
        cut_cones(worker->cones, search, values, smaller(5 * WORTH_SEPARATING, 0.5 * violation)))
        return;
    if (tighten_pairs_by_lp(worker, search))
        return;
    if (violation < WORTH_OFFERING)
        search_offer(search, values, 'c');
    if (search_bound(search) < search_cutoff(search))
        propose_branch(worker->cones, search, values, false);
}

static void enforce(void *state, Search *search) {
    ConeWorker *worker = state;
    const double *values = search_values(search);
    if (total_violation(worker->cones, values) == 0 && point_has_moved(worker, search, values))
        cut_cones(worker->cones, search, values, 0);
}

static void split(void *state, Search *search) {
    const ConeWorker *worker = state;
    propose_branch(worker->cones, search, search_values(search), true);
}

/* By how much the ray misses the cone, as a share of the squares of its members as stated. */
static double ray_excess(const Cone *cone, const double *ray) {
    int heads = cone->kind == BLB_CONE_RQUAD ? 2 : 1;
    double squares = 0, room = heads * ray[cone->members.at[0]] * ray[cone->members.at[heads - 1]];
    for (int i = heads; i < cone->members.count; i++)
        squares += pow(ray[cone->members.at[i]], 2);
    return squares > 1e-24 ? 1 - room / squares : 0;
}

/* An extreme ray of the cuts lies just outside a cone. Moving it in may cost the root of that, so its descent must be
 * steeper. */
static bool ray_is_inside(const Cones *cones, const Search *search, const double *ray) {
    const Terms *costs = &search_mpec(search)->objective.terms;
    double excess = 0, cost = 0;
    FOR_EACH (cone, cones->cones)
        excess = larger(excess, ray_excess(&cone->stated, ray));
    FOR_EACH (term, *costs)
        cost = larger(cost, ray[term->index] != 0 ? fabs(term->value) : 0);
    return excess < 1e-14 || (excess < RAY_TOLERANCE && -terms_dot(costs, ray) > 3 * sqrt(excess) * cost);
}

/* s'z is a polynomial along the ray with no negative coefficient, so it is zero if it is a long step on. */
static bool follow_ray(void *state, Search *search, const double *ray) {
    ConeWorker *worker = state;
    const double *values = search_values(search);
    int count = search_mpec(search)->columns.count;
    dense_copy(worker->vector, values, count);
    dense_add(worker->vector, 1 + dense_largest(values, count), ray, count);
    double violation = relative_violation(worker->cones, worker->vector), share = smaller(WORTH_SEPARATING, violation / 2);
    if (point_has_moved(worker, search, worker->vector) &&
        (cut_cones(worker->cones, search, ray, share) || cut_cones(worker->cones, search, values, share)))
        return false;
    propose_branch(worker->cones, search, worker->vector, true);
    return violation == 0 && ray_is_inside(worker->cones, search, ray);
}

Plugin cones_plugin(Cones *cones) {
    Plugin plugin = {.name = "cones",
                     .shared = cones,
                     .open = open_worker,
                     .propagate = propagate,
                     .relax = relax,
                     .separate = separate,
                     .propose = propose,
                     .enforce = enforce,
                     .split = split,
                     .follow_ray = follow_ray};
    FOR_EACH (cone, cones->cones) {
        PUSH(plugin.columns, cone->head);
        FOR_EACH (column, cone->tail)
            PUSH(plugin.columns, *column);
    }
    FOR_EACH (pair, cones->pairs)
        for (int i = 0; i < pair->cone[PRIMAL]->tail.count; i++)
            PUSH(plugin.columns, pair->direction + i);
    return plugin;
}
