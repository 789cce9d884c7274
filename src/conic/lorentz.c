#include "conic/lorentz.h"

double lorentz_determinant(const double *v, int size) {
    double tail = dense_norm(v + 1, size - 1);
    return (v[0] - tail) * (v[0] + tail);
}

void lorentz_project(double *v, int size) {
    double tail = dense_norm(v + 1, size - 1);
    if (v[0] >= tail)
        return;
    if (v[0] <= -tail) {
        dense_clear(v, size);
        return;
    }
    v[0] = (v[0] + tail) / 2;
    dense_set(v + 1, v[0] / tail, v + 1, size - 1);
}

/* The automorphism that takes v to (1, 0) leaves a direction whose least eigenvalue gives the step. */
double lorentz_step(const double *v, const double *direction, int size) {
    double root = sqrt(lorentz_determinant(v, size));
    double head = (v[0] * direction[0] - dense_dot(v + 1, direction + 1, size - 1)) / root;
    double along = (head + direction[0]) / (v[0] + root), tail = 0;
    for (int i = 1; i < size; i++) {
        double entry = direction[i] - along * v[i];
        tail += entry * entry;
    }
    double descent = sqrt(tail) - head;
    return descent > 0 ? root / descent : INFINITY;
}

void lorentz_multiply(const double *a, double *b, int size) {
    double head = dense_dot(a, b, size);
    for (int i = 1; i < size; i++)
        b[i] = a[0] * b[i] + b[0] * a[i];
    b[0] = head;
}

void lorentz_divide(const double *a, double *b, int size) {
    b[0] = (a[0] * b[0] - dense_dot(a + 1, b + 1, size - 1)) / lorentz_determinant(a, size);
    for (int i = 1; i < size; i++)
        b[i] = (b[i] - b[0] * a[i]) / a[0];
}

void lorentz_find_scaling(LorentzScaling *scaling, const double *primal, const double *dual) {
    int size = scaling->size;
    double primal_root = sqrt(lorentz_determinant(primal, size)), dual_root = sqrt(lorentz_determinant(dual, size));
    double length = sqrt(2 + 2 * dense_dot(primal, dual, size) / (primal_root * dual_root));
    double *w = scaling->w;
    for (int i = 1; i < size; i++)
        w[i] = (primal[i] / primal_root - dual[i] / dual_root) / length;
    w[0] = sqrt(1 + dense_dot(w + 1, w + 1, size - 1));
    scaling->factor = sqrt(primal_root / dual_root);
}

static void boost(const LorentzScaling *scaling, double sign, double factor, double *v) {
    const double *w = scaling->w;
    double inner = sign * dense_dot(w + 1, v + 1, scaling->size - 1);
    double along = sign * (v[0] + inner / (1 + w[0]));
    v[0] = factor * (w[0] * v[0] + inner);
    for (int i = 1; i < scaling->size; i++)
        v[i] = factor * (v[i] + along * w[i]);
}

void lorentz_scale(const LorentzScaling *scaling, double *v) { boost(scaling, 1, scaling->factor, v); }

void lorentz_unscale(const LorentzScaling *scaling, double *v) { boost(scaling, -1, 1 / scaling->factor, v); }

/* W^2 / factor^2 is the identity but for the eigenvalues r and 1 / r along (1, u) and (1, -u), where u is the unit
 * vector of w[1..] and r = (w[0] + |w[1..]|)^2. */
void lorentz_expand(const LorentzScaling *scaling, double *diagonal, double *plus, double *minus) {
    const double *w = scaling->w;
    double tail = dense_norm(w + 1, scaling->size - 1), root = w[0] + tail;
    plus[0] = scaling->factor * sqrt(tail * root);
    minus[0] = plus[0] / root;
    for (int i = 0; i < scaling->size; i++)
        diagonal[i] = scaling->factor * scaling->factor;
    for (int i = 1; i < scaling->size; i++) {
        double unit = tail > 0 ? w[i] / tail : 0;
        plus[i] = plus[0] * unit;
        minus[i] = -minus[0] * unit;
    }
}
