#include "parametric/pivoting/basis.h"

#include "conic/dense.h"
#include <string.h>

static void clear(const Basis *basis, double *vector) {
    memset(vector, 0, (size_t)basis->follower->pairs * sizeof *vector);
}

static void scatter(const Terms *terms, double factor, double *vector) {
    FOR_EACH (term, *terms)
        vector[term->index] += factor * term->value;
}

/* Adds a multiple of the member's column in the equations. */
static void add_member(const Basis *basis, int pair, bool dual, double factor, double *vector) {
    if (dual == (pair < basis->follower->columns))
        vector[pair] += factor;
    else if (factor != 0)
        scatter(&basis->follower->entries[pair], factor, vector);
}

Basis basis_for(const Parametric *follower) {
    int pairs = follower->pairs;
    Basis basis = {.follower = follower,
                   .factor = factor_create(pairs),
                   .rests = NEW(char, pairs),
                   .lower = NEW(double, pairs),
                   .upper = NEW(double, pairs),
                   .tilt = NEW(double, follower->seen),
                   .columns = NEW(const Terms *, pairs),
                   .scratch = NEW(double, pairs),
                   .primals = NEW(double, pairs),
                   .duals = NEW(double, pairs)};
    for (int j = 0; j <= follower->parameters + 1; j++)
        basis.slopes[j] = NEW(double, pairs);
    return basis;
}

static double rest_value(const Basis *basis, int pair, Rest rest) {
    Interval range = basis->follower->ranges[pair];
    return rest == AT_LOWER ? range.lower : rest == AT_UPPER ? range.upper : 0;
}

double basis_resting_value(const Basis *basis, int pair) { return rest_value(basis, pair, (Rest)basis->rests[pair]); }

static void set_rest(Basis *basis, int pair, Rest rest) {
    Interval limits = basis->follower->ranges[pair];
    bool fixed = limits.lower == limits.upper;
    if (rest != BETWEEN)
        limits = (Interval){fixed || rest == AT_UPPER ? -INFINITY : 0, fixed || rest == AT_LOWER ? INFINITY : 0};
    basis->rests[pair] = (char)rest;
    basis->measured = false;
    basis->lower[pair] = limits.lower;
    basis->upper[pair] = limits.upper;
}

static void solve_tilt(Basis *basis) {
    double *slopes = basis->slopes[basis->follower->parameters + 1];
    clear(basis, slopes);
    memcpy(slopes, basis->tilt, (size_t)basis->follower->seen * sizeof *slopes);
    factor_solve(basis->factor, slopes);
}

void basis_tilt(Basis *basis, const double *costs) {
    basis->tilted = costs != NULL;
    if (costs) {
        memcpy(basis->tilt, costs, (size_t)basis->follower->seen * sizeof *costs);
        solve_tilt(basis);
    }
}

/* The sum of the two counts of work stays as it is. */
static void use_factor(Basis *basis, Factor *factor) {
    basis->work += factor_work(basis->factor) - factor_work(factor);
    basis->factor = factor;
    basis->spare_factor = NULL;
}

void basis_restore(Basis *basis, Factor *factor, const char *rests, const double *values) {
    use_factor(basis, factor);
    for (int k = 0; k < basis->follower->pairs; k++)
        set_rest(basis, k, (Rest)rests[k]);
    dense_copy(basis->slopes[0], values, basis->follower->pairs);
    basis->work += 3.0 * basis->follower->pairs;
}

bool basis_refresh(Basis *basis) {
    const Parametric *follower = basis->follower;
    if (basis->spare_factor)
        use_factor(basis, basis->spare_factor);
    for (int k = 0; k < follower->pairs; k++)
        basis->columns[k] = (basis->rests[k] == BETWEEN) == (k < follower->columns) ? &follower->entries[k] : NULL;
    if (!factor_compute(basis->factor, basis->columns))
        return false;
    for (int j = 0; j <= follower->parameters; j++) {
        clear(basis, basis->slopes[j]);
        scatter(&follower->sides[j], 1, basis->slopes[j]);
    }
    for (int k = 0; k < follower->pairs; k++)
        if (basis->rests[k] != BETWEEN)
            add_member(basis, k, false, -basis_resting_value(basis, k), basis->slopes[0]);
    for (int j = 0; j <= follower->parameters; j++)
        factor_solve(basis->factor, basis->slopes[j]);
    if (basis->tilted)
        solve_tilt(basis);
    basis_measure(basis);
    basis->work += 4.0 * follower->pairs;
    return true;
}

bool basis_load(Basis *basis, const char *rests) {
    for (int k = 0; k < basis->follower->pairs; k++)
        set_rest(basis, k, (Rest)rests[k]);
    return basis_refresh(basis);
}

bool basis_reset(Basis *basis) {
    for (int k = 0; k < basis->follower->pairs; k++) {
        Interval range = basis->follower->ranges[k];
        Rest nearest = fabs(range.lower) <= fabs(range.upper) ? AT_LOWER : AT_UPPER;
        bool unlimited = isinf(range.lower) && isinf(range.upper);
        set_rest(basis, k, k >= basis->follower->columns ? BETWEEN : unlimited ? PINNED : nearest);
    }
    return basis_refresh(basis);
}

void basis_direction(Basis *basis, int pair, double *direction) {
    clear(basis, direction);
    add_member(basis, pair, basis->rests[pair] == BETWEEN, 1, direction);
    factor_solve(basis->factor, direction);
}

void basis_follow_range(Basis *basis, int pair, double before) {
    Interval range = basis->follower->ranges[pair];
    Rest nearest = fabs(range.lower - before) <= fabs(range.upper - before) ? AT_LOWER : AT_UPPER;
    bool unlimited = isinf(range.lower) && isinf(range.upper);
    set_rest(basis, pair, basis->rests[pair] == BETWEEN ? BETWEEN : unlimited ? PINNED : nearest);
    double step = basis->rests[pair] == BETWEEN ? 0 : basis_resting_value(basis, pair) - before;
    if (step == 0)
        return;
    basis_direction(basis, pair, basis->scratch);
    dense_add(basis->slopes[0], -step, basis->scratch, basis->follower->pairs);
}

void basis_release(Basis *basis, int pair, Rest rest, double *values) {
    basis->slopes[0][pair] -= rest_value(basis, pair, rest);
    values[pair] -= rest_value(basis, pair, rest);
}

void basis_exchange(Basis *basis, const double *direction, int position, int partner, double *values) {
    factor_exchange(basis->factor, direction, position, partner);
    for (int j = 0; j <= basis->follower->parameters + basis->tilted; j++)
        factor_follow(basis->factor, basis->slopes[j]);
    factor_follow(basis->factor, values);
}

void basis_settle(Basis *basis, int pair, Rest rest, double *values) {
    if (rest == BETWEEN) {
        basis->slopes[0][pair] += basis_resting_value(basis, pair);
        values[pair] += basis_resting_value(basis, pair);
    }
    set_rest(basis, pair, rest);
}

void basis_values(Basis *basis, const Place *place, double tilt, double *values) {
    int pairs = basis->follower->pairs, parameters = basis->follower->parameters;
    memcpy(values, basis->slopes[0], (size_t)pairs * sizeof *values);
    for (int j = 1; j <= parameters; j++)
        dense_add(values, place->at[j], basis->slopes[j], pairs);
    if (tilt != 0)
        dense_add(values, tilt, basis->slopes[parameters + 1], pairs);
    basis->work += 0.4 * pairs * (parameters + 1);
}

double basis_value(const Basis *basis, int pair, const Place *place) {
    const Place *sizes = &basis->sizes[basis->rests[pair] != BETWEEN];
    double value = basis->slopes[0][pair] * place->at[0];
    for (int j = 1; j <= basis->follower->parameters; j++)
        if (fabs(basis->slopes[j][pair]) > 1e-14 * sizes->at[j])
            value += basis->slopes[j][pair] * place->at[j];
    return value;
}

bool basis_is_accurate(Basis *basis, const Place *place, double tilt, const double *values) {
    for (int k = 0; k < basis->follower->pairs; k++) {
        basis->primals[k] = basis_primal(basis, k, values);
        basis->duals[k] = basis_dual(basis, k, values);
    }
    return basis_equations_hold(basis, place, tilt, basis->primals, basis->duals);
}

bool basis_equations_hold(Basis *basis, const Place *place, double tilt, const double *primals, const double *duals) {
    const Parametric *follower = basis->follower;
    double *residuals = basis->scratch;
    clear(basis, residuals);
    for (int j = 0; j <= follower->parameters; j++)
        scatter(&follower->sides[j], -place->at[j], residuals);
    dense_add(residuals, -tilt, basis->tilt, follower->seen);
    for (int k = 0; k < follower->pairs; k++) {
        add_member(basis, k, false, primals[k], residuals);
        add_member(basis, k, true, duals[k], residuals);
        basis->work += 5 + 0.5 * follower->entries[k].count;
    }
    double tilt_size = 0;
    for (int j = 0; j < follower->seen; j++)
        tilt_size = fmax(tilt_size, fabs(tilt * basis->tilt[j]));
    double primal = 1e-11 * (basis_size(basis, false, place) + tilt_size);
    double dual = 1e-11 * (basis_size(basis, true, place) + tilt_size);
    bool accurate = true;
    for (int k = 0; k < follower->pairs; k++)
        accurate &= fabs(residuals[k]) <= (k < follower->columns ? dual : primal);
    return accurate;
}

double largest_entry(const double *vector, int count) {
    double lanes[4] = {1, 1, 1, 1}; /* independent chains run side by side */
    for (int k = 0; k + 4 <= count; k += 4)
        for (int lane = 0; lane < 4; lane++)
            lanes[lane] = larger(fabs(vector[k + lane]), lanes[lane]);
    return larger(dense_largest(lanes, 4), dense_largest(vector + count - count % 4, count % 4));
}

static double largest_of_kind(const Basis *basis, const double *slopes, bool dual) {
    double largest = 1;
    for (int k = 0; k < basis->follower->pairs; k++)
        if (fabs(slopes[k]) > largest && (basis->rests[k] != BETWEEN) == dual)
            largest = fabs(slopes[k]);
    return largest;
}

/* Only curvature carries rounding from the duals to the primals and back. */
void basis_measure(Basis *basis) {
    const Parametric *follower = basis->follower;
    for (int j = 0; j <= follower->parameters; j++) {
        if (follower->curvature.count) {
            basis->sizes[false].at[j] = basis->sizes[true].at[j] = largest_entry(basis->slopes[j], follower->pairs);
        } else {
            basis->sizes[false].at[j] = largest_of_kind(basis, basis->slopes[j], false);
            basis->sizes[true].at[j] = largest_of_kind(basis, basis->slopes[j], true);
        }
    }
    basis->measured = true;
    basis->work += (follower->curvature.count ? 0.5 : 1.5) * follower->pairs * (follower->parameters + 1.0);
}

double basis_size(const Basis *basis, bool dual, const Place *place) {
    double size = 0;
    for (int j = 0; j <= basis->follower->parameters; j++)
        size += basis->sizes[dual].at[j] * fabs(place->at[j]);
    return size;
}

/* A slope that is itself smaller than rounding stands for zero and errs by no more than its own size. So a member that
 * does not depend on a parameter stays exact however large that parameter gets. */
Limit basis_limit(const Basis *basis, int pair, double sign) {
    const Place *sizes = &basis->sizes[basis->rests[pair] != BETWEEN];
    double bound = sign > 0 ? basis->lower[pair] : basis->upper[pair];
    Limit limit = {{{sign * (basis->slopes[0][pair] - bound)}}, {{1e-12 * (sizes->at[0] + fabs(bound))}}};
    for (int j = 1; j <= basis->follower->parameters; j++) {
        limit.plane.at[j] = sign * basis->slopes[j][pair];
        limit.rounding.at[j] = smaller(1e-12 * sizes->at[j], 2 * fabs(limit.plane.at[j]));
    }
    return limit;
}

double limit_rounding(const Limit *limit, const Place *place, int parameters) {
    double rounding = 0;
    for (int j = 0; j <= parameters; j++)
        rounding += limit->rounding.at[j] * fabs(place->at[j]);
    return rounding;
}
