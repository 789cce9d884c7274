/* Branching on the complementarity of two cones: first on the three cases, then on the direction. */
#include "cones/lifted.h"

static const double TOLERANCE = 2e-7, NARROWEST = 1e-8;
/* An infinite range of a multiplier's head is cut at ever larger values, up to this one. */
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

double pair_violation(const LiftedPair *pair, const double *values) {
    double primal = values[pair->cone[PRIMAL]->head], dual = values[pair->cone[DUAL]->head], apart = 0;
    double noise = TOLERANCE / smaller(1, smaller(primal, dual));
    if (primal <= TOLERANCE || dual <= TOLERANCE)
        return 0;
    for (int i = 0; i < pair->cone[PRIMAL]->tail.count; i++)
        apart += pow(direction_of(pair, PRIMAL, values, i) - direction_of(pair, DUAL, values, i), 2);
    double depth = depth_of(pair->cone[PRIMAL], values) + depth_of(pair->cone[DUAL], values);
    return primal * dual * ((apart > noise * noise ? apart / 2 : 0) + (depth > noise ? depth : 0));
}

/* The other cone is at its apex, or this one is on its boundary. */
bool propose_case(const LiftedPair *pair, Search *search, const double *values) {
    for (int side = PRIMAL; side <= DUAL; side++) {
        if (search_lower(search)[pair->on_boundary[side]] > 0 || depth_of(pair->cone[side], values) <= TOLERANCE)
            continue;
        Literal apex = at_most(pair->cone[!side]->head, 0), boundary = at_least(pair->on_boundary[side], 1);
        search_add_candidate(search,
                             (Candidate){BLB_CANDIDATE_SPATIAL, {apex, boundary}, pair_violation(pair, values), -1});
        return true;
    }
    return false;
}

/* The coordinate in which the two cones disagree most, or in which the secants are most wrong. */
bool propose_direction(const LiftedPair *pair, Search *search, const double *values) {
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
    const LiftedCone *dual = pair->cone[DUAL];
    int column = best < 0 ? -1 : pair->direction + best;
    if (needs_opening(dual, search_upper(search)) && (best < 0 || upper[best] - lower[best] < 10 * DIRECTION_MARGIN)) {
        column = search_lower(search)[dual->head] < FARTHEST_SPLIT ? dual->head : -1;
        at = smaller(FARTHEST_SPLIT, 10 * larger(1, values[dual->head]));
    }
    if (column >= 0)
        search_add_candidate(search, (Candidate){BLB_CANDIDATE_SPATIAL,
                                                 {at_most(column, at), at_least(column, at)},
                                                 pair_violation(pair, values),
                                                 -1});
    return column >= 0;
}
