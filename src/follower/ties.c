#include "follower/ties.h"

#include <math.h>

static bool is_linear_in(const Expression *expression, const int *position) {
    FOR_EACH (product, expression->products)
        if (position[product->first] >= 0 && position[product->second] >= 0)
            return false;
    FOR_EACH (node, expression->formula)
        if (node->op == OP_COLUMN && position[node->left] >= 0)
            return false;
    return true;
}

static bool row_applies(const Row *row, const double *values) {
    if (row->indicator >= 0 && (values[row->indicator] > 0.5) != row->indicator_value)
        return false;
    return row->lower > -INFINITY || row->upper < INFINITY;
}

static Slice open_part(const Ties *ties, const bool *held) {
    const Face *face = ties->face;
    const Model *model = &face->model;
    Slice whole = {0};
    for (int j = 0; j < model->columns.count; j++)
        if (face_is_free(face, j) && !(held && held[j]))
            PUSH(whole.columns, j);
    if (!whole.columns.count)
        return whole;
    workspace_enter(ties->workspace, &whole.columns);
    for (int i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.at[i];
        if (row_applies(row, face->values) && is_linear_in(&row->body, ties->workspace->position))
            PUSH(whole.rows, i);
    }
    workspace_leave(ties->workspace, &whole.columns);
    for (int c = 0; c < model->cones.count; c++)
        if (model->cones.at[c].members.count)
            PUSH(whole.cones, c);
    return whole;
}

static LpStatus solve_for(const Ties *ties, const Slice *slice, const Goal *goal) {
    SliceSolver solver = {.model = &ties->face->model,
                          .slice = slice,
                          .context = ties->context,
                          .workspace = ties->workspace,
                          .goal = goal};
    LpStatus status = slice_solver_run(&solver, ties->face->values, false);
    slice_solver_release(&solver);
    return status;
}

static LpStatus solve_once(const Ties *ties, const Slice *slice) { return solve_for(ties, slice, NULL); }

static bool present_values_hold(const Ties *ties, const Slice *slice) {
    return rows_hold(ties->face->stated, &slice->rows, ties->face->values, ties->workspace->tolerance,
                     "the follower's answers violate", ties->reason);
}

/* The cones are often slack, and without them the simplex method gives an exact vertex. */
static bool solve_without_cones(const Ties *ties, const Slice *slice) {
    double *values = ties->face->values, *before = NEW(double, slice->columns.count);
    for (int k = 0; k < slice->columns.count; k++)
        before[k] = values[slice->columns.at[k]];
    Slice relaxed = *slice;
    relaxed.cones.count = 0;
    bool solved = solve_once(ties, &relaxed) == LP_OPTIMAL;
    FOR_EACH (cone, slice->cones)
        solved = solved && cone_excess(&ties->face->model.cones.at[*cone], values) <= 0;
    for (int k = 0; !solved && k < slice->columns.count; k++)
        values[slice->columns.at[k]] = before[k];
    release(before);
    return solved;
}

static LpStatus solve_pieces(const Ties *ties, const Slice *whole, int batch_size);

static LpStatus solve_piece(const Ties *ties, const Slice *slice, int batch_size) {
    if (slice->cones.count && solve_without_cones(ties, slice))
        return LP_OPTIMAL;
    LpStatus status = solve_once(ties, slice);
    if (status == LP_UNBOUNDED) {
        Slice aimless = *slice;
        aimless.objective = (Expression){0};
        status = solve_once(ties, &aimless);
        if (status == LP_OPTIMAL)
            return LP_UNBOUNDED;
    }
    if (status != LP_INFEASIBLE)
        return status;
    if (batch_size)
        return solve_pieces(ties, slice, 0);
    /* The solvers are stricter than the check, so the present values may do. */
    return present_values_hold(ties, slice) ? LP_OPTIMAL : LP_INFEASIBLE;
}

static LpStatus worse_of(LpStatus worst, LpStatus status) {
    return status != LP_OPTIMAL && (status != LP_UNBOUNDED || worst == LP_OPTIMAL) ? status : worst;
}

static LpStatus solve_all_but(const Ties *ties, const Slices *pieces, const Slice *left_out, int batch_size) {
    LpStatus worst = LP_OPTIMAL;
    for (int k = 0; k < pieces->count && worst != LP_INFEASIBLE && worst != LP_STOPPED; k++) {
        const Slice *piece = &pieces->at[k];
        if (piece == left_out || (ties->feasible && !piece->objective.terms.count && !piece->objective.products.count))
            continue;
        worst = worse_of(worst, context_should_stop(ties->context) ? LP_STOPPED : solve_piece(ties, piece, batch_size));
    }
    return worst;
}

static LpStatus solve_pieces(const Ties *ties, const Slice *whole, int batch_size) {
    Slices pieces = slice_split(&ties->face->model, whole, batch_size, ties->workspace);
    LpStatus status = solve_all_but(ties, &pieces, NULL, batch_size);
    slices_release(&pieces);
    return status;
}

static bool has_open_column(const Ties *ties, const Expression *objective, const bool *held) {
    Ints columns = {0};
    expression_columns(objective, &columns);
    bool open = false;
    FOR_EACH (j, columns)
        open |= face_is_free(ties->face, *j) && !(held && held[*j]);
    RELEASE(columns);
    return open;
}

LpStatus ties_minimise(const Ties *ties, const Expression *objective, double factor, const bool *held) {
    if (ties->feasible && !has_open_column(ties, objective, held))
        return LP_OPTIMAL;
    Slice whole = open_part(ties, held);
    if (whole.columns.count)
        slice_add_objective(&whole, objective, factor);
    LpStatus status = solve_pieces(ties, &whole, SLICE_BATCH_SIZE);
    slice_release(&whole);
    return status;
}

static const Slice *largest_integer_piece(const Model *model, const Slices *pieces) {
    const Slice *largest = NULL;
    FOR_EACH (piece, *pieces)
        FOR_EACH (j, piece->columns)
            if (model->columns.at[*j].integer && (!largest || piece->columns.count > largest->columns.count))
                largest = piece;
    return largest;
}

/* Looks only for values that improve on the present ones by more than `gain`. */
static LpStatus improve_piece(const Ties *ties, const Slice *piece, double gain) {
    bool hold = present_values_hold(ties, piece);
    Goal goal = goal_optimum();
    goal.cutoff = expression_value(&piece->objective, ties->face->values) - (hold ? fmax(gain, 0) : gain);
    if (isfinite(goal.cutoff)) /* or rounding would decide whether an equal value counts */
        goal.cutoff -= 1e-9 * fmax(1, fabs(goal.cutoff));
    LpStatus status = solve_for(ties, piece, &goal);
    if (status == LP_UNBOUNDED || status == LP_FAILED)
        return solve_piece(ties, piece, 0);
    return status == LP_INFEASIBLE && hold ? LP_OPTIMAL : status;
}

/* The cutoff can be shared out only once all other pieces are solved, so it goes to the hardest. */
LpStatus ties_minimise_below(const Ties *ties, const Expression *objective, double factor, double cutoff) {
    Slice whole = open_part(ties, NULL);
    if (whole.columns.count)
        slice_add_objective(&whole, objective, factor);
    Slices pieces = slice_split(&ties->face->model, &whole, SLICE_BATCH_SIZE, ties->workspace);
    const Slice *last = largest_integer_piece(&ties->face->model, &pieces);
    LpStatus status = solve_all_but(ties, &pieces, last, SLICE_BATCH_SIZE);
    double gain = status == LP_OPTIMAL ? factor * expression_value(objective, ties->face->values) - cutoff : -INFINITY;
    if (last && status != LP_INFEASIBLE && status != LP_STOPPED)
        status = worse_of(status, improve_piece(ties, last, gain));
    slices_release(&pieces);
    slice_release(&whole);
    return status;
}
