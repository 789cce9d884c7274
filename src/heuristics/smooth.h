/* The KKT reformulation in the form that the local solver works on: both sides of every pair are bounds of columns, so
 * their excesses are never negative. A binary column is a pair too. The complementarity of a block's cones is a row,
 * duality gap <= 0. */
#ifndef HEURISTICS_SMOOTH_H
#define HEURISTICS_SMOOTH_H

#include "model/mpec.h"

/* The longest step and the largest drawn value: on an unbounded problem the numbers must stay sane. */
static const double HORIZON = 1e9;

/* A column that equals what a row was before the column joined it. */
typedef struct {
    int row, column;
} Activity;

typedef struct {
    Mpec mpec; /* it starts with the model's columns */
    int model_columns;
    int first_gap; /* the gap rows come last */
    ARRAY(Activity) activities;
} Smooth;

/* The follower is continuous and convex, and its quadratic rows are cones already. */
Smooth smooth_create(const Model *model);

/* Sets the other columns of `point` from the model's, with every multiplier at zero. */
void smooth_extend(const Smooth *smooth, double *point);

static inline double side_value(const Pair *pair, int side, const double *point) {
    double excess = literal_excess(pair->side[side], point[pair->side[side].variable]);
    return excess > 0 ? excess : 0;
}

#endif
