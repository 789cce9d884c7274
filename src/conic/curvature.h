/* The curvature of quadratic forms. A form is split into its connected groups of columns, and each group is scaled to a
 * unit diagonal first, so scaling a column or the form changes no verdict. */
#ifndef CONIC_CURVATURE_H
#define CONIC_CURVATURE_H

#include "model/expression.h"

/* A form as the sum of the squares of linear terms. */
typedef ARRAY(Terms) Squares;

/* Whether sign * products is positive semidefinite. If so, and `squares` is not NULL, appends squares that add up to
 * it, as many as its rank. If not, and `culprits` is not NULL, appends the columns of a direction that curves down. */
bool form_is_convex(const Products *products, double sign, Squares *squares, Ints *culprits);
void squares_release(Squares *squares);

#endif
