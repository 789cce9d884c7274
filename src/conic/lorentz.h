/* The algebra of the cone v[0] >= |v[1..]|, on dense vectors. */
#ifndef CONIC_LORENTZ_H
#define CONIC_LORENTZ_H

#include "conic/dense.h"

static const double ROOT_HALF = 0.70710678118654752440;

/* Positive inside the cone, negative outside. */
static inline double lorentz_margin(const double *v, int size) { return v[0] - dense_norm(v + 1, size - 1); }

/* Maps the rotated cone onto the plain one, and back. */
static inline void lorentz_rotate(double *v) {
    double first = v[0], second = v[1];
    v[0] = ROOT_HALF * (first + second);
    v[1] = ROOT_HALF * (first - second);
}

/* v[0]^2 - |v[1..]|^2 */
double lorentz_determinant(const double *v, int size);
void lorentz_project(double *v, int size);
/* How far an inner point may move along a direction; may be infinite. */
double lorentz_step(const double *v, const double *direction, int size);

/* The Jordan product a o b = (a'b, a[0] b[1..] + b[0] a[1..]), and its inverse. Both overwrite b. */
void lorentz_multiply(const double *a, double *b, int size);
void lorentz_divide(const double *a, double *b, int size);

/* The Nesterov-Todd scaling W of two inner points: W dual = W^-1 primal, and W^2 = factor^2 (2 w w' - diag(1, -I)). */
typedef struct {
    double *w, factor;
    int size;
} LorentzScaling;

void lorentz_find_scaling(LorentzScaling *scaling, const double *primal, const double *dual);
void lorentz_scale(const LorentzScaling *scaling, double *v);   /* v = W v */
void lorentz_unscale(const LorentzScaling *scaling, double *v); /* v = W^-1 v */
/* W^2 = diag(diagonal) + plus plus' - minus minus', where diag(diagonal) - minus minus' is positive definite. */
void lorentz_expand(const LorentzScaling *scaling, double *diagonal, double *plus, double *minus);

#endif
