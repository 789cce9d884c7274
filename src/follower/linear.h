/* The simplex method on a program's linear part, kept warm. The matrix is equilibrated, and the costs are normalised in
 * each connected piece, so that what counts as a zero dual does not depend on the units. */
#ifndef FOLLOWER_LINEAR_H
#define FOLLOWER_LINEAR_H

#include "follower/program.h"
#include "lp/lp.h"

typedef struct {
    Lp *lp;                           /* its columns are the program's, divided by column_scale */
    double *row_scale, *column_scale; /* powers of two; 1 for an integer column */
    int *piece;                       /* by column: the first column of its connected piece */
    double *cost_scale, *dual_noise;  /* by piece */
} LinearSolver;

LinearSolver linear_create(const Program *program, const Context *context);
void linear_release(LinearSolver *solver);

/* Passes the program's present costs, bounds and sides to the LP. */
void linear_load(LinearSolver *solver, const Program *program);
/* Loads, solves without regard to cones and integrality, and fills in the program's solution. */
LpStatus linear_solve(LinearSolver *solver, Program *program);

/* The same for a program without rows, which needs no LP. */
LpStatus linear_solve_bounds(Program *program);

#endif
