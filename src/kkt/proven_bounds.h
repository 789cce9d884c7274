/* Proven big-Ms: bounds on the slacks and multipliers of the pairs. */
#ifndef KKT_PROVEN_BOUNDS_H
#define KKT_PROVEN_BOUNDS_H

#include "base/context.h"
#include "kkt/kkt.h"

/* Narrows the MPEC's bounds on multipliers and stationarity rows to those that every basic dual solution keeps, in the
 * blocks where the leader has no say in the multipliers. One such solution is optimal whenever any is. */
void bound_basic_duals(Kkt *kkt);

#endif
