/* Small random linear bilevel models whose leader columns are integer, and their optima by brute force. */
#ifndef SUPPORT_LATTICE_MODELS_H
#define SUPPORT_LATTICE_MODELS_H

#include "base/random.h"
#include "model/model.h"

typedef enum {
    LATTICE_CONTINUOUS, /* the follower is an LP */
    LATTICE_INTEGER,
    LATTICE_MIXED,        /* mixed blocks, or integer blocks beside continuous ones */
    LATTICE_BINARY,       /* the leader's columns are */
    LATTICE_INTERDICTION, /* they switch follower columns off, in a follower that may or may not be a packing problem */
    LATTICE_NETWORK       /* the follower's matrix is totally unimodular */
} LatticeKind;

Model *lattice_model(Random *random, LatticeKind kind);
/* The same problem with the rows, the continuous columns and the follower's objective in other units. */
Model *lattice_rescaled(Random *random, const Model *model);

/* The leader's best value, as one to minimise, with the leader's columns as in `values`; INFINITY if there is none. An
 * integer follower is enumerated and any other is left to GLPK. */
double lattice_value_at(const Model *model, double *values);
double lattice_optimum(const Model *model);

#endif
