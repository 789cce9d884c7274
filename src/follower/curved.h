/* A program with cones or a convex quadratic objective, by the interior-point solver. */
#ifndef FOLLOWER_CURVED_H
#define FOLLOWER_CURVED_H

#include "follower/program.h"
#include "lp/lp.h"

/* Fills in the program's solution. One that is not accurate says nothing about ties, so all its columns are pinned. */
LpStatus curved_solve(ConvexSolver *solver, Program *program);

#endif
