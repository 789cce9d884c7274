#include "heuristics/sampling.h"

#include <math.h>

static bool is_narrow(const Column *column) { return column->upper - column->lower < 1e6; }

static double clamped(const Column *column, double value) { return fmax(column->lower, fmin(value, column->upper)); }

/* Uniform in a finite range. Without one, the distance from zero or the bound is uniform in its logarithm. */
static double far_value(Random *random, const Column *column, double value) {
    double margin = column->integer ? 0.499 : 0;
    if (is_narrow(column))
        return random_real(random, column->lower - margin, column->upper + margin);
    double origin = clamped(column, 0);
    double size = pow(10, random_real(random, -3, 1.5));
    if (random_integer(random, 0, 1))
        size *= fmax(1, fabs(value - origin));
    bool up = origin == column->lower || (origin != column->upper && random_integer(random, 0, 1));
    return origin + (up ? size : -size);
}

/* A step that would leave the bounds goes the other way. */
static double near_value(Random *random, const Column *column, double value, double scale) {
    double reach = is_narrow(column) ? column->upper - column->lower : 2 * fabs(value - clamped(column, 0));
    if (reach == 0)
        return far_value(random, column, value);
    double step = random_real(random, -scale, scale) * reach;
    if (column->integer)
        step = copysign(ceil(fabs(step)), step);
    return clamped(column, value + step) == value ? value - step : value + step;
}

/* How far the row's activity must move to meet its sides, if it is a linear row in the listed columns alone; else 0. */
static double shortfall(const Row *row, const bool *listed, const double *values) {
    if (row->indicator >= 0 || !expression_is_linear(&row->body))
        return 0;
    FOR_EACH (term, row->body.terms)
        if (!listed[term->index])
            return 0;
    double activity = terms_dot(&row->body.terms, values);
    return fmax(row->lower, fmin(activity, row->upper)) - activity;
}

/* Columns in random order make up the shortfall, those that were not drawn first: a budget then turns a draw into a
 * swap. */
static void repair_row(Random *random, const Model *model, const Terms *terms, double missing, const bool *drawn,
                       double *values) {
    int *order = NEW(int, terms->count);
    for (int k = 0; k < terms->count; k++) {
        int place = random_integer(random, 0, k);
        order[k] = order[place];
        order[place] = k;
    }
    double sign = copysign(1, missing);
    for (int k = 0; k < 2 * terms->count && sign * missing > 1e-9; k++) {
        Term term = terms->at[order[k % terms->count]];
        const Column *column = &model->columns.at[term.index];
        if (drawn[term.index] != (k >= terms->count))
            continue;
        double step = missing / term.value, before = values[term.index];
        values[term.index] =
            clamped(column, before + (column->integer ? copysign(ceil(fabs(step) - 1e-9), step) : step));
        missing -= term.value * (values[term.index] - before);
    }
    release(order);
}

static void repair_rows(Random *random, const Model *model, const Ints *columns, const bool *drawn, double *values) {
    bool *listed = NEW(bool, model->columns.count);
    FOR_EACH (j, *columns)
        listed[*j] = true;
    FOR_EACH (row, model->rows) {
        double missing = shortfall(row, listed, values);
        if (missing != 0)
            repair_row(random, model, &row->body.terms, missing, drawn, values);
    }
    release(listed);
}

void sample_decision(Random *random, const Model *model, const Ints *columns, bool far, double *values) {
    if (!columns->count)
        return;
    double scale = pow(10, random_real(random, -1.5, 0));
    double share = far ? 1 : pow(columns->count, random_real(random, -1, 0));
    int certain = random_integer(random, 0, columns->count - 1);
    bool *drawn = NEW(bool, model->columns.count);
    for (int k = 0; k < columns->count; k++) {
        int j = columns->at[k];
        const Column *column = &model->columns.at[j];
        drawn[j] = k == certain || random_real(random, 0, 1) < share;
        if (drawn[j])
            values[j] = clamped(column, far ? far_value(random, column, values[j])
                                            : near_value(random, column, values[j], scale));
        if (column->integer)
            values[j] = round(values[j]);
    }
    repair_rows(random, model, columns, drawn, values);
    release(drawn);
}
