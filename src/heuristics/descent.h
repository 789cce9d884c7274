/* Sequential convex programming on a smooth problem. Linear rows, cones and a convex quadratic objective are kept as
 * they are. Other products and formulas are replaced by tangents within a trust region, and a violation of their rows
 * is penalised. The pairs are either left to the caller, who fixes a side of each through the bounds, or regularised to
 * slack * multiplier <= t. The tangent of that hyperbola cuts off only feasible points, so it needs no trust region. */
#ifndef HEURISTICS_DESCENT_H
#define HEURISTICS_DESCENT_H

#include "heuristics/smooth.h"
#include "heuristics/subproblem.h"

typedef struct {
    /* The caller's to set. */
    double *point;
    double *lower, *upper; /* by column */
    double t;              /* also bounds the gap rows; it may be INFINITY */
    double penalty;

    const Smooth *smooth;
    Subproblem subproblem;
    int pair_count;       /* that are regularised */
    Expression objective; /* the part that is replaced by its tangent */
    Ints curved_rows;
    bool *curved; /* by column: it has a trust region */
    bool exact;   /* none has */
    double radius, reach;
    bool settled; /* the point keeps the bounds and the linear rows */
    Terms slope;
} Descent;

Descent *descent_create(const Smooth *smooth, bool regularised, const Context *context);

/* Begins at a new point, which need not be feasible, and resets the penalty. */
void descent_restart(Descent *descent, const double *point);
/* Takes up to `steps` steps, until one promises less than `tolerance`, relatively. False if the point keeps neither the
 * bounds nor the linear rows, and no step reaches one that does. */
bool descent_run(Descent *descent, int steps, double tolerance);

/* At the point: the sum of what is penalised, and the objective. */
double descent_violation(const Descent *descent);
double descent_objective(const Descent *descent);

#endif
