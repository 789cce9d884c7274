/* Sparse Gaussian elimination, for a system that may be singular, redundant or inconsistent. */
#ifndef KKT_ELIMINATION_H
#define KKT_ELIMINATION_H

#include "base/sparse.h"

typedef struct {
    Terms terms; /* merged */
    double side;
} Equation;
typedef ARRAY(Equation) Equations;

/* As terms_merge, but a sum that is only the rounding of its parts is dropped too. */
void terms_merge_cancelling(Terms *terms);

/* Finds a solution in which every unknown that is left a choice is zero, and checks it against each equation. Each
 * entry that it handles is taken from *work; false if that runs out, or if there is no solution. */
bool solve_equations(const Equations *equations, int unknown_count, double *solution, double *work);

#endif
