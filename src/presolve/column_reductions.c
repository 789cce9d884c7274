#include "presolve/reducer.h"

static bool is_open(const Reducer *reducer, int j) { return !reducer->columns[j].held && !reducer->columns[j].pinned; }

static void fix_at(Reducer *reducer, int j, double value) {
    Column *column = &reducer->model->columns.at[j];
    column->lower = column->upper = value;
    remove_column(reducer, (PostsolveStep){STEP_DEFINED, j, .sides.lower = value});
}

/* A follower column with a cost, which no follower row keeps from its cheaper bound, is there in every optimum; its
 * reduced cost has the right sign whatever the prices. A leader column that the follower does not see may also go where
 * it costs nothing. */
static void fix_if_dominated(Reducer *reducer, int j) {
    const Column *column = &reducer->model->columns.at[j];
    const ColumnUse *use = &reducer->columns[j];
    if (use->multiplied || (!column->follower && use->seen))
        return;
    double cost = use->cost[column->follower];
    for (int up = 0; up < 2 && !use->gone; up++) {
        double bound = up ? column->upper : column->lower;
        bool unwatched = !use->rows && use->cost[0] == 0;
        bool wants = cost == 0 ? !column->follower || unwatched : (cost < 0) == up;
        if (wants && !use->locked[column->follower][up] && isfinite(bound) &&
            (!column->integer || bound == floor(bound)))
            fix_at(reducer, j, bound);
    }
}

static bool is_whole(double number) { return number == floor(number); }

/* Whether the equation makes the column a whole number by itself. */
static bool is_whole_by(const Model *model, const Row *row, double entry) {
    bool whole = row->lower == row->upper && is_whole(row->lower / entry);
    FOR_EACH (term, row->body.terms)
        whole &= model->columns.at[term->index].integer && is_whole(term->value / entry);
    return whole;
}

static Terms terms_without(const Terms *terms, int column, double divisor) {
    Terms rest = {0};
    FOR_EACH (term, *terms)
        if (term->index != column)
            terms_add(&rest, term->index, term->value / divisor);
    return rest;
}

/* Postsolve would come to such a column too late. */
static bool holds_removed_column(const Reducer *reducer, const Row *row) {
    FOR_EACH (term, row->body.terms)
        if (reducer->columns[term->index].gone)
            return true;
    return false;
}

/* A column without costs in one row of its own level only widens that row's sides. Its reduced cost gave the row's
 * price the sign that the wider sides now do. */
static void remove_if_slack(Reducer *reducer, int j) {
    const Column *column = &reducer->model->columns.at[j];
    const ColumnUse *use = &reducer->columns[j];
    if (use->rows != 1 || use->multiplied || use->cost[0] != 0 || use->cost[1] != 0)
        return;
    Row *row = &reducer->model->rows.at[use->last_row];
    RowUse *row_use = &reducer->rows[use->last_row];
    if (row_use->held || row_use->pinned || row->follower != column->follower ||
        (column->integer &&
         !(is_whole_by(reducer->model, row, use->last_entry) && is_whole(column->lower) && is_whole(column->upper))))
        return;
    row_use->held = true;
    if (holds_removed_column(reducer, row))
        return;
    Interval part = interval_times(bounds_of(column), use->last_entry);
    remove_column(reducer, (PostsolveStep){STEP_SLACK,
                                           j,
                                           bounds_of(column),
                                           use->last_entry,
                                           terms_without(&row->body.terms, j, 1),
                                           {row->lower, row->upper}});
    row->lower = clean_sum(row->lower, -part.upper);
    row->upper = clean_sum(row->upper, -part.lower);
}

/* A free column with a cost, in one row of its own level, moves until that row is tight: in every optimum, and with a
 * price of that side's sign. The equation then defines it. */
static void tighten_if_epigraph(Reducer *reducer, int j) {
    const Column *column = &reducer->model->columns.at[j];
    const ColumnUse *use = &reducer->columns[j];
    double cost = use->cost[column->follower];
    if (use->rows != 1 || use->multiplied || cost == 0 || column->integer || isfinite(column->lower) ||
        isfinite(column->upper) || !row_is_plain(reducer, use->last_row))
        return;
    Row *row = &reducer->model->rows.at[use->last_row];
    double side = cost * use->last_entry > 0 ? row->lower : row->upper;
    if (row->follower != column->follower || !(row->lower < row->upper) || isinf(side))
        return;
    row->lower = row->upper = side;
    reducer->changes++;
}

static bool holds_follower_column(const Model *model, const Row *row) {
    FOR_EACH (term, row->body.terms)
        if (model->columns.at[term->index].follower)
            return true;
    return false;
}

/* The follower must know the equation that defines one of its columns. A column that it sees must not come to depend on
 * its own, nor on a price. */
static bool may_define(const Reducer *reducer, const Row *row, Term term) {
    const Model *model = reducer->model;
    const Column *column = &model->columns.at[term.index];
    if (!is_open(reducer, term.index) || (column->integer && !is_whole_by(model, row, term.value)))
        return false;
    if (holds_removed_column(reducer, row))
        return false;
    bool seen = column->follower || reducer->columns[term.index].seen;
    FOR_EACH (other, row->body.terms)
        if (seen && model->columns.at[other->index].price_of >= 0)
            return false;
    return column->follower ? row->follower : !holds_follower_column(model, row) || !seen;
}

/* Its stationarity row went into the equation's free multiplier, so the other prices stay. */
static void define(Reducer *reducer, int i, Term term) {
    const Row *row = &reducer->model->rows.at[i];
    remove_column(reducer, (PostsolveStep){STEP_DEFINED, term.index,
                                           .terms = terms_without(&row->body.terms, term.index, -term.value),
                                           .sides.lower = row->lower / term.value});
    remove_row(reducer, i);
}

/* The bounds of the column that goes pass to its twin, if the same level heeds them there. */
static bool define_by_twin(Reducer *reducer, int i, Term term, Term twin) {
    const Row *row = &reducer->model->rows.at[i];
    const Column *column = &reducer->model->columns.at[term.index];
    Column *other = &reducer->model->columns.at[twin.index];
    bool free = isinf(column->lower) && isinf(column->upper);
    if (!may_define(reducer, row, term) || (!free && other->follower && !column->follower))
        return false;
    Interval part = interval_times(bounds_of(column), -term.value);
    if (!narrow_bounds(other,
                       interval_over((Interval){clean_sum(row->lower, part.lower), clean_sum(row->lower, part.upper)},
                                     twin.value)))
        return false;
    define(reducer, i, term);
    return true;
}

static bool is_implied_free(const Reducer *reducer, const Row *row, Term term) {
    const Column *column = &reducer->model->columns.at[term.index];
    if (isinf(column->lower) && isinf(column->upper))
        return true;
    if (reducer->columns[term.index].rows > 1)
        return false;
    double size = 0;
    Interval rest = activity_range(reducer->model, &row->body.terms, term.index, &size);
    Interval range = interval_over((Interval){row->lower - rest.upper, row->lower - rest.lower}, term.value);
    return range.lower >= column->lower && range.upper <= column->upper;
}

/* A total goes if that adds no entries. One that the follower sees stays: it is one linking column in place of many. */
static void define_by_total(Reducer *reducer, int i) {
    enum { MOST_TRIES = 8 };
    const Row *row = &reducer->model->rows.at[i];
    double length = row->body.terms.count;
    int tries[2] = {0, 0}; /* by whether the column is free; each one reads the row */
    for (int k = 0; k < row->body.terms.count; k++) {
        Term term = row->body.terms.at[k];
        const ColumnUse *use = &reducer->columns[term.index];
        const Column *column = &reducer->model->columns.at[term.index];
        bool free = isinf(column->lower) && isinf(column->upper);
        if (use->multiplied || (!column->follower && use->seen) || (use->rows - 1) * (length - 2) > length ||
            (!free && use->rows > 1))
            continue;
        if (tries[free]++ < MOST_TRIES && is_implied_free(reducer, row, term) && may_define(reducer, row, term)) {
            define(reducer, i, term);
            return;
        }
    }
}

static void use_equation(Reducer *reducer, int i) {
    const Terms *terms = &reducer->model->rows.at[i].body.terms;
    if (terms->count != 2) {
        define_by_total(reducer, i);
        return;
    }
    /* The later column is more often the copy. */
    Term first = terms->at[0], second = terms->at[1];
    if (!define_by_twin(reducer, i, second, first))
        define_by_twin(reducer, i, first, second);
}

void reduce_columns(Reducer *reducer) {
    const Model *model = reducer->model;
    for (int j = 0; j < model->columns.count; j++) {
        const Column *column = &model->columns.at[j];
        if (!is_open(reducer, j))
            continue;
        if (column->lower == column->upper && (!column->integer || is_whole(column->lower)))
            fix_at(reducer, j, column->lower);
        else
            fix_if_dominated(reducer, j);
    }
    for (int j = 0; j < model->columns.count; j++)
        if (is_open(reducer, j))
            remove_if_slack(reducer, j);
    for (int j = 0; j < model->columns.count; j++)
        if (is_open(reducer, j))
            tighten_if_epigraph(reducer, j);
    for (int i = 0; i < model->rows.count; i++)
        if (row_is_plain(reducer, i) && model->rows.at[i].lower == model->rows.at[i].upper)
            use_equation(reducer, i);
}
