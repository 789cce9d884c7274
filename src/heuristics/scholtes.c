#include "heuristics/scholtes.h"

#include <string.h>

enum { STEPS_FOR_EACH_T = 3 };
static const double SHRINKING = 0.1, LEAST_HEAT = 1e-4, STEP_TOLERANCE = 1e-4, PENALTY_RISE = 5;

/* The product of the typical slack and the typical multiplier, among those that are not zero. */
static double typical_product(const Smooth *smooth, const double *point) {
    double product = 1;
    for (int side = 0; side < 2; side++) {
        double sum = 0, count = 0;
        FOR_EACH (pair, smooth->mpec.pairs) {
            double value = side_value(pair, side, point);
            if (value > 1e-6) {
                sum += log(value);
                count++;
            }
        }
        product *= count ? exp(sum / count) : 1;
    }
    return product;
}

static double largest_product(const Smooth *smooth, const double *point) {
    double largest = 0;
    FOR_EACH (pair, smooth->mpec.pairs)
        largest = fmax(largest, side_value(pair, 0, point) * side_value(pair, 1, point));
    for (int i = smooth->first_gap; i < smooth->mpec.rows.count; i++)
        largest = fmax(largest, mpec_value(&smooth->mpec, ~i, point) - smooth->mpec.rows.at[i].upper);
    return largest;
}

/* The penalty rises whenever the point lags behind t. */
void follow_path(Descent *path, double *point, double heat, double work_limit) {
    double typical = typical_product(path->smooth, point), last = LEAST_HEAT * typical;
    descent_restart(path, point);
    path->t = heat * typical;
    while (path->t >= last && path->subproblem.work < work_limit && !context_should_stop(path->subproblem.context) &&
           descent_run(path, STEPS_FOR_EACH_T, STEP_TOLERANCE)) {
        memcpy(point, path->point, (size_t)path->smooth->mpec.columns.count * sizeof(double));
        if (descent_violation(path) > 0.1 * sqrt(path->t))
            path->penalty *= PENALTY_RISE;
        else if (largest_product(path->smooth, point) <= last)
            return;
        path->t *= SHRINKING;
    }
}
