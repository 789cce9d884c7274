/* The inverse of a sparse basis matrix as a product of elementary matrices. Singleton rows and columns are peeled off,
 * the nucleus that remains is factorised densely, and each exchange of a column appends one more factor. */
#ifndef PARAMETRIC_PIVOTING_FACTOR_H
#define PARAMETRIC_PIVOTING_FACTOR_H

#include "base/sparse.h"

typedef struct Factor Factor;

Factor *factor_create(int order);

/* A NULL column is the unit vector of its own position. False if the matrix is singular or its nucleus too large. */
bool factor_compute(Factor *factor, const Terms *const *columns);

/* Replaces a right-hand side by the solution. */
void factor_solve(Factor *factor, double *vector);

/* The column whose solution is `solved` takes `position`; then that position swaps with `partner`, which may be the
 * same. */
void factor_exchange(Factor *factor, const double *solved, int position, int partner);

/* Turns a solution from before the last exchange into the one after it. */
void factor_follow(Factor *factor, double *vector);

/* The exchanges have cost more than a fresh factorisation would, or are so many that rounding adds up. */
bool factor_is_stale(const Factor *factor);

/* The exchanges since a mark can be taken back, until the next factorisation. */
typedef struct {
    int exchanges;
    double exchange_work;
} FactorMark;
FactorMark factor_mark(const Factor *factor);
void factor_take_back(Factor *factor, FactorMark mark);

double factor_work(const Factor *factor); /* about a nanosecond each */

#endif
