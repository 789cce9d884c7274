/* Small random models with products and prices, and a search of their leader's box that shares nothing with the KKT
 * conditions. Their data are small integers, so ties and degenerate vertices are the rule. */
#ifndef SUPPORT_PRICED_MODELS_H
#define SUPPORT_PRICED_MODELS_H

#include "base/random.h"
#include "support/solves.h"

/* Tolls on a graph, or prices of products among which customers choose. */
Model *toll_model(Random *random);
/* A producer who is paid the prices of a small grid over a few periods. It offers quantities or, if `offers_prices`,
 * prices. With `curved`, the rivals' costs are quadratic. */
Model *market_model(Random *random, int periods, bool offers_prices, bool curved);
/* Any quadratic leader over a convex follower with products in its objective and perhaps its rows. */
Model *quadratic_model(Random *random);

/* The same problem with its continuous columns, its unpriced rows and the follower's objective in other units. */
Model *in_other_units(Random *random, const Model *model);

/* The least minimised value over a grid of the linking columns' box, or over `most` random points of it if it is
 * larger. INFINITY if none is feasible. */
double grid_optimum(const Model *model, int steps, int most);

/* The solve is complete, and neither its point nor its bound is worse than `known`, a value that some point has. */
void expect_no_worse(const Model *model, const Result *result, double known, const char *what, int seed);

#endif
