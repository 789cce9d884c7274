/* Integer column d of the tree's problem says which case of the d-th split on the path is taken. */
#include "bnb/cases.h"

#include "base/release_all.h"
#include "bnb/subsearch.h"

static const double UNSPLIT = 1e9; /* the upper bound of a column whose split is not made yet */

typedef struct {
    Cases cases;
    Literals *splits; /* by depth, along the present path */
    Literals assumed;
    double least;
} Walk;

static void bound_case(void *state, Search *search) {
    Walk *walk = state;
    const double *lower = search_lower(search), *upper = search_upper(search);
    /* The walk is depth first, so what was assumed above the last branching is still there. */
    walk->assumed.count = search_depth(search) ? search_decision(search).variable : 0;
    for (int depth = walk->assumed.count;; depth++) {
        Literals *split = &walk->splits[depth];
        if (upper[depth] == UNSPLIT) {
            split->count = 0;
            double bound = walk->cases.examine(walk->cases.user, &walk->assumed, split);
            if (!split->count || depth == walk->cases.most_splits) {
                walk->least = fmin(walk->least, split->count ? -INFINITY : bound);
                (walk->least == -INFINITY ? search_stop : search_prune)(search);
                return;
            }
            search_tighten(search, at_most(depth, split->count - 1));
        }
        if (lower[depth] < upper[depth]) {
            Literal first = at_most(depth, lower[depth]), rest = at_least(depth, lower[depth] + 1);
            search_add_candidate(search, (Candidate){BLB_CANDIDATE_INTEGER, {first, rest}, 1, -1});
            return;
        }
        PUSH(walk->assumed, split->at[(int)lower[depth]]);
    }
}

static void walk_cases(Walk *walk, const Context *context) {
    Mpec mpec = {0};
    for (int depth = 0; depth <= walk->cases.most_splits; depth++)
        PUSH(mpec.columns, (MpecColumn){"case", 0, depth ? UNSPLIT : walk->splits[0].count - 1, true});
    Handler handler = {.name = "cases", .shared = walk, .bound = bound_case};
    Subsearch *subsearch =
        subsearch_create((SubsearchRequest){&mpec, context, .handlers = {&handler, 1, 1}, .reusable = true});
    if (subsearch_solve(subsearch, goal_optimum(), NULL).status != BLB_STATUS_INFEASIBLE)
        walk->least = -INFINITY;
    subsearch_destroy(subsearch);
    RELEASE(mpec.columns);
}

double least_over_cases(Cases cases, const Context *context) {
    Walk walk = {cases, NEW(Literals, cases.most_splits + 1), .least = INFINITY};
    double whole = cases.examine(cases.user, &walk.assumed, walk.splits);
    bool split = walk.splits[0].count;
    if (split)
        walk_cases(&walk, context);
    for (int depth = 0; depth <= cases.most_splits; depth++)
        RELEASE(walk.splits[depth]);
    RELEASE_ALL(walk.splits, walk.assumed.at);
    return split ? walk.least : whole;
}
