/* A dive: rounds one integer column after another and solves the LP again, until the point can be completed. Where the
 * rows are hard to meet, rounding all at once leaves the follower no feasible answer. */
#ifndef HANDLERS_INTEGER_FOLLOWERS_DIVING_H
#define HANDLERS_INTEGER_FOLLOWERS_DIVING_H

#include "handlers/integer_leaders/completion.h"

/* The rule changes with `number`. The dive turns back from a dead end only while its work is within `patience`. */
void dive_and_complete(Completion *completion, Search *search, int number, double patience);

#endif
