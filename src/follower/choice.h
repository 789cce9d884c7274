/* The leader's best point on a face. Where that is a convex problem it is solved exactly. Otherwise the columns that
 * spoil convexity are held as near to a guide as the face allows, and the two sides of products take turns. */
#ifndef FOLLOWER_CHOICE_H
#define FOLLOWER_CHOICE_H

#include "follower/ties.h"

/* Zeroes the members of each ordered set outside its heaviest window in `values`. Columns that cannot be zero weigh
 * most. */
void choice_settle_sets(const Model *model, const Column *bounds, double *values, Ints *zeroed);

/* Improves the face's values; the status is as for ties_minimise. Without a guide, or where it is NAN, those values are
 * the guide. *guided says whether a guide could matter. */
LpStatus choice_make(const Ties *ties, const double *guide, bool *guided);

#endif
