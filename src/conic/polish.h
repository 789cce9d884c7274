/* Takes a nearly optimal point to rounding accuracy by a semismooth Newton method on  s = projection(s - z).
 * For linear sides that is the primal-dual active set method; a cone is inactive, at its apex, or on its boundary. */
#ifndef CONIC_POLISH_H
#define CONIC_POLISH_H

#include "conic/newton.h"

typedef struct Polish Polish;

Polish *polish_create(Newton *newton);
void polish_destroy(Polish *polish);

/* Replaces *best if steps from `start` reach a smaller error. The two may be the same. */
void polish_improve(Polish *polish, const StandardPoint *start, StandardPoint *best);

#endif
