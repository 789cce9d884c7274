/* Continuous linking columns. A response that beats the LP point caps the block's value on a closed polyhedron of
 * leader decisions, so the tree branches on its limits: inside, or strictly beyond. A strict row keeps the `margin`
 * column between itself and the limit. The LP may leave that at zero, so its bound is one on the infimum; a node in
 * which it cannot be positive is empty; and points are sought a little inside, as far as the gap allows. */
#ifndef HANDLERS_INTEGER_FOLLOWERS_JUMPS_H
#define HANDLERS_INTEGER_FOLLOWERS_JUMPS_H

#include "handlers/integer_followers/integer_follower_handler.h"
#include "handlers/integer_followers/structure.h"
#include "handlers/integer_leaders/completion.h"

typedef struct Jumps Jumps;

Jumps *jumps_create(IntegerBlocks *blocks, Completion *completion);

/* For an LP point, and its ray or NULL, at which the integer columns are integer. Finds a point that closes the node,
 * or prunes, imposes a row or adds a candidate. A value counts as beaten if it is more than `tolerance` off, relative
 * to its size. Returns true if it has found nothing wrong with the point. */
bool jumps_enforce(Jumps *jumps, Search *search, const double *ray, double tolerance);

#endif
