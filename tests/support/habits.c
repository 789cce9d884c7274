#include "support/habits.h"

#include <math.h>

static blb_level level_of(bool follower) { return follower ? BLB_FOLLOWER : BLB_LEADER; }

static int add_free(Model *model, bool follower) {
    return model_add_column(model, NULL, -INFINITY, INFINITY, level_of(follower));
}

static Terms *add_row(Model *model, bool follower, double lower, double upper) {
    int row = model_add_row(model, NULL, lower, upper, level_of(follower));
    return &model->rows.at[row].body.terms;
}

static bool is_ordinary(const Column *column) { return !column->integer && column->price_of < 0; }

/* In the linear terms of the rows of one level, or of both. */
static void rename_in_rows(Model *model, int rows, int from, int to, bool only_follower) {
    for (Row *row = model->rows.at; row < model->rows.at + rows; row++)
        FOR_EACH (term, row->body.terms)
            if (term->index == from && (row->follower || !only_follower))
                term->index = to;
}

static void restate_column(Random *random, Model *model, int j, int rows, Habit habit) {
    Column column = model->columns.at[j];
    if (habit == HABIT_BOUND_ROWS && is_ordinary(&column)) {
        double factor = random_integer(random, 1, 3);
        terms_add(add_row(model, column.follower, factor * column.lower, INFINITY), j, factor);
        terms_add(add_row(model, column.follower, -column.upper, INFINITY), j, -1);
        model->columns.at[j].lower = -INFINITY;
        model->columns.at[j].upper = INFINITY;
    } else if ((habit == HABIT_COPIES && !column.follower && column.price_of < 0) ||
               (habit == HABIT_SHIFTED_TWINS && is_ordinary(&column))) {
        bool follower = habit == HABIT_COPIES || column.follower;
        int copy = add_free(model, follower), twin = habit == HABIT_COPIES ? j : add_free(model, follower);
        rename_in_rows(model, rows, j, copy, habit == HABIT_COPIES);
        double factor = twin == j ? 1 : -0.1, shift = twin == j ? 0 : 0.7;
        terms_add_scaled(add_row(model, follower, shift, shift), &(Terms){(Term[]){{copy, 1}, {twin, -factor}}, 2, 2},
                         1);
        if (twin != j)
            terms_add_scaled(add_row(model, follower, shift, shift), &(Terms){(Term[]){{j, 1}, {twin, -factor}}, 2, 2},
                             1);
    } else if (habit == HABIT_HALVES && is_ordinary(&column) && column.lower < column.upper) {
        int plus = model_add_column(model, NULL, 0, INFINITY, level_of(column.follower));
        int minus = model_add_column(model, NULL, 0, INFINITY, level_of(column.follower));
        terms_add_scaled(add_row(model, column.follower, 0, 0),
                         &(Terms){(Term[]){{j, -1}, {plus, 1}, {minus, -1}}, 3, 3}, 1);
    }
}

static void restate_row(Random *random, Model *model, int i, const bool *priced, Habit habit) {
    Row row = model->rows.at[i];
    if (!expression_is_linear(&row.body) || row.indicator >= 0)
        return;
    if (habit == HABIT_SLACKS && isfinite(row.lower) != isfinite(row.upper)) {
        int slack = model_add_column(model, NULL, 0, INFINITY, level_of(row.follower));
        terms_add(&model->rows.at[i].body.terms, slack, isinf(row.lower) ? 1 : -1);
        model->rows.at[i].lower = model->rows.at[i].upper = isinf(row.lower) ? row.upper : row.lower;
    } else if (habit == HABIT_TWO_ROWS && !priced[i]) {
        terms_add_scaled(add_row(model, row.follower, -0.3 * row.upper, INFINITY), &row.body.terms, -0.3);
        if (row.lower == row.upper)
            model->rows.at[i].upper = INFINITY;
    } else if (habit == HABIT_FIXED_COLUMNS) {
        double value = random_integer(random, -2, 2);
        terms_add(&model->rows.at[i].body.terms, model_add_column(model, NULL, value, value, level_of(row.follower)),
                  1);
        model->rows.at[i].lower += value;
        model->rows.at[i].upper += value;
    }
}

static void restate_level(Model *model, bool follower, Habit habit) {
    Objective *objective = follower ? &model->follower : &model->leader;
    if (habit == HABIT_TOTALS || habit == HABIT_EPIGRAPHS) {
        int total = add_free(model, follower);
        double loose = habit == HABIT_EPIGRAPHS ? -objective->sense * INFINITY : 0;
        Terms *row = add_row(model, follower, fmin(loose, 0), fmax(loose, 0));
        terms_add_scaled(row, &objective->body.terms, 1);
        terms_add(row, total, -1);
        objective->body.terms.count = 0;
        terms_add(&objective->body.terms, total, 1);
    } else if (habit == HABIT_PENALTIES) {
        int excess = model_add_column(model, NULL, 0, 1000, level_of(follower));
        Terms *row = add_row(model, follower, -INFINITY, 1);
        for (int j = 0; j < excess; j++)
            if (model->columns.at[j].follower == follower && isfinite(model->columns.at[j].upper)) {
                terms_add(row, j, 1);
                model->rows.at[model->rows.count - 1].upper += model->columns.at[j].upper;
            }
        terms_add(row, excess, -1);
        terms_add(&objective->body.terms, excess, objective->sense * 1e9);
    }
}

Model *with_habit(Random *random, const Model *model, Habit habit) {
    Model *copy = model_copy(model);
    bool *priced = NEW(bool, model->rows.count);
    FOR_EACH (column, model->columns)
        if (column->price_of >= 0)
            priced[column->price_of] = true;
    for (int j = 0; j < model->columns.count; j++)
        restate_column(random, copy, j, model->rows.count, habit);
    for (int i = 0; i < model->rows.count; i++)
        restate_row(random, copy, i, priced, habit);
    restate_level(copy, false, habit);
    restate_level(copy, true, habit);
    model_merge(copy);
    return copy;
}
