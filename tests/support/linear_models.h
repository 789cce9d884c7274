/* Small random linear bilevel models, each kind with the structure that some technique looks for, and their optimum by
 * enumeration. Small whole numbers make most of them degenerate. All columns are bounded by rows or bounds. */
#ifndef SUPPORT_LINEAR_MODELS_H
#define SUPPORT_LINEAR_MODELS_H

#include "base/random.h"
#include "model/model.h"

typedef enum {
    LINEAR_GENERAL,  /* equations, ranges, free columns, leader rows that hold follower columns */
    LINEAR_PACKING,  /* few shared rows; the leader withholds items, whole or in part */
    LINEAR_NETWORK,  /* a flow; the leader cuts arcs; some equations are two inequalities */
    LINEAR_CAPACITY, /* the leader grants capacity, and some of it is free to take back */
    LINEAR_BLOCKS,   /* several followers, with redundant rows and bounds, and equations of two terms */
    LINEAR_KIND_COUNT
} LinearKind;

Model *linear_model(Random *random, LinearKind kind);

/* The same problem with both objectives and every row negated. */
Model *with_senses_flipped(const Model *model);

/* The least of sense * objective over all complementarity patterns, or INFINITY. Writes that point, unless `values` is
 * NULL. It shares only the LP wrapper with the solver. */
double enumerate_patterns(const Model *model, double *values);

#endif
