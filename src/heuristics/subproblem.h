/* A convex problem that is solved again and again with small changes: by the warm simplex if it is linear and that
 * proves the faster way, else by the interior point method. */
#ifndef HEURISTICS_SUBPROBLEM_H
#define HEURISTICS_SUBPROBLEM_H

#include "conic/convex.h"
#include "lp/lp.h"

/* The caller builds `problem`, and between solves changes its bounds, sides and costs in place. */
typedef struct {
    ConvexProblem problem;
    const Context *context;
    double *values, *reduced_costs, objective; /* of the last optimum */
    double work;
    long solves;

    Lp *lp;
    ConvexSolver *convex;
    Ints rewritten;
    double simplex_work, interior_work; /* of a recent solve by each; 0 before the first */
} Subproblem;

/* Copies the terms, which are merged. A row that is set once must be set before every solve. */
void subproblem_set_row(Subproblem *subproblem, int row, const Terms *terms);
/* LP_OPTIMAL, LP_INFEASIBLE, LP_UNBOUNDED, or another status if nothing is known. */
LpStatus subproblem_solve(Subproblem *subproblem);

#endif
