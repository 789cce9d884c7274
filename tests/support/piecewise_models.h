/* Small random models with a few continuous linking columns and an LP or convex QP follower, and their optima by
 * enumerating the complementarity patterns. Small whole coefficients make them degenerate. */
#ifndef SUPPORT_PIECEWISE_MODELS_H
#define SUPPORT_PIECEWISE_MODELS_H

#include "base/random.h"
#include "model/model.h"

typedef struct {
    int linking, columns, rows;
    int squares;      /* in the follower's objective: fewer than its columns leave ties */
    bool costs_move;  /* with the linking columns, as the sides do */
    bool unbounded;   /* some ranges are */
    bool leader_rows; /* on follower columns and on columns of its own */
    bool leader_curved;
} PiecewiseShape;

Model *piecewise_model(Random *random, PiecewiseShape shape);

/* A support vector regression whose weight of the loss and width of the tube are tuned on as many further samples. */
Model *regression_model(Random *random, int samples, int features);

/* The same problem with its columns, its rows and the follower's objective in other units. */
Model *piecewise_rescaled(Random *random, const Model *model);

/* As a value to minimise: INFINITY if there is no point, -INFINITY if it is unbounded, NAN if a solve failed. */
double optimum_by_patterns(const Model *model);

#endif
