/* The undominated responses of a route, by labels. A label is a path from the source, with its cost and its priced
 * arcs. They are taken up by the least cost at which they can reach the sink. One is dropped if an earlier label, at
 * its node or at the sink, pays only some of its prices and costs no more. */
#ifndef HANDLERS_CHOICES_PATHS_H
#define HANDLERS_CHOICES_PATHS_H

#include "handlers/choices/responses_list.h"
#include "kkt/route.h"

/* As list_responses, for a route; the choices are its own columns, rising. */
ResponseList list_paths(const Route *route, const Ints *choices, const Context *context, double *work);

#endif
