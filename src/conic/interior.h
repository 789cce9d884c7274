/* A primal-dual interior point method with Mehrotra's corrector, on the homogeneous embedding
 *
 *     P x + A'z + q tau = 0,   A x + s = b tau,   kappa + q'x + b'z + x'Px / tau = 0,   s, z in the cones,
 *
 * which needs no feasible start: tau > 0 in the limit gives an optimum, and kappa > 0 a proof that there is none. */
#ifndef CONIC_INTERIOR_H
#define CONIC_INTERIOR_H

#include "conic/newton.h"

typedef struct Interior Interior;

Interior *interior_create(Newton *newton);
void interior_destroy(Interior *interior);

/* Starts on the sides that the form has loaded. */
void interior_start(Interior *self);
/* False when no progress is possible, or the context says stop. */
bool interior_step(Interior *self);

/* The iterate as a point of the problem, measured. */
void interior_point(const Interior *self, StandardPoint *point);
/* No feasible point is much shorter than the inverse of this; the point's multipliers are the proof. */
double interior_infeasibility(const Interior *self);
/* The same for the dual problem; the point's x is the ray. */
double interior_unboundedness(const Interior *self);

#endif
