/* A lower bound on a program without parameters, long before the pivoting ends. Any point that meets the equations
 * minimises the Lagrangian of its own duals. One such point follows the pivoting's line, on which the duals keep their
 * signs and the bound rises. */
#ifndef PARAMETRIC_PIVOTING_DUAL_POINT_H
#define PARAMETRIC_PIVOTING_DUAL_POINT_H

#include "parametric/pivoting/basis.h"

typedef struct {
    Basis *basis;
    double *primals, *duals; /* by pair */
} DualPoint;

DualPoint dual_point_for(Basis *basis);

/* Goes a share of the way to the basis's own point. */
void dual_point_move(DualPoint *point, double share);

/* A checked bound under the present ranges, if there is one that reaches `enough`; else -INFINITY. */
double dual_point_bound(DualPoint *point, double enough);

/* Whether the duals of that ray, on which the pair's dual moves by `sign`, prove that nothing is within the ranges. It
 * overwrites the point. */
bool dual_point_proves_empty(DualPoint *point, const double *direction, int pair, double sign);

#endif
