/* A linear model as a plain MILP: the leader's objective over the rows of both levels. Between solves the caller
 * changes bounds and sides in `problem`, whose indices are the model's. */
#ifndef HANDLERS_INTEGER_FOLLOWERS_MODEL_MILP_H
#define HANDLERS_INTEGER_FOLLOWERS_MODEL_MILP_H

#include "bnb/handler.h"
#include "bnb/milp/milp.h"

typedef struct {
    const Model *model;
    ConvexProblem problem;
    Milp *milp;
} ModelMilp;

bool model_is_milp(const Model *model);

/* `last_row` is appended, without sides, unless it is NULL. */
ModelMilp *model_milp_create(const Model *model, const Terms *last_row, const Context *context);
void model_milp_destroy(ModelMilp *whole);

/* Looks for points that beat the search's incumbent. The objective is as the search counts it. */
MilpResult model_milp_solve(ModelMilp *whole, const Search *search, long node_limit, double work_limit);

#endif
