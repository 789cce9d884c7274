#include "linking/subproblem.h"

#include <string.h>

void subproblem_copy(Subproblem *subproblem, const ConvexProblem *problem) {
    FOR_EACH (column, problem->columns)
        convex_add_column(&subproblem->problem, column->lower, column->upper, column->cost);
    FOR_EACH (row, problem->rows)
        convex_add_row(&subproblem->problem, &row->terms, row->lower, row->upper);
    FOR_EACH (product, problem->products)
        PUSH(subproblem->problem.products, *product);
}

static Lp *create_lp(const ConvexProblem *problem, const Context *context) {
    Lp *lp = lp_create(context);
    FOR_EACH (column, problem->columns)
        lp_add_column(lp, column->lower, column->upper, column->cost);
    FOR_EACH (row, problem->rows)
        lp_add_row(lp, &row->terms, row->lower, row->upper);
    lp_scale(lp);
    return lp;
}

static double solve_linear(Subproblem *subproblem, const Context *context, double *work) {
    const ConvexProblem *problem = &subproblem->problem;
    if (!subproblem->lp) {
        subproblem->lp = create_lp(problem, context);
        *work += 1000.0 * (problem->columns.count + problem->rows.count);
    }
    Lp *lp = subproblem->lp;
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
        subproblem->values[j] = lp_value(lp, j);
    return lp_objective(lp);
}

static double solve_curved(Subproblem *subproblem, const Context *context, double *work) {
    double before = subproblem->solver ? convex_work(subproblem->solver) : 0;
    if (!subproblem->solver)
        subproblem->solver = convex_create(&subproblem->problem, context);
    const ConvexSolution *solution = convex_solve(subproblem->solver);
    *work += convex_work(subproblem->solver) - before;
    if (solution->status != CONVEX_OPTIMAL)
        return solution->status == CONVEX_INFEASIBLE ? INFINITY
               : solution->status == CONVEX_UNBOUNDED ? -INFINITY
                                                      : NAN;
    memcpy(subproblem->values, solution->values, (size_t)subproblem->problem.columns.count * sizeof(double));
    return fmin(solution->objective, solution->dual_objective);
}

double subproblem_solve(Subproblem *subproblem, const Context *context, double *work) {
    if (!subproblem->values)
        subproblem->values = NEW(double, subproblem->problem.columns.count);
    return (subproblem->problem.products.count ? solve_curved : solve_linear)(subproblem, context, work);
}

void subproblem_release(Subproblem *subproblem) {
    if (subproblem->lp)
        lp_destroy(subproblem->lp);
    if (subproblem->solver)
        convex_destroy(subproblem->solver);
    convex_problem_release(&subproblem->problem);
    release(subproblem->values);
}
