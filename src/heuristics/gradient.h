/* First derivatives of expressions. */
#ifndef HEURISTICS_GRADIENT_H
#define HEURISTICS_GRADIENT_H

#include "model/expression.h"

/* Replaces *slope by the gradient at `point`, merged, and returns the constant that makes it the tangent there. All of
 * it is finite: a steep slope is cut down, and a formula outside its domain counts as zero. */
double expression_tangent(const Expression *expression, const double *point, Terms *slope);

#endif
