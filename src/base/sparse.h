/* Sparse vectors. A sparse matrix is an array of them. */
#ifndef BASE_SPARSE_H
#define BASE_SPARSE_H

#include "base/array.h"

typedef struct {
    int index;
    double value;
} Term;
typedef ARRAY(Term) Terms;

static inline void terms_add(Terms *terms, int index, double value) { PUSH(*terms, (Term){index, value}); }

/* terms += factor * other, without merging. */
void terms_add_scaled(Terms *terms, const Terms *other, double factor);
/* Sorts by index, adds up repeats and drops zeros. */
void terms_merge(Terms *terms);
void terms_scale(Terms *terms, double factor);
Terms terms_copy(const Terms *terms);
double *terms_dense(const Terms *terms, int length); /* the caller releases it */
double terms_dot(const Terms *terms, const double *values);
double terms_largest(const Terms *terms); /* in magnitude */

/* The greatest common divisor of two whole numbers. */
double common_divisor(double a, double b);

typedef struct {
    double lower, upper;
} Interval;

/* The range of the sum over a box. */
Interval terms_range(const Terms *terms, const double *lower, const double *upper);

/* That range with the infinite terms counted apart, so that any one term can be taken out again. */
typedef struct {
    Interval finite;
    int below, above; /* the terms without a least and without a greatest value */
    double size;      /* of the finite terms: the scale of the rounding */
} SumRange;

SumRange terms_sum_range(const Terms *terms, const double *lower, const double *upper);
Interval sum_range_without(SumRange activity, Term term, const double *lower, const double *upper);

#endif
