/* Proves bounds that every point of an MPEC keeps: by interval propagation, then by an LP over its rows. Where the LP
 * is unbounded, it branches on a pair that the ray violates. The effort is bounded by work, so INFINITY means "not
 * proven", which is not always "unbounded". */
#ifndef MODES_PROVER_H
#define MODES_PROVER_H

#include "base/context.h"
#include "model/mpec.h"

typedef struct Prover Prover;

/* While the prover lives, only the MPEC's bounds may change. */
Prover *prover_create(const Mpec *mpec, const Context *context);
void prover_destroy(Prover *prover);

/* A bound on the excess of one side of a pair; never negative. */
double prove_side(Prover *prover, const Pair *pair, int side);

/* Narrows the bounds of the marked columns to what a prover finds. */
void bound_columns(Mpec *mpec, const bool *marked, const Context *context);
/* Marks the columns in the body's products. */
void mark_factors(const Expression *body, bool *marked);

static inline bool has_finite_range(const Mpec *mpec, int column) {
    return isfinite(mpec->columns.at[column].lower) && isfinite(mpec->columns.at[column].upper);
}

#endif
