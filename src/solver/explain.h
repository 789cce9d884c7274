/* Words for the user about a model: what it holds, and why it has no feasible point. */
#ifndef SOLVER_EXPLAIN_H
#define SOLVER_EXPLAIN_H

#include "follower/follower.h"
#include "kkt/kkt.h"

/* Logs the sizes of both levels. */
void log_model(const Model *model, const Log *log);
void log_reformulation(const Kkt *kkt, const Log *log);

/* For a model proven infeasible: the rows conflict, the follower is unbounded, or its answers violate leader rows. */
char *explain_infeasibility(const Model *model, Follower *follower, const Context *context);

#endif
