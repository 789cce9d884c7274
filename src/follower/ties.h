/* The leader's choice on a face. It falls into pieces that are solved one by one. */
#ifndef FOLLOWER_TIES_H
#define FOLLOWER_TIES_H

#include "follower/face.h"
#include "follower/feasibility.h"

typedef struct {
    Face *face;
    const Context *context;
    Workspace *workspace;
    Reason *reason;
    bool feasible; /* the face's values meet its rows, so a piece without an objective can stay as it is */
} Ties;

/* Minimises factor * objective over the free columns of the face that are not `held` (which may be NULL), leaving out
 * the rows that are not linear in them. The objective must be convex in them. A piece that cannot be solved keeps its
 * values, so the caller checks the result. LP_INFEASIBLE comes with a reason, and LP_UNBOUNDED with feasible values. */
LpStatus ties_minimise(const Ties *ties, const Expression *objective, double factor, const bool *held);

/* The same for a linear objective, with nothing held. If no point has a value below `cutoff`, the face's values may
 * stay as they are, and LP_INFEASIBLE says no more than that. */
LpStatus ties_minimise_below(const Ties *ties, const Expression *objective, double factor, double cutoff);

#endif
