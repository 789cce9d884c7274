/* A convex problem, scaled, as  min 1/2 x'Px + q'x  over `lines` a'x: first the columns themselves, then the rows, then
 * the members of the cones. Rotated cones are turned into plain ones, and a member's value is a'x - lower.
 * Each line has a multiplier y, positive at its upper side, with P x + q + sum y a = 0. */
#ifndef CONIC_STANDARD_H
#define CONIC_STANDARD_H

#include "conic/convex.h"

typedef struct {
    const ConvexProblem *problem;
    int columns, first_member, lines;
    Products matrix;        /* (line, column, value) of the rows and members, by line */
    Products hessian;       /* one triangle of P, before hessian_factor */
    double hessian_factor;  /* follows the two units below */
    double *scale;          /* by line: scaled activity = scale * activity / primal_unit */
    double primal_unit;     /* of all activities */
    double objective_unit;  /* scaled objective = objective / objective_unit */
    double *cost;           /* q */
    double *lower, *upper;  /* by line */
    double *activity, *sum; /* scratch, by line */
    double *size;
} Standard;

/* A primal and dual point. */
typedef struct {
    double *x, *y;
    double objective, dual_objective, error;
} StandardPoint;

Standard standard_create(const ConvexProblem *problem);
void standard_release(Standard *form);

/* A guess at the size of the solution, from the sides and the costs. */
double standard_natural_unit(Standard *form);
/* Reads the problem's present costs, bounds, sides and constants. */
void standard_load(Standard *form, double primal_unit, bool with_objective);

void standard_multiply(const Standard *form, const double *x, double *activity);
void standard_add_transposed(const Standard *form, const double *y, double *sum); /* sum += the lines weighted by y */
void standard_add_hessian(const Standard *form, const double *x, double *sum);    /* sum += P x */

/* Sets the objectives and the error. The multipliers must have the signs that the sides and cones allow. */
void standard_measure(const Standard *form, StandardPoint *point);
void standard_copy_point(const Standard *form, StandardPoint *to, const StandardPoint *from);
void standard_unscale(const Standard *form, const StandardPoint *point, ConvexSolution *solution);

#endif
