/* Products that are linear in disguise, such as price times quantity and toll times flow.
 *
 * At every solution, each pair's product is zero, and so is an equality row's residual times any column. If some
 * combination of these identities has the same products as a leader expression, subtracting it leaves a linear
 * expression of equal value. The combination solves a sparse linear system. Where the follower's own curvature cannot
 * be cancelled, a convex remainder is accepted in place of a product that is not. */
#ifndef KKT_LINEARISE_H
#define KKT_LINEARISE_H

#include "base/context.h"
#include "kkt/kkt.h"

/* Rewrites the MPEC's objective and leader rows, and returns the number of products that went. Call it before any pair
 * is removed. Does nothing if the option `linearise` is off. */
int kkt_linearise(Kkt *kkt, const Context *context);

#endif
