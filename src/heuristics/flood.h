/* The variables of an MPEC by their nearness to one of them. Rows and pairs make neighbours. The rows that have been
 * reached take turns to add one column each, so a long row does not make everything near. */
#ifndef HEURISTICS_FLOOD_H
#define HEURISTICS_FLOOD_H

#include "base/random.h"
#include "model/mpec.h"

typedef struct {
    int row, next, left;
} FloodTurn;

typedef struct {
    const Mpec *mpec;
    Ints *neighbours; /* by variable: the rows that hold it, and the other sides of its pairs */
    bool *reached;    /* by variable */
    Ints order;       /* of the variables reached */
    int spread;       /* how many of those have passed the flood on */
    ARRAY(FloodTurn) turns;
    int turn;
} Flood;

Flood flood_create(const Mpec *mpec);
void flood_start(Flood *flood, int variable);
/* False once nothing more is connected. Columns that these bounds fix do not pass it on. */
bool flood_next(Flood *flood, Random *random, const double *lower, const double *upper, int *variable);

#endif
