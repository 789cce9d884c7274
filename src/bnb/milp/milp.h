/* A mixed-integer program that is solved again and again, as a follower's is, on the one tree. Each solve starts from
 * the last basis, pseudocosts and point. */
#ifndef BNB_MILP_MILP_H
#define BNB_MILP_MILP_H

#include "bnb/goal.h"
#include "conic/convex.h"
#include "lp/lp.h"

typedef struct Milp Milp;

/* The solver borrows the problem and looks at its linear part
 * only. Between solves the caller may change costs, bounds and sides in place. */
Milp *milp_create(const ConvexProblem *problem, const Ints *integers, const Context *context);
void milp_destroy(Milp *milp);

typedef struct {
    /* LP_OPTIMAL; LP_INFEASIBLE if no point costs less than the cutoff; LP_UNBOUNDED, LP_UNFINISHED, LP_STOPPED or
     * LP_FAILED. */
    LpStatus status;
    const double *values; /* the best point found, or NULL; it holds until the next solve */
    double objective;
} MilpResult;

MilpResult milp_solve(Milp *milp, double cutoff, long node_limit);
/* The same for any goal. It ends as LP_UNFINISHED at the goal's target, work or nodes. */
MilpResult milp_pursue(Milp *milp, Goal goal);

double milp_work(const Milp *milp); /* in the units of lp_work */

#endif
