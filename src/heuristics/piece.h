/* A piece fixes one side of every pair and every integer column, and leaves a smooth problem. */
#ifndef HEURISTICS_PIECE_H
#define HEURISTICS_PIECE_H

#include "heuristics/descent.h"

/* Optimises over the piece nearest to `point`. Where both sides of a pair are then zero and the fixed one holds the
 * objective back, it crosses to the next piece, while that gains and the work stays below `work_limit`. With
 * `by_slacks` the point's multipliers are ignored: a follower's pair is fixed at its slack if that is zero. The descent
 * must not be regularised. False if the first piece is empty; else the result is the descent's point. */
bool polish_on_pieces(Descent *descent, const double *point, bool by_slacks, double work_limit);

#endif
