/* A convex problem with linear rows, solved by the simplex method if its objective is linear too. */
#ifndef LINKING_SUBPROBLEM_H
#define LINKING_SUBPROBLEM_H

#include "conic/convex.h"
#include "lp/lp.h"

/* Fill `problem` in a zeroed one. After the first solve only its bounds and sides may change. */
typedef struct {
    ConvexProblem problem;
    Lp *lp;
    ConvexSolver *solver;
    double *values; /* by column, after a solve with a finite result */
} Subproblem;

/* Appends the columns, rows and products of a problem to an empty one. */
void subproblem_copy(Subproblem *subproblem, const ConvexProblem *problem);

/* The optimum: INFINITY if there is no point, -INFINITY if it is unbounded, NAN if nothing is known. Adds to *work. */
double subproblem_solve(Subproblem *subproblem, const Context *context, double *work);

void subproblem_release(Subproblem *subproblem);

#endif
