/* Strong duality as a row, for the blocks that are not plain LPs with unseen multipliers: those with a quadratic
 * objective, with costs or coefficients that the leader sets, or with prices. The row holds products, and its
 * relaxation ties the follower's columns to their multipliers long before the pairs do. */
#ifndef KKT_QUADRATIC_DUALITY_H
#define KKT_QUADRATIC_DUALITY_H

#include "base/context.h"
#include "kkt/kkt.h"

/* `done` marks the blocks that have such a row already; it may be NULL. */
void add_quadratic_duality_rows(Kkt *kkt, const bool *done, const Context *context);

#endif
