/* The regularised-product local solver (Scholtes 2001). From each start it follows the solutions of
 * slack * multiplier <= t as t shrinks, polishes on the piece that they identify, and has the follower verify the
 * result. The first start is the relaxation's optimum; the others are the follower's responses to random leader
 * decisions. */
#ifndef HEURISTICS_PRODUCT_H
#define HEURISTICS_PRODUCT_H

#include "base/context.h"
#include "model/result.h"

typedef struct ProductSearch ProductSearch;

/* Receives each verified point that beats those before it. */
typedef void (*PointCallback)(void *user, const Point *point);

/* The follower is continuous and convex, and its quadratic rows are cones already. One thread owns the search. */
ProductSearch *product_search_create(const Model *model, const Context *context, PointCallback found, void *user);

/* The next start, from the leader columns of `values` unless that is NULL. It wraps up once the search's work reaches
 * `work_limit`. */
void product_search_start(ProductSearch *search, const double *values, double work_limit);

double product_search_work(const ProductSearch *search); /* in the units of lp_work */

#endif
