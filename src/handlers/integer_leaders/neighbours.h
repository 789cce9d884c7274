/* Local search over the leader's integer columns: a few random steps from a good decision, each judged by completing
 * it. Now and then it accepts a loss, as in annealing, and it cools down again and again from the best decision. */
#ifndef HANDLERS_INTEGER_LEADERS_NEIGHBOURS_H
#define HANDLERS_INTEGER_LEADERS_NEIGHBOURS_H

#include "handlers/integer_leaders/completion.h"

typedef struct Neighbours Neighbours;

Neighbours *neighbours_create(Completion *completion);

/* Takes steps until it has had its share of `total_work`. The share shrinks while it finds nothing. */
void neighbours_visit(Neighbours *neighbours, Search *search, double total_work);
double neighbours_work(const Neighbours *neighbours);

#endif
