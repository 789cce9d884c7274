/* Few binary linking columns, in a linear model with one block. The cases are split until one response is feasible in
 * all of a case. That caps the follower's value there, and what is left is a plain MILP. So the follower is solved once
 * for each response that matters, however many other columns the leader has. */
#ifndef HANDLERS_INTEGER_FOLLOWERS_LINKING_CASES_H
#define HANDLERS_INTEGER_FOLLOWERS_LINKING_CASES_H

#include "handlers/integer_followers/structure.h"
#include "handlers/integer_leaders/completion.h"

bool linking_cases_apply(const Kkt *kkt, const IntegerBlock *block);

/* Offers the points that it finds, and returns a bound on the whole problem. */
double linking_cases_run(const IntegerBlock *block, Completion *completion, Search *search);

#endif
