/* The leader's price columns, tied to the follower's optimal duals. Those are the multipliers that satisfy stationarity
 * with the rows, bounds and cones that are tight at one optimal answer, whichever it is. */
#ifndef FOLLOWER_PRICES_H
#define FOLLOWER_PRICES_H

#include "follower/face.h"
#include "follower/feasibility.h"

typedef struct {
    const Responses *responses;
    Ints columns;     /* the price columns */
    Ints blocks;      /* those with a priced row */
    Ints lone_rows;   /* the priced rows that are in no block */
    Term *multiplier; /* by row: its dual is this multiple of a column of the face; or the index -1 */
    double *unit;     /* by row: the size of a dual that matters */
} Prices;

Prices prices_create(const Responses *responses);
void prices_release(Prices *prices);

/* Adds the optimal duals to a face whose values are an optimal answer. A free price column follows its row's dual; for
 * a fixed one it is the other way round. */
void prices_add(Prices *prices, Face *face);

/* The shadow price of a follower row at the face's present values. */
double prices_dual(const Prices *prices, const Face *face, int row);
/* Whether each price column equals its row's. */
bool prices_hold(const Prices *prices, const Face *face, Reason *reason);

#endif
