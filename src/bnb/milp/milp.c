#include "bnb/milp/milp.h"

#include "base/release_all.h"
#include "bnb/milp/grid.h"
#include "bnb/milp/packing.h"
#include "bnb/subsearch.h"

static const double ROW_TOLERANCE = 1e-9; /* of a row's terms */

struct Milp {
    const ConvexProblem *problem;
    Mpec mpec; /* it borrows the rows' terms; its objective is cost_scale * (the problem's - fixed_cost) */
    Subsearch *subsearch;
    bool *integer;    /* by column */
    double *row_grid; /* by row */
    double *candidate, *best;
    double cost_scale, fixed_cost, work;
    bool has_best; /* from any solve so far */
};

/* Stricter than the tree's own check, since a follower must not gain from a tolerance. */
static double evaluate(void *state, const double *columns) {
    Milp *milp = state;
    for (int j = 0; j < milp->mpec.columns.count; j++) {
        const MpecColumn *column = &milp->mpec.columns.at[j];
        double value = column->integer ? round(columns[j]) : columns[j];
        milp->candidate[j] = (value < column->lower   ? column->lower
                              : value > column->upper ? column->upper
                                                      : value) +
                             0.0;
    }
    FOR_EACH (row, milp->mpec.rows) {
        double activity = 0, size = 0;
        FOR_EACH (term, row->body.terms) {
            activity += term->value * milp->candidate[term->index];
            size += fabs(term->value) * (fabs(milp->candidate[term->index]) + !milp->integer[term->index] * 0.1);
        }
        if (activity < row->lower - ROW_TOLERANCE * size || activity > row->upper + ROW_TOLERANCE * size)
            return INFINITY;
    }
    return terms_dot(&milp->mpec.objective.terms, milp->candidate);
}

static void keep(void *state) {
    Milp *milp = state;
    double *previous = milp->best;
    milp->best = milp->candidate;
    milp->candidate = previous;
    milp->has_best = true;
}

Milp *milp_create(const ConvexProblem *problem, const Ints *integers, const Context *context) {
    int columns = problem->columns.count;
    Milp *milp = NEW(Milp, 1);
    *milp = (Milp){.problem = problem,
                   .integer = NEW(bool, columns),
                   .row_grid = NEW(double, problem->rows.count),
                   .candidate = NEW(double, columns),
                   .best = NEW(double, columns)};
    FOR_EACH (j, *integers)
        milp->integer[*j] = true;
    for (int j = 0; j < columns; j++)
        PUSH(milp->mpec.columns, (MpecColumn){"", -INFINITY, INFINITY, milp->integer[j]});
    FOR_EACH (row, problem->rows) {
        milp->row_grid[milp->mpec.rows.count] = terms_grid(&row->terms, milp->integer);
        PUSH(milp->mpec.rows, (MpecRow){"", -INFINITY, INFINITY, .body.terms = row->terms});
    }
    milp->subsearch = subsearch_create((SubsearchRequest){
        &milp->mpec, context, .judge = {.shared = milp, .evaluate = evaluate, .keep = keep}, .reusable = true});
    return milp;
}

void milp_destroy(Milp *milp) {
    if (!milp)
        return;
    subsearch_destroy(milp->subsearch);
    RELEASE_ALL(milp->mpec.columns.at, milp->mpec.rows.at, milp->mpec.objective.terms.at, milp->integer, milp->row_grid,
                milp->candidate, milp->best, milp);
}

double milp_work(const Milp *milp) { return milp->work; }

/* False if the bounds alone conflict. */
static bool load_bounds(Milp *milp) {
    bool consistent = true;
    for (int j = 0; j < milp->mpec.columns.count; j++) {
        MpecColumn *column = &milp->mpec.columns.at[j];
        column->lower = grid_ceiling(milp->problem->columns.at[j].lower, column->integer);
        column->upper = grid_floor(milp->problem->columns.at[j].upper, column->integer);
        consistent &= column->lower <= column->upper;
    }
    for (int i = 0; i < milp->mpec.rows.count; i++) {
        MpecRow *row = &milp->mpec.rows.at[i];
        row->lower = grid_ceiling(milp->problem->rows.at[i].lower, milp->row_grid[i]);
        row->upper = grid_floor(milp->problem->rows.at[i].upper, milp->row_grid[i]);
        consistent &= row->lower <= row->upper;
    }
    return consistent;
}

/* The tree's least gap is absolute below 1, so the smallest cost is brought up to that. */
static void load_costs(Milp *milp) {
    Terms *costs = &milp->mpec.objective.terms;
    double smallest = INFINITY;
    costs->count = 0;
    milp->fixed_cost = 0;
    for (int j = 0; j < milp->mpec.columns.count; j++) {
        const MpecColumn *column = &milp->mpec.columns.at[j];
        double cost = milp->problem->columns.at[j].cost;
        if (column->lower == column->upper) {
            milp->fixed_cost += cost * column->lower;
        } else if (cost != 0) {
            terms_add(costs, j, cost);
            smallest = fmin(smallest, fabs(cost));
        }
    }
    milp->cost_scale = costs->count ? ldexp(1, -ilogb(fmax(smallest, 1e-12 * terms_largest(costs)))) : 1;
    terms_scale(costs, milp->cost_scale);
    milp->mpec.objective_step = costs->count ? terms_grid(costs, milp->integer) : 1;
}

static LpStatus status_of(SubsearchResult result) {
    switch (result.status) {
    case BLB_STATUS_OPTIMAL:
        return LP_OPTIMAL;
    case BLB_STATUS_INFEASIBLE:
        return LP_INFEASIBLE;
    case BLB_STATUS_UNBOUNDED:
        return LP_UNBOUNDED;
    case BLB_STATUS_NODE_LIMIT:
        return LP_UNFINISHED;
    default:
        return result.status == BLB_STATUS_NUMERICAL_TROUBLE ? LP_FAILED : LP_STOPPED;
    }
}

/* The one side of a row that the bounds do not imply, as terms * *sign <= side. NULL unless there is just one, and all
 * columns are fixed or have two values. */
static const MpecRow *only_row(Milp *milp, double *sign) {
    const Mpec *mpec = &milp->mpec;
    FOR_EACH (column, mpec->columns)
        if (column->upper - column->lower != 0 && (!column->integer || column->upper - column->lower != 1))
            return NULL;
    const MpecRow *found = NULL;
    FOR_EACH (row, mpec->rows) {
        Interval range = {0, 0};
        FOR_EACH (term, row->body.terms) {
            const MpecColumn *column = &mpec->columns.at[term->index];
            range.lower += term->value * (term->value > 0 ? column->lower : column->upper);
            range.upper += term->value * (term->value > 0 ? column->upper : column->lower);
        }
        int sides = (range.lower < row->lower) + (range.upper > row->upper);
        if (sides + (found != NULL) > 1)
            return NULL;
        if (sides) {
            found = row;
            *sign = range.upper > row->upper ? 1 : -1;
        }
    }
    return found;
}

/* Every column starts where it leaves the row most room, and is an item if moving it pays. False if that fails. */
static bool solve_knapsack(Milp *milp) {
    double sign = 1;
    const MpecRow *row = only_row(milp, &sign);
    if (!row)
        return false;
    int count = milp->mpec.columns.count;
    double *weights = terms_dense(&row->body.terms, count), *costs = terms_dense(&milp->mpec.objective.terms, count);
    double *values = NEW(double, count);
    PackingProblem problem = {.capacity = sign > 0 ? row->upper : -row->lower, .step = milp->mpec.objective_step};
    for (int j = 0; j < count; j++) {
        const MpecColumn *column = &milp->mpec.columns.at[j];
        double weight = sign * weights[j], profit = weight < 0 ? costs[j] : -costs[j];
        values[j] = weight < 0 ? column->upper : column->lower;
        problem.capacity -= weight * values[j];
        if (profit > 0 && column->lower < column->upper)
            PUSH(problem.items, (PackingItem){profit, fabs(weight), j, false});
    }
    packing_sort(&problem);
    problem.capacity += 1e-11 * terms_largest(&row->body.terms);
    bool solved = problem.capacity >= 0 && !isnan(packing_solve(&problem, INFINITY));
    FOR_EACH (item, problem.items)
        values[item->index] += item->packed * (sign * weights[item->index] < 0 ? -1 : 1);
    solved = solved && evaluate(milp, values) < INFINITY;
    if (solved)
        keep(milp);
    milp->work += problem.work;
    RELEASE_ALL(weights, costs, values, problem.items.at);
    return solved;
}

MilpResult milp_pursue(Milp *milp, Goal goal) {
    milp->work += 40.0 * (milp->mpec.rows.count + milp->mpec.columns.count);
    if (!load_bounds(milp))
        return (MilpResult){LP_INFEASIBLE, NULL, INFINITY};
    load_costs(milp);
    if (solve_knapsack(milp)) {
        double value = milp->fixed_cost + terms_dot(&milp->mpec.objective.terms, milp->best) / milp->cost_scale;
        return value < goal.cutoff ? (MilpResult){LP_OPTIMAL, milp->best, value}
                                   : (MilpResult){LP_INFEASIBLE, NULL, INFINITY};
    }
    goal.cutoff = (goal.cutoff - milp->fixed_cost) * milp->cost_scale;
    goal.target = (goal.target - milp->fixed_cost) * milp->cost_scale;
    SubsearchResult found = subsearch_solve(milp->subsearch, goal, milp->has_best ? milp->best : NULL);
    milp->work += found.work;
    bool has_point = isfinite(found.value);
    return (MilpResult){status_of(found), has_point ? milp->best : NULL,
                        has_point ? milp->fixed_cost + found.value / milp->cost_scale : INFINITY};
}

MilpResult milp_solve(Milp *milp, double cutoff, long node_limit) {
    Goal goal = goal_optimum();
    goal.cutoff = cutoff;
    goal.nodes = node_limit;
    return milp_pursue(milp, goal);
}
