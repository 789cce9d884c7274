/* Follower presolve, on the MPEC as kkt_build leaves it. Each step settles one side of some pairs and keeps an optimum.
 * What follows from stationarity alone, such as a multiplier that must be positive, is left to the tree's propagation.
 */
#ifndef KKT_PRESOLVE_H
#define KKT_PRESOLVE_H

#include "kkt/kkt.h"

/* A follower's row or bound that its other rows and bounds imply, for every leader decision, needs no multiplier.
 * Blocks whose prices the leader sees are left alone. Returns the number of multipliers set to zero. */
int drop_redundant_multipliers(Kkt *kkt);

/* Of parallel follower rows only the tightest needs a multiplier, and two that meet are an equation. Returns the number
 * of pairs settled. */
int merge_parallel_rows(Kkt *kkt);

/* If the leader can always move one of its columns, at no loss, until a follower row is tight, the follower's answer
 * stays optimal, so the row may be taken as tight. Returns the number of such rows. */
int close_free_rows(Kkt *kkt);

#endif
