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

void sample_decision(Random *random, const Model *model, const Ints *columns, bool far, double *values) {
    if (!columns->count)
        return;
    double scale = pow(10, random_real(random, -1.5, 0));
    double share = far ? 1 : pow(columns->count, random_real(random, -1, 0));
    int certain = random_integer(random, 0, columns->count - 1);
    for (int k = 0; k < columns->count; k++) {
        if (k != certain && random_real(random, 0, 1) >= share)
            continue;
        const Column *column = &model->columns.at[columns->at[k]];
        double *value = &values[columns->at[k]];
        *value = clamped(column, far ? far_value(random, column, *value) : near_value(random, column, *value, scale));
    }
}
