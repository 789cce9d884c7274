/* Large neighbourhood search. Each pair keeps the side that it has at the best point, and each integer its value, but
 * for some that are near one another; the tree, called again, solves what is left. Those are either any, or only ones
 * in which the LP point differs (RINS: Danna, Rothberg and Le Pape 2005). Their number follows what can be solved. */
#ifndef HEURISTICS_NEIGHBOURHOODS_H
#define HEURISTICS_NEIGHBOURHOODS_H

#include "bnb/handler.h"

/* The sub-problems get a copy of `handlers`, with their heuristics off. */
Handler neighbourhood_heuristic(const Handlers *handlers);

#endif
