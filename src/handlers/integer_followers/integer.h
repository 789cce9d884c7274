/* Followers with integer columns. Their blocks have no optimality conditions, so the MPEC holds only their rows, and a
 * handler of the tree demands that each block's objective be no worse than its optimum at the linking values. */
#ifndef HANDLERS_INTEGER_FOLLOWERS_INTEGER_H
#define HANDLERS_INTEGER_FOLLOWERS_INTEGER_H

#include "bnb/handler.h"
#include "kkt/kkt.h"

/* The model to reformulate: this one, or a copy in which totally unimodular blocks are continuous. Fails with
 * BLB_ERROR_UNSUPPORTED unless every other integer block is linear and the leader's objective or its linking columns
 * are bounded. */
const Model *integer_admit(const Model *model, const Context *context);

/* Appends the handler, and a column for the objective of each integer block. Without such a block it returns NULL. */
struct IntegerBlocks *integer_attach(Kkt *kkt, const Context *context, Handlers *handlers);

/* Says so if the optimum, of this minimised value, only approaches the infimum. `blocks` may be NULL. */
void integer_log_optimum(const struct IntegerBlocks *blocks, double value, const Context *context);

/* The same problem, with LPs in place of all those integer blocks that allow it. */
const Model *with_unimodular_blocks_relaxed(const Model *model, const Blocks *blocks, const Context *context);

#endif
