/* The stage before the tree that searches the space of few linking columns. */
#ifndef SOLVER_FEW_LINKING_H
#define SOLVER_FEW_LINKING_H

#include "solver/judge.h"

/* Offers points to the court and raises *bound. True, with the result's status set, if nothing is left for the tree. */
bool settle_by_linking(Court *court, double *bound, Result *result);

#endif
