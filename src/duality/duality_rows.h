/* Strong-duality rows for blocks that are LPs whose right-hand sides depend on the leader.
 *
 * The block's duality gap is linear but for one product, multiplier * t, for each linking row, where t is the leader's
 * part of that row. With multiplier in [a, b] and t in [l, u] the product is at least
 *
 *     max(a t + l multiplier - a l,  b t + u multiplier - b u)
 *
 * and the row "gap <= 0" is written anew with each node's ranges. It is exact where t is at an end of its range, as it
 * is for a binary column. Elsewhere it grows exact as the ranges shrink, so the multipliers of shared rows, on which
 * the ranges of many linking multipliers hang, become candidates for branching. */
#ifndef DUALITY_DUALITY_ROWS_H
#define DUALITY_DUALITY_ROWS_H

#include "bnb/plugin.h"
#include "kkt/kkt.h"

/* Call it after bound_basic_duals. Adds columns and local rows, and a plug-in if any block gets a row. */
void add_duality_rows(Kkt *kkt, const Context *context, Plugins *plugins);

#endif
