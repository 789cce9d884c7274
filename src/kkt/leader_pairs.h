/* The leader's indicators and special ordered sets, as pairs. */
#ifndef KKT_LEADER_PAIRS_H
#define KKT_LEADER_PAIRS_H

#include "model/mpec.h"

/* The MPEC starts with the model's columns and rows. */
void add_leader_pairs(const Model *model, Mpec *mpec);

#endif
