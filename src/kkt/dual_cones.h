/* The optimality conditions of the follower's cones. A cone with the members s gets multipliers z in a cone of the same
 * kind, each stationarity row of a member gets -z_i, and complementarity is s'z = 0. */
#ifndef KKT_DUAL_CONES_H
#define KKT_DUAL_CONES_H

#include "kkt/kkt.h"

typedef struct {
    int primal, dual; /* cones of the MPEC, of one kind and size */
    int block;
    bool last_resort; /* others branch first, on a row that implies the pair; the direction is split once they stop */
} ConePair;
typedef ARRAY(ConePair) ConePairs;

/* Call it right after kkt_build. Adds the columns, cones and terms, but nothing for complementarity. The pairs come by
 * block; a block with an integer column has none. */
ConePairs kkt_add_dual_cones(Kkt *kkt);

/* As kkt_duality_gap, with s'z of the block's cones. */
bool kkt_conic_gap(const Kkt *kkt, const ConePairs *pairs, int block, Expression *body, double *constant);

/* Adds the row gap <= 0 for each block with a pair. It holds products wherever the follower sees a leader column.
 * Where the cones are long and the linking columns few, the search branches on those products first. */
void kkt_add_conic_duality_rows(Kkt *kkt, ConePairs *pairs);

#endif
