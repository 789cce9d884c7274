/* One step of facial reduction. If no point is strictly inside the cones, an error in a residual allows its square root
 * in the answer. The problem of the greatest depth has an interior all the same, so it is solved accurately, and its
 * multipliers show the ray or the apex to which each cone is confined. */
#ifndef CONIC_FACIAL_H
#define CONIC_FACIAL_H

#include "conic/convex.h"

typedef struct {
    int flat_cone;   /* the cone that resists most, or -1 if the depth is more than the tolerance or unknown */
    double *normals; /* by member: the multipliers; the caller releases them */
    double work;
} Depth;

/* Moves all cones that are not polyhedral inwards, by up to `size`. The tolerance is a share of that. */
Depth find_depth(const ConvexProblem *problem, double size, double tolerance, const Context *context);

/* If the problem has no depth, overwrites `values`, which are nearly optimal or zero, with the optimum on the faces and
 * returns true. Adds to *work. */
bool solve_on_faces(const ConvexProblem *problem, double *values, const Context *context, double *work);

/* convex_solve without that step. */
const ConvexSolution *convex_solve_as_stated(ConvexSolver *solver);

#endif
