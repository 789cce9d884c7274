/* A model that holds independent bilevel problems. In one tree their nodes would multiply, so each goes through the
 * pipeline alone. They take turns under a growing limit on nodes, so that a hard one starves no other. */
#ifndef SOLVER_APART_H
#define SOLVER_APART_H

#include "solver/judge.h"

/* Offers points, raises *bound and counts into *result. Returns true, with a status, if that ends the solve. */
bool settle_apart(Court *court, double *bound, Result *result);

#endif
