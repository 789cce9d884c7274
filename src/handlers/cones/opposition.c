/* Branching on the complementarity of two cones: first on the three cases, then on the direction. */
#include "handlers/cones/lifted.h"

static const double NARROWEST = 4e-9;
/* An infinite range of a head is cut at ever larger values, up to this one. */
static const double FARTHEST_SPLIT = 1e5;

/* What a cone's own point says that u_i is. Its head must be positive. */
static double direction_of(const LiftedPair *pair, int side, const double *values, int i) {
    const LiftedCone *cone = pair->cone[side];
    return (side == PRIMAL ? 1 : -1) * values[cone->tail.at[i]] / values[cone->head];
}

/* How far a point is inside its cone, as a share of its head. */
static double depth_of(const LiftedCone *cone, const double *values) {
    return larger(0, 1 - tail_norm(cone, values) / values[cone->head]);
}

double pair_violation(const LiftedPair *pair, const double *values, double tolerance) {
    double primal = values[pair->cone[PRIMAL]->head], dual = values[pair->cone[DUAL]->head], apart = 0;
    double noise = tolerance / smaller(1, smaller(primal, dual));
    if (primal <= tolerance || dual <= tolerance)
        return 0;
    for (int i = 0; i < pair->cone[PRIMAL]->tail.count; i++)
        apart += pow(direction_of(pair, PRIMAL, values, i) - direction_of(pair, DUAL, values, i), 2);
    double depth = depth_of(pair->cone[PRIMAL], values) + depth_of(pair->cone[DUAL], values);
    return primal * dual * ((apart > noise * noise ? apart / 2 : 0) + (depth > noise ? depth : 0));
}

/* The other cone is at its apex, or this one is on its boundary. */
static bool propose_case(const LiftedPair *pair, Search *search, const double *values, double tolerance) {
    for (int side = PRIMAL; side <= DUAL; side++) {
        if (search_lower(search)[pair->on_boundary[side]] > 0 || depth_of(pair->cone[side], values) <= tolerance)
            continue;
        Literal apex = at_most(pair->cone[!side]->head, 0), boundary = at_least(pair->on_boundary[side], 1);
        search_add_candidate(
            search, (Candidate){BLB_CANDIDATE_SPATIAL, {apex, boundary}, pair_violation(pair, values, tolerance), -1});
        return true;
    }
    return false;
}

/* The head of a cone that is opened, where a narrow box of directions is no use; or -1. */
static int runaway_head(const LiftedPair *pair, const Search *search) {
    for (int side = PRIMAL; side <= DUAL; side++)
        if (needs_opening(pair->cone[side], search))
            return pair->cone[side]->head;
    return -1;
}

/* The coordinate in which the two cones disagree most, or in which the secants are most wrong. */
static bool propose_direction(const LiftedPair *pair, Search *search, const double *values, double tolerance) {
    const double *lower = search_lower(search) + pair->direction, *upper = search_upper(search) + pair->direction;
    double best_score = 0, at = 0;
    int best = -1;
    for (int i = 0; i < pair->cone[PRIMAL]->tail.count; i++) {
        double p = smaller(upper[i], larger(lower[i], direction_of(pair, PRIMAL, values, i)));
        double d = smaller(upper[i], larger(lower[i], direction_of(pair, DUAL, values, i)));
        double score = (p - d) * (p - d) + (p - lower[i]) * (upper[i] - p) + (d - lower[i]) * (upper[i] - d);
        if (score > best_score && upper[i] - lower[i] > NARROWEST) {
            best = i;
            best_score = score;
            at = 0.35 * (p + d) + 0.15 * (lower[i] + upper[i]);
        }
    }
    int column = best < 0 ? -1 : pair->direction + best, head = runaway_head(pair, search);
    if (head >= 0 && search_lower(search)[head] < FARTHEST_SPLIT &&
        (best < 0 || upper[best] - lower[best] < 10 * DIRECTION_MARGIN)) {
        column = head;
        at = smaller(FARTHEST_SPLIT, 10 * larger(1, values[head]));
    }
    if (column >= 0)
        search_add_candidate(search, (Candidate){BLB_CANDIDATE_SPATIAL,
                                                 {at_most(column, at), at_least(column, at)},
                                                 pair_violation(pair, values, tolerance),
                                                 -1});
    return column >= 0;
}

/* One candidate, for the most violated pair that has one; a case goes before any direction. Probing them misleads,
 * since a split pays only some levels further down. */
void propose_branch(const Cones *cones, Search *search, const double *values, double tolerance, bool last_resort) {
    double *violations = NEW(double, cones->pairs.count);
    bool proposed = false;
    for (int by_case = 1; by_case >= 0 && !proposed; by_case--) {
        for (int k = 0; k < cones->pairs.count; k++)
            if (by_case || last_resort || !cones->pairs.at[k].last_resort)
                violations[k] = pair_violation(&cones->pairs.at[k], values, tolerance);
        while (!proposed && dense_largest(violations, cones->pairs.count) > 0) {
            int best = 0;
            for (int k = 1; k < cones->pairs.count; k++)
                best = violations[k] > violations[best] ? k : best;
            violations[best] = 0;
            proposed = (by_case ? propose_case : propose_direction)(&cones->pairs.at[best], search, values, tolerance);
        }
    }
    release(violations);
}
