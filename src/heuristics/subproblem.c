#include "heuristics/subproblem.h"

static const double WORTH_COMPARING = 5e6;
static const double COLD_SIMPLEX = 20; /* its work without a basis, per row squared */

void subproblem_set_row(Subproblem *subproblem, int row, const Terms *terms) {
    Terms *own = &subproblem->problem.rows.at[row].terms;
    own->count = 0;
    terms_add_scaled(own, terms, 1);
    PUSH(subproblem->rewritten, row);
}

static void update_lp(Subproblem *subproblem) {
    const ConvexProblem *problem = &subproblem->problem;
    for (int j = 0; j < problem->columns.count; j++) {
        lp_set_bounds(subproblem->lp, j, problem->columns.at[j].lower, problem->columns.at[j].upper);
        lp_set_cost(subproblem->lp, j, problem->columns.at[j].cost);
    }
    for (int i = 0; i < problem->rows.count; i++)
        lp_set_bounds(subproblem->lp, ~i, problem->rows.at[i].lower, problem->rows.at[i].upper);
    FOR_EACH (row, subproblem->rewritten)
        lp_set_row(subproblem->lp, *row, &problem->rows.at[*row].terms);
}

static LpStatus solve_linear(Subproblem *subproblem) {
    if (subproblem->lp)
        update_lp(subproblem);
    else
        subproblem->lp = convex_linear_part(&subproblem->problem, subproblem->context);
    double before = lp_work(subproblem->lp);
    lp_set_rigour(subproblem->lp, LP_POINT_ONLY);
    LpStatus status = lp_solve(subproblem->lp);
    subproblem->work += lp_work(subproblem->lp) - before;
    for (int j = 0; j < subproblem->problem.columns.count && status == LP_OPTIMAL; j++) {
        subproblem->values[j] = lp_value(subproblem->lp, j);
        subproblem->reduced_costs[j] = lp_reduced_cost(subproblem->lp, j);
    }
    subproblem->objective = lp_objective(subproblem->lp);
    return status;
}

static LpStatus solve_curved(Subproblem *subproblem) {
    if (!subproblem->convex || subproblem->rewritten.count) {
        convex_destroy(subproblem->convex);
        subproblem->convex = convex_create(&subproblem->problem, subproblem->context);
    }
    double before = convex_work(subproblem->convex);
    const ConvexSolution *solution = convex_solve(subproblem->convex);
    subproblem->work += convex_work(subproblem->convex) - before;
    if (solution->status == CONVEX_INFEASIBLE || solution->status == CONVEX_UNBOUNDED)
        return solution->status == CONVEX_INFEASIBLE ? LP_INFEASIBLE : LP_UNBOUNDED;
    if (solution->status != CONVEX_OPTIMAL && solution->status != CONVEX_INACCURATE)
        return LP_FAILED;
    for (int j = 0; j < subproblem->problem.columns.count; j++) {
        subproblem->values[j] = solution->values[j];
        subproblem->reduced_costs[j] = solution->reduced_costs[j];
    }
    subproblem->objective = solution->objective;
    return LP_OPTIMAL;
}

/* When most rows change, the last basis is of little use. */
static bool simplex_is_slower(const Subproblem *subproblem) {
    double rows = subproblem->problem.rows.count;
    double simplex_work = subproblem->simplex_work > 0 ? subproblem->simplex_work : COLD_SIMPLEX * rows * rows;
    return 4 * subproblem->rewritten.count > rows && simplex_work > fmax(WORTH_COMPARING, subproblem->interior_work);
}

LpStatus subproblem_solve(Subproblem *subproblem) {
    const ConvexProblem *problem = &subproblem->problem;
    if (!subproblem->values) {
        subproblem->values = NEW(double, problem->columns.count);
        subproblem->reduced_costs = NEW(double, problem->columns.count);
    }
    bool linear = !problem->cones.count && !problem->products.count;
    bool by_simplex = linear && !simplex_is_slower(subproblem);
    double before = subproblem->work;
    LpStatus status = by_simplex ? solve_linear(subproblem) : solve_curved(subproblem);
    double *usual = by_simplex ? &subproblem->simplex_work : &subproblem->interior_work;
    *usual += (*usual > 0 ? 0.3 : 1) * (subproblem->work - before - *usual);
    subproblem->rewritten.count = 0;
    subproblem->solves++;
    return status;
}
