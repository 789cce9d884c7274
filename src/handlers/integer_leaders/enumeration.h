/* Trying every leader decision that the leader's own rows allow. With few decisions and a large follower this beats
 * branching on the follower. It starts once the tree has done a fair part of the work that it would take, so it costs a
 * small factor at worst. */
#ifndef HANDLERS_INTEGER_LEADERS_ENUMERATION_H
#define HANDLERS_INTEGER_LEADERS_ENUMERATION_H

#include "handlers/integer_leaders/completion.h"

/* Whether it would take no more than `work`, in the units of lp_work. *counted starts at zero, and spares it from
 * counting the decisions too often. */
bool enumeration_fits(const Completion *completion, const Search *search, double work, double *counted);

/* Offers every decision within the global bounds, and returns a bound on the whole problem. */
double enumeration_run(Completion *completion, Search *search);

#endif
