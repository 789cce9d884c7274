#include "presolve/reducer.h"

#include "base/release_all.h"

enum { MOST_ROUNDS = 40 }; /* each one halves a chain of definitions */

Interval activity_range(const Model *model, const Terms *terms, int skipped, double *size) {
    Interval range = {0, 0};
    *size = 0;
    FOR_EACH (term, *terms) {
        if (term->index == skipped)
            continue;
        Interval part = interval_times(bounds_of(&model->columns.at[term->index]), term->value);
        range = (Interval){range.lower + part.lower, range.upper + part.upper};
        *size += (isfinite(part.lower) ? fabs(part.lower) : 0) + (isfinite(part.upper) ? fabs(part.upper) : 0);
    }
    return range;
}

bool narrow_interval(Interval *interval, Interval range) {
    Interval both = {fmax(interval->lower, range.lower), fmin(interval->upper, range.upper)};
    if (both.lower == INFINITY || both.upper == -INFINITY)
        return false;
    if (isfinite(both.lower) && fabs(both.upper - both.lower) <= SAME * fabs(both.lower))
        both.lower = both.upper = both.lower == interval->lower ? both.lower : both.upper;
    if (both.lower <= both.upper)
        *interval = both;
    return both.lower <= both.upper;
}

bool narrow_bounds(Column *column, Interval range) {
    Interval bounds = bounds_of(column);
    if (column->integer)
        range = (Interval){ceil(range.lower - 1e-9), floor(range.upper + 1e-9)};
    if (!narrow_interval(&bounds, range))
        return false;
    column->lower = bounds.lower + 0.0;
    column->upper = bounds.upper + 0.0;
    return true;
}

void remove_row(Reducer *reducer, int i) {
    reducer->rows[i].gone = true;
    expression_release(&reducer->model->rows.at[i].body);
    reducer->changes++;
}

void remove_column(Reducer *reducer, PostsolveStep step) {
    ColumnUse *use = &reducer->columns[step.column];
    use->gone = use->held = true;
    use->step = reducer->reduction->steps.count;
    FOR_EACH (term, step.terms)
        reducer->columns[term->index].held |= step.kind != STEP_SLACK;
    PUSH(reducer->reduction->steps, step);
    reducer->changes++;
}

static void pin_formula(Reducer *reducer, const Formula *formula) {
    FOR_EACH (node, *formula)
        if (node->op == OP_COLUMN)
            reducer->columns[node->left].pinned = true;
}

static void pin(Reducer *reducer) {
    const Model *model = reducer->model;
    for (int j = 0; j < model->columns.count; j++)
        if (model->columns.at[j].price_of >= 0)
            reducer->columns[j].pinned = reducer->rows[model->columns.at[j].price_of].priced = true;
    pin_formula(reducer, &model->leader.body.formula);
    FOR_EACH (row, model->rows) {
        pin_formula(reducer, &row->body.formula);
        if (row->indicator >= 0)
            reducer->columns[row->indicator].pinned = true;
    }
    FOR_EACH (cone, model->cones)
        FOR_EACH (member, cone->members)
            reducer->columns[*member].pinned = true;
    FOR_EACH (set, model->sets)
        FOR_EACH (member, set->members)
            reducer->columns[member->index].pinned = true;
}

static void survey_products(Reducer *reducer, const Products *products, bool follower) {
    FOR_EACH (product, *products)
        for (int k = 0; k < 2; k++) {
            ColumnUse *use = &reducer->columns[k ? product->second : product->first];
            use->multiplied = true;
            use->seen |= follower;
        }
}

static void survey(Reducer *reducer) {
    const Model *model = reducer->model;
    for (ColumnUse *use = reducer->columns; use < reducer->columns + model->columns.count; use++)
        *use = (ColumnUse){.gone = use->gone, .pinned = use->pinned, .step = -1, .held = use->gone};
    for (int i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.at[i];
        reducer->rows[i].held = false;
        reducer->rows[i].pinned = !expression_is_linear(&row->body) || row->indicator >= 0;
        survey_products(reducer, &row->body.products, row->follower);
        FOR_EACH (term, row->body.terms) {
            ColumnUse *use = &reducer->columns[term->index];
            use->rows++;
            use->last_row = i;
            use->last_entry = term->value;
            use->seen |= row->follower;
            use->locked[row->follower][term->value > 0] |= isfinite(row->upper);
            use->locked[row->follower][term->value < 0] |= isfinite(row->lower);
        }
    }
    for (int level = 0; level < 2; level++) {
        const Objective *objective = level ? &model->follower : &model->leader;
        survey_products(reducer, &objective->body.products, level);
        FOR_EACH (term, objective->body.terms)
            reducer->columns[term->index].cost[level] = objective->sense * term->value;
    }
}

static bool may_reduce(const Model *model) {
    bool plain = !model->complements.count && !model->marginals.count && !model->players.count &&
                 !model->follower.body.formula.count;
    FOR_EACH (column, model->columns)
        plain &= column->lower <= column->upper;
    FOR_EACH (row, model->rows)
        plain &= row->lower <= row->upper;
    return plain;
}

/* Twin rows go first, while they are still alike. Then the cheap reductions run until they find nothing, and parallel
 * lines are sought again. */
static void run_rounds(Reducer *reducer, const Context *context) {
    survey(reducer);
    merge_twin_rows(reducer);
    for (int round = 0; round < MOST_ROUNDS && !context_should_stop(context); round++) {
        long before = reducer->changes;
        survey(reducer);
        reduce_rows(reducer);
        if (reducer->changes != before)
            survey(reducer);
        reduce_columns(reducer);
        if (reducer->changes == before)
            merge_parallel_lines(reducer);
        if (reducer->changes == before)
            return;
        substitute_defined(reducer);
    }
}

Reduction *reduce_model(const Model *stated, const Context *context) {
    if (!may_reduce(stated))
        return NULL;
    Reduction *reduction = COPY(Reduction, (&(Reduction){.stated = stated}), 1);
    Reducer reducer = {reduction, model_copy(stated), NEW(ColumnUse, stated->columns.count),
                       NEW(RowUse, stated->rows.count), 0};
    pin(&reducer);
    run_rounds(&reducer, context);
    if (reducer.changes)
        compact_model(&reducer);
    FOR_EACH (row, reducer.model->rows)
        expression_release(&row->body);
    RELEASE_ALL(reducer.columns, reducer.rows);
    return reducer.changes ? reduction : NULL;
}
