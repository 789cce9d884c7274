/* The follower as a conic program: convexity is tested, and convex quadratic rows become cones. Only products of two
 * follower columns are curvature; a product with a leader column is a coefficient or a constant. */
#ifndef CONIC_FOLLOWER_FORM_H
#define CONIC_FOLLOWER_FORM_H

#include "model/model.h"

/* Fails with BLB_ERROR_UNSUPPORTED, naming the columns, unless the follower's objective and rows are convex in the
 * follower's columns. */
void follower_require_convex(const Model *model);

/* A copy in which no follower row holds a product of two follower columns, or NULL if none does. New follower columns,
 * rows and cones are appended, so the model's indices stay. A quadratic row stays in its place as a linear row with the
 * same sides and the same shadow price; a new column stands for its curved part and is bounded by a rotated cone.
 * The follower must be convex. */
Model *follower_rows_to_cones(const Model *model);

/* Fills in the appended columns of `values` from the first model->columns.count ones. */
void follower_cones_extend(const Model *model, const Model *conic, double *values);

#endif
