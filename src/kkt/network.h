/* Duals of network blocks. If, up to the scales of rows and columns, each follower column enters one shared row and
 * leaves another, a basic dual solution is the potential of a spanning tree. A potential is then the gain along a
 * simple path, and a reduced cost the gain around a simple cycle, and neither leaves any node twice. */
#ifndef KKT_NETWORK_H
#define KKT_NETWORK_H

#include "kkt/balance.h"

/* Appends those bounds, if the block is a network with constant costs. `scratch` has an entry for each MPEC column, and
 * is all zero before and after. */
void network_bounds(const Kkt *kkt, const Balances *balances, double *scratch, Literals *bounds);

#endif
