/* Solves one slice again and again as the columns outside it change, by the method that fits it. */
#ifndef FOLLOWER_SLICE_SOLVER_H
#define FOLLOWER_SLICE_SOLVER_H

#include "bnb/milp/milp.h"
#include "follower/linear.h"

/* Give the first four fields and leave the rest zero. It must not move afterwards. */
typedef struct {
    const Model *model;
    const Slice *slice;
    const Context *context;
    Workspace *workspace;
    Program program;
    LinearSolver linear;
    ConvexSolver *convex;
    Milp *milp;
    const Goal *goal; /* for a slice with integer columns; NULL asks for the optimum */
} SliceSolver;

/* On LP_OPTIMAL the slice's columns of `values` get the optimum and the program holds the duals; at the goal's
 * target, which is LP_UNFINISHED, they get that point; otherwise they stay. `admit` is as for program_update. A curved
 * slice keeps its integer columns at their values. */
LpStatus slice_solver_run(SliceSolver *solver, double *values, bool admit);
void slice_solver_release(SliceSolver *solver);

#endif
