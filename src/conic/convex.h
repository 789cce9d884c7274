/* An accurate sparse solver for
 *
 *     minimise  cost x + products(x)   over bounds, ranged linear rows and second-order cones of affine members.
 *
 * The products must be convex; they may be semidefinite. Rows may be redundant or badly scaled, columns may be dense,
 * and the optimal face may be unbounded. Among ties the answer lies inside the optimal face, not at a vertex.
 * Infinite bounds are INFINITY. One thread owns a ConvexSolver. */
#ifndef CONIC_CONVEX_H
#define CONIC_CONVEX_H

#include "base/context.h"
#include "lp/lp.h"
#include "model/expression.h"

typedef struct {
    double lower, upper, cost;
} ConvexColumn;

typedef struct {
    Terms terms; /* merged */
    double lower, upper;
} ConvexRow;

/* The rows first .. first + size - 1 of `members` lie in the cone. */
typedef struct {
    blb_cone_kind kind;
    int first, size;
} ConvexCone;

typedef struct {
    Terms terms; /* merged; may be empty */
    double constant;
} ConvexMember;

/* A zeroed one is empty. It owns its arrays. */
typedef struct {
    ARRAY(ConvexColumn) columns;
    ARRAY(ConvexRow) rows;
    ARRAY(ConvexCone) cones;
    ARRAY(ConvexMember) members;
    Products products; /* value * x[first] * x[second] each, with no factor of one half; repeats add up */
} ConvexProblem;

/* Each returns the new index, and copies and merges the terms. A member joins the cone that was added last. */
int convex_add_column(ConvexProblem *problem, double lower, double upper, double cost);
int convex_add_row(ConvexProblem *problem, const Terms *terms, double lower, double upper);
int convex_add_cone(ConvexProblem *problem, blb_cone_kind kind);
int convex_add_member(ConvexProblem *problem, const Terms *terms, double constant);
void convex_problem_release(ConvexProblem *problem);
Lp *convex_linear_part(const ConvexProblem *problem, const Context *context); /* scaled; the caller destroys it */

typedef enum {
    CONVEX_OPTIMAL,    /* `error` is at most 1e-8, and usually near 1e-12 */
    CONVEX_INACCURATE, /* `error` is at most 1e-4; or no multipliers exist, and only the values are accurate */
    CONVEX_INFEASIBLE, /* the duals are a Farkas proof: the identity below holds with a zero gradient */
    CONVEX_UNBOUNDED,  /* a feasible point exists, and `values` is a ray along which the objective falls */
    CONVEX_STOPPED,    /* the time limit or an interrupt */
    CONVEX_FAILED      /* nothing is known */
} ConvexStatus;

/* gradient = sum of row_duals * row + reduced_costs + sum of member_duals * member.
 * So a row's dual or a reduced cost is the change of the optimum per unit of the active side: positive at a lower side,
 * negative at an upper one. A cone's member duals lie in a cone of the same kind. */
typedef struct {
    ConvexStatus status;
    double objective, dual_objective;
    double error; /* the worst of the primal residual, the dual residual and the gap; relative, after scaling */
    double *values, *reduced_costs; /* by column */
    double *row_duals, *member_duals;
} ConvexSolution;

typedef struct ConvexSolver ConvexSolver;

/* The solver borrows the problem. Between solves the caller may change costs, bounds, sides and the members' constants
 * in place, and the analysis of the matrix is reused. After any other change it needs a new solver. */
ConvexSolver *convex_create(const ConvexProblem *problem, const Context *context);
void convex_destroy(ConvexSolver *solver);

/* The solution belongs to the solver and holds until the next solve. */
const ConvexSolution *convex_solve(ConvexSolver *solver);

/* The arithmetic done so far, at about a nanosecond each, for budgets that do not depend on the clock. */
double convex_work(const ConvexSolver *solver);

#endif
