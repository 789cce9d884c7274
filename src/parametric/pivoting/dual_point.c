#include "parametric/pivoting/dual_point.h"

static const Place ORIGIN = {{1}};

DualPoint dual_point_for(Basis *basis) {
    return (DualPoint){basis, NEW(double, basis->follower->pairs), NEW(double, basis->follower->pairs)};
}

void dual_point_move(DualPoint *point, double share) {
    Basis *basis = point->basis;
    const double *values = basis->slopes[0];
    for (int k = 0; k < basis->follower->pairs; k++) {
        point->primals[k] = (share < 1 ? (1 - share) * point->primals[k] : 0) + share * basis_primal(basis, k, values);
        point->duals[k] = (share < 1 ? (1 - share) * point->duals[k] : 0) + share * basis_dual(basis, k, values);
    }
    basis->work += 2.0 * basis->follower->pairs;
}

/* With the duals d and the primals z, the equations give y'Qy = d'z - c'y. So the Lagrangian is (c'y - d'z) / 2 plus
 * each dual times its bound. A dual without a bound becomes zero, which the check allows only if it was rounding. */
double dual_point_bound(DualPoint *point, double enough) {
    Basis *basis = point->basis;
    const Parametric *program = basis->follower;
    double bound = 0, size = 0;
    FOR_EACH (cost, program->sides[0]) {
        bound += cost->value * point->primals[cost->index] / 2;
        size += fabs(cost->value * point->primals[cost->index]);
    }
    for (int k = 0; k < program->pairs; k++) {
        double side = point->duals[k] > 0 ? program->ranges[k].lower : program->ranges[k].upper;
        if (isinf(side))
            point->duals[k] = side = 0;
        bound += point->duals[k] * (side - point->primals[k] / 2);
        size += fabs(point->duals[k]) * (fabs(side) + fabs(point->primals[k]));
    }
    basis->work += 2.0 * program->pairs;
    bound -= 1e-10 * size;
    return bound >= enough && basis_equations_hold(basis, &ORIGIN, 0, point->primals, point->duals) ? bound : -INFINITY;
}

/* Whatever the rows' multipliers m are, m's - (A'm)'y is zero. Farkas's proof is that the ranges keep it positive. */
bool dual_point_proves_empty(DualPoint *point, const double *direction, int pair, double sign) {
    Basis *basis = point->basis;
    const Parametric *program = basis->follower;
    double *rates = point->duals, *sizes = point->primals, noise = 1e-11 * largest_entry(direction, program->pairs);
    for (int k = 0; k < program->pairs; k++) {
        sizes[k] = rates[k] = 0;
        if (k < program->columns)
            continue;
        double rate = k == pair ? sign : -sign * basis_dual(basis, k, direction);
        if (fabs(rate) <= noise)
            continue;
        rates[k] = rate;
        FOR_EACH (entry, program->entries[k]) {
            rates[entry->index] -= rate * entry->value;
            sizes[entry->index] += fabs(rate * entry->value);
        }
        basis->work += program->entries[k].count;
    }
    double least = 0, size = 0;
    for (int k = 0; k < program->pairs; k++) {
        double side = rates[k] > 0 ? program->ranges[k].lower : program->ranges[k].upper;
        if (isinf(side) && fabs(rates[k]) <= 1e-11 * sizes[k])
            continue;
        least += rates[k] * side;
        size += (fabs(rates[k]) + sizes[k]) * (1 + fabs(side));
    }
    return least > 1e-9 * size;
}
