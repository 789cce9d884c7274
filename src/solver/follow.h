/* The option follow_start, for debugging: the start is known to be optimal, and the search fails at the first bound,
 * cut or pruning that loses it before a point as good is found. */
#ifndef SOLVER_FOLLOW_H
#define SOLVER_FOLLOW_H

#include "solver/judge.h"

/* The start as values of all the MPEC's columns, for TreeRequest.known_optimum. */
const double *extend_start(const Court *court, const TreeRequest *request);

#endif
