/* Cuts for a follower that takes a shortest path over arcs that the leader may close. It runs along no stretch P while
 * a cheaper one, Q, between the same ends is open (Gzara 2013):
 *
 *     the flow into P - the flow that leaves P on the way  <=  the number of switches that close an arc of Q. */
#ifndef HANDLERS_INTEGER_FOLLOWERS_SHORTCUTS_H
#define HANDLERS_INTEGER_FOLLOWERS_SHORTCUTS_H

#include "bnb/handler.h"
#include "handlers/integer_followers/structure.h"

typedef struct Shortcuts Shortcuts;

/* NULL unless the block is an interdiction whose core is a route. */
Shortcuts *shortcuts_create(const IntegerBlock *block);

/* Returns whether it has cut the LP point off. */
bool shortcuts_separate(Shortcuts *shortcuts, Search *search);

#endif
