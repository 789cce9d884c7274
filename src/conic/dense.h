/* Short dense vectors, for which a call into BLAS would cost more than the arithmetic. */
#ifndef CONIC_DENSE_H
#define CONIC_DENSE_H

#include <math.h>
#include <string.h>

/* Unlike fmax and fmin, these compile to one instruction. */
static inline double larger(double a, double b) { return a > b ? a : b; }
static inline double smaller(double a, double b) { return a < b ? a : b; }

static inline double dense_dot(const double *a, const double *b, int size) {
    double sum = 0;
    for (int i = 0; i < size; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline double dense_norm(const double *a, int size) { return sqrt(dense_dot(a, a, size)); }

static inline double dense_largest(const double *a, int size) {
    double largest = 0;
    for (int i = 0; i < size; i++)
        largest = larger(largest, fabs(a[i]));
    return largest;
}

/* to += factor * from */
static inline void dense_add(double *to, double factor, const double *from, int size) {
    for (int i = 0; i < size; i++)
        to[i] += factor * from[i];
}

/* to -= matrix * factors, for columns `stride` apart. Four at a time spare most of the traffic through `to`. */
static inline void dense_subtract_columns(double *restrict to, const double *matrix, long stride, const double *factors,
                                          int size, int count) {
    for (; count >= 4; count -= 4, factors += 4, matrix += 4 * stride) {
        const double *second = matrix + stride, *third = second + stride, *fourth = third + stride;
        double a = factors[0], b = factors[1], c = factors[2], d = factors[3];
        if (a != 0 || b != 0 || c != 0 || d != 0)
            for (int i = 0; i < size; i++)
                to[i] -= (a * matrix[i] + b * second[i]) + (c * third[i] + d * fourth[i]);
    }
    for (int k = 0; k < count; k++)
        if (factors[k] != 0)
            dense_add(to, -factors[k], matrix + k * stride, size);
}

/* to = factor * from */
static inline void dense_set(double *to, double factor, const double *from, int size) {
    for (int i = 0; i < size; i++)
        to[i] = factor * from[i];
}

static inline void dense_copy(double *to, const double *from, int size) {
    memcpy(to, from, (size_t)size * sizeof(double));
}

static inline void dense_clear(double *to, int size) { memset(to, 0, (size_t)size * sizeof(double)); }

/* Takes the next `size` entries of one allocation that several vectors share. */
static inline double *dense_take(double **storage, int size) {
    *storage += size;
    return *storage - size;
}

#endif
