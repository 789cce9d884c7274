/* The LP of a model's bounds and linear rows, without the follower's optimality and without costs. */
#ifndef KKT_RELAXED_LP_H
#define KKT_RELAXED_LP_H

#include "lp/lp.h"
#include "model/model.h"

/* Indices are the model's. A row that is not linear, or has an indicator, is empty and free. */
Lp *linear_relaxation(const Model *model, const Context *context);

#endif
