#include "parametric/boxes/side_problem.h"

#include <string.h>

void side_problem_copy(SideProblem *side, const ConvexProblem *problem) {
    FOR_EACH (column, problem->columns)
        convex_add_column(&side->problem, column->lower, column->upper, column->cost);
    FOR_EACH (row, problem->rows)
        convex_add_row(&side->problem, &row->terms, row->lower, row->upper);
    FOR_EACH (product, problem->products)
        PUSH(side->problem.products, *product);
}

static double solve_linear(SideProblem *side, const Context *context, double *work) {
    const ConvexProblem *problem = &side->problem;
    if (!side->lp) {
        side->lp = convex_linear_part(problem, context);
        *work += 1000.0 * (problem->columns.count + problem->rows.count);
    }
    Lp *lp = side->lp;
    for (int j = 0; j < problem->columns.count; j++)
        lp_set_bounds(lp, j, problem->columns.at[j].lower, problem->columns.at[j].upper);
    for (int i = 0; i < problem->rows.count; i++)
        lp_set_bounds(lp, ~i, problem->rows.at[i].lower, problem->rows.at[i].upper);
    double before = lp_work(lp);
    LpStatus status = lp_solve(lp);
    *work += lp_work(lp) - before;
    if (status != LP_OPTIMAL)
        return status == LP_INFEASIBLE ? INFINITY : status == LP_UNBOUNDED ? -INFINITY : NAN;
    for (int j = 0; j < problem->columns.count; j++)
        side->values[j] = lp_value(lp, j);
    return isfinite(lp_bound(lp)) ? lp_bound(lp) : NAN;
}

static double solve_curved(SideProblem *side, const Context *context, double *work) {
    double before = side->solver ? convex_work(side->solver) : 0;
    if (!side->solver)
        side->solver = convex_create(&side->problem, context);
    const ConvexSolution *solution = convex_solve(side->solver);
    *work += convex_work(side->solver) - before;
    if (solution->status != CONVEX_OPTIMAL)
        return solution->status == CONVEX_INFEASIBLE  ? INFINITY
               : solution->status == CONVEX_UNBOUNDED ? -INFINITY
                                                      : NAN;
    memcpy(side->values, solution->values, (size_t)side->problem.columns.count * sizeof(double));
    return fmin(solution->objective, solution->dual_objective);
}

double side_problem_solve(SideProblem *side, const Context *context, double *work) {
    if (!side->values)
        side->values = NEW(double, side->problem.columns.count);
    return (side->problem.products.count ? solve_curved : solve_linear)(side, context, work);
}

void side_problem_release(SideProblem *side) {
    if (side->lp)
        lp_destroy(side->lp);
    if (side->solver)
        convex_destroy(side->solver);
    convex_problem_release(&side->problem);
    release(side->values);
}
