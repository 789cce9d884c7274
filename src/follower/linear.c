#include "follower/linear.h"

#include "base/components.h"
#include <math.h>

/* The largest cost of a piece. GLPK leaves such costs as they are, and takes reduced costs below 1e-7 for zero. */
static const double LARGEST_COST = 512, DUAL_TOLERANCE = 1e-7;
static const double WIDEST_SPREAD = 1e-12; /* smaller entries do not steer the scaling */
enum { SCALING_PASSES = 4 };

static double power_of_two(double value) { return ldexp(1, ilogb(value)); }

static void widen(Interval *range, double magnitude) {
    range->lower = magnitude < range->lower ? magnitude : range->lower;
    range->upper = magnitude > range->upper ? magnitude : range->upper;
}

static double centring_factor(Interval range) {
    return 1 / (sqrt(fmax(range.lower, WIDEST_SPREAD * range.upper)) * sqrt(range.upper));
}

static Interval row_magnitudes(const ConvexRow *row, const double *column_scale) {
    Interval range = {INFINITY, 0};
    FOR_EACH (term, row->terms)
        widen(&range, fabs(term->value) * column_scale[term->index]);
    return range;
}

/* One pass of geometric scaling over the rows, then the columns. False once no column moves. */
static bool scale_columns(const Program *program, double *column_scale, Interval *ranges) {
    int count = program->problem.columns.count;
    for (int j = 0; j < count; j++)
        ranges[j] = (Interval){INFINITY, 0};
    FOR_EACH (row, program->problem.rows) {
        double row_scale = centring_factor(row_magnitudes(row, column_scale));
        FOR_EACH (term, row->terms)
            widen(&ranges[term->index], fabs(term->value) * row_scale);
    }
    FOR_EACH (j, program->integers)
        ranges[*j].upper = 0;
    bool moved = false;
    for (int j = 0; j < count; j++) {
        double scale = ranges[j].upper > 0 ? power_of_two(M_SQRT2 * centring_factor(ranges[j])) : 1;
        moved |= scale != column_scale[j];
        column_scale[j] = scale;
    }
    return moved;
}

static void choose_scales(LinearSolver *solver, const Program *program) {
    Interval *ranges = NEW(Interval, program->problem.columns.count);
    for (int j = 0; j < program->problem.columns.count; j++)
        solver->column_scale[j] = 1;
    for (int pass = 0; pass < SCALING_PASSES && scale_columns(program, solver->column_scale, ranges); pass++)
        ;
    release(ranges);
    for (int i = 0; i < program->rows.count; i++)
        solver->row_scale[i] =
            power_of_two(centring_factor(row_magnitudes(&program->problem.rows.at[i], solver->column_scale)));
}

LinearSolver linear_create(const Program *program, const Context *context) {
    int count = program->problem.columns.count;
    LinearSolver solver = {.lp = lp_create(context),
                           .row_scale = NEW(double, program->rows.count),
                           .column_scale = NEW(double, count),
                           .piece = components_create(count),
                           .cost_scale = NEW(double, count),
                           .dual_noise = NEW(double, count)};
    choose_scales(&solver, program);
    for (int j = 0; j < count; j++)
        lp_add_column(solver.lp, 0, 0, 0);
    Terms scaled = {0};
    for (int i = 0; i < program->rows.count; i++) {
        const Terms *terms = &program->problem.rows.at[i].terms;
        scaled.count = 0;
        FOR_EACH (term, *terms) {
            terms_add(&scaled, term->index, term->value * solver.row_scale[i] * solver.column_scale[term->index]);
            components_join(solver.piece, terms->at[0].index, term->index);
        }
        lp_add_row(solver.lp, &scaled, -INFINITY, INFINITY);
    }
    RELEASE(scaled);
    for (int j = 0; j < count; j++)
        solver.piece[j] = components_find(solver.piece, j);
    return solver;
}

void linear_release(LinearSolver *solver) {
    if (solver->lp)
        lp_destroy(solver->lp);
    release(solver->row_scale);
    release(solver->column_scale);
    release(solver->piece);
    release(solver->cost_scale);
    release(solver->dual_noise);
    *solver = (LinearSolver){0};
}

static void normalise_costs(LinearSolver *solver, const Program *program) {
    double *size = solver->cost_scale, *noise = solver->dual_noise;
    for (int j = 0; j < program->problem.columns.count; j++) {
        const ConvexColumn *bounds = &program->problem.columns.at[j];
        int piece = solver->piece[j];
        size[j] = noise[j] = 0;
        if (bounds->lower == bounds->upper)
            continue;
        size[piece] = fmax(size[piece], program->columns[j].cost_size * solver->column_scale[j]);
        noise[piece] = fmax(noise[piece], program->columns[j].cost_noise * solver->column_scale[j]);
    }
    for (int j = 0; j < program->problem.columns.count; j++)
        if (solver->piece[j] == j) {
            solver->cost_scale[j] = size[j] > 0 ? LARGEST_COST / power_of_two(2 * size[j]) : 1;
            solver->dual_noise[j] = DUAL_TOLERANCE + noise[j] * solver->cost_scale[j];
        }
}

void linear_load(LinearSolver *solver, const Program *program) {
    normalise_costs(solver, program);
    for (int j = 0; j < program->problem.columns.count; j++) {
        const ConvexColumn *column = &program->problem.columns.at[j];
        double scale = solver->column_scale[j];
        /* A fixed column's cost could dwarf the others, and decides nothing. */
        double cost = column->lower == column->upper ? 0 : column->cost;
        lp_set_bounds(solver->lp, j, column->lower / scale, column->upper / scale);
        lp_set_cost(solver->lp, j, cost * scale * solver->cost_scale[solver->piece[j]]);
    }
    for (int i = 0; i < program->rows.count; i++) {
        const ConvexRow *row = &program->problem.rows.at[i];
        lp_set_bounds(solver->lp, ~i, row->lower * solver->row_scale[i], row->upper * solver->row_scale[i]);
    }
}

/* The dual of a variable, in the units of the costs. A nonbasic variable that can move at no cost unpins its piece. */
static double significant_dual(const LinearSolver *solver, Program *program, int variable, int piece) {
    if (lp_position(solver->lp, variable) == LP_BASIC)
        return 0;
    double dual = lp_reduced_cost(solver->lp, variable);
    if (fabs(dual) > solver->dual_noise[piece])
        return dual / solver->cost_scale[piece];
    Interval bounds = lp_bounds(solver->lp, variable);
    if (bounds.lower < bounds.upper)
        program->columns[piece].pinned = false;
    return 0;
}

static void read_solution(const LinearSolver *solver, Program *program) {
    int count = program->problem.columns.count;
    for (int j = 0; j < count; j++) {
        const ConvexColumn *column = &program->problem.columns.at[j];
        double scale = solver->column_scale[j];
        program->columns[j].pinned = true;
        program->values[j] = lp_value(solver->lp, j) * scale;
        program->columns[j].reduced_cost = significant_dual(solver, program, j, solver->piece[j]) / scale +
                                           (column->lower == column->upper ? column->cost : 0);
    }
    for (int i = 0; i < program->rows.count; i++) {
        int piece = solver->piece[program->problem.rows.at[i].terms.at[0].index];
        program->row_duals[i] = significant_dual(solver, program, ~i, piece) * solver->row_scale[i];
    }
    for (int j = 0; j < count; j++)
        program->columns[j].pinned = program->columns[solver->piece[j]].pinned;
}

LpStatus linear_solve(LinearSolver *solver, Program *program) {
    linear_load(solver, program);
    LpStatus status = lp_solve(solver->lp);
    if (status == LP_OPTIMAL)
        read_solution(solver, program);
    return status;
}

LpStatus linear_solve_bounds(Program *program) {
    for (int j = 0; j < program->problem.columns.count; j++) {
        const ConvexColumn *column = &program->problem.columns.at[j];
        double cost = fabs(column->cost) > program->columns[j].cost_noise ? column->cost : 0;
        double wish = cost > 0 ? -INFINITY : cost < 0 ? INFINITY : 0;
        program->values[j] = fmin(fmax(wish, column->lower), column->upper);
        program->columns[j].reduced_cost = cost;
        if (isinf(program->values[j]))
            return LP_UNBOUNDED;
    }
    return LP_OPTIMAL;
}
