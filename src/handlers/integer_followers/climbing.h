/* A heuristic against an opposed follower in a linear model. The value of the follower's LP is convex in the linking
 * columns, so its tangent understates what any decision costs the follower. The leader takes its best decision against
 * that tangent, which is a MILP over its own columns, and the next tangent is laid there. */
#ifndef HANDLERS_INTEGER_FOLLOWERS_CLIMBING_H
#define HANDLERS_INTEGER_FOLLOWERS_CLIMBING_H

#include "handlers/integer_followers/structure.h"
#include "handlers/integer_leaders/completion.h"

typedef struct Climbing Climbing;

/* The block is the only one, with an opposition and integer linking columns. */
Climbing *climbing_create(const IntegerBlock *block, Completion *completion, const Context *context);

/* One step: from the last decision while the values fall, else from the LP point or the best point. Returns its work.
 */
double climbing_step(Climbing *climbing, Search *search, double work_limit);

#endif
