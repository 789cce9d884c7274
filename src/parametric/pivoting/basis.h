/* A complementary basis of the parametric follower: each pair has one basic member, an affine function of the place.
 * Where all of them lie within their limits, they are an optimal response and its multipliers. That polyhedron is the
 * basis's piece. A tilt adds a multiple of a further cost vector to the follower's objective. */
#ifndef PARAMETRIC_PIVOTING_BASIS_H
#define PARAMETRIC_PIVOTING_BASIS_H

#include "parametric/pivoting/factor.h"
#include "parametric/pivoting/parametric.h"

/* Where the primal rests. Only when it is BETWEEN its bounds is it the basic member. A free column starts PINNED at
 * zero, and stays so while its reduced cost is zero. */
typedef enum { BETWEEN, AT_LOWER, AT_UPPER, PINNED } Rest;

typedef struct {
    const Parametric *follower;
    Factor *factor;
    Factor *spare_factor;  /* if there is one, the next factorisation goes there and leaves `factor` as it is */
    char *rests;           /* by pair */
    double *lower, *upper; /* by pair: the limits of the basic member */
    /* By coordinate, then by pair. The tilt is coordinate parameters + 1. */
    double *slopes[MOST_PARAMETERS + 2];
    double *tilt;   /* by seen column */
    bool tilted;    /* whether the tilt's slopes are kept */
    Place sizes[2]; /* the largest slopes of the primal and of the dual basic members, as of basis_measure */
    bool measured;  /* since the last change */
    const Terms **columns;
    double *scratch, *primals, *duals;
    double work;
} Basis;

Basis basis_for(const Parametric *follower); /* to be followed by basis_reset */

/* Each returns false if the basis is singular. */
bool basis_reset(Basis *basis); /* every column rests and every row is between its sides */
bool basis_load(Basis *basis, const char *rests);
bool basis_refresh(Basis *basis);

/* Without parameters: an earlier state, under the ranges that it had. */
void basis_restore(Basis *basis, Factor *factor, const char *rests, const double *values);

/* The caller has changed the pair's range, in which a primal that is not basic had the value `before`. */
void basis_follow_range(Basis *basis, int pair, double before);

/* NULL ends the tilt. */
void basis_tilt(Basis *basis, const double *costs);

/* How fast each basic member falls as the pair's other member rises. */
void basis_direction(Basis *basis, int pair, double *direction);

/* Gives the pair a new rest, and keeps the slopes right but for the exchanges that must follow. A primal that leaves
 * is measured from its bound before the exchange, and one that enters gets its bound back after it. `values` are the
 * basic members at some point, and are kept right too. */
void basis_release(Basis *basis, int pair, Rest rest, double *values);
void basis_exchange(Basis *basis, const double *direction, int position, int partner, double *values);
void basis_settle(Basis *basis, int pair, Rest rest, double *values);

/* The value of a primal that is not basic. */
double basis_resting_value(const Basis *basis, int pair);
static inline double basis_primal(const Basis *basis, int pair, const double *values) {
    return basis->rests[pair] == BETWEEN ? values[pair] : basis_resting_value(basis, pair);
}
static inline double basis_dual(const Basis *basis, int pair, const double *values) {
    return basis->rests[pair] == BETWEEN ? 0 : values[pair];
}

/* The basic members at a point. */
void basis_values(Basis *basis, const Place *place, double tilt, double *values);
/* One basic member at a point or along a direction, without tilt, and without the slopes that are only rounding. */
double basis_value(const Basis *basis, int pair, const Place *place);
static inline double basis_primal_at(const Basis *basis, int pair, const Place *place) {
    return basis->rests[pair] == BETWEEN ? basis_value(basis, pair, place)
                                         : place->at[0] * basis_resting_value(basis, pair);
}

/* Whether the values satisfy the equations but for rounding. It does not rely on the factors. */
bool basis_is_accurate(Basis *basis, const Place *place, double tilt, const double *values);
bool basis_equations_hold(Basis *basis, const Place *place, double tilt, const double *primals, const double *duals);

/* In magnitude, and at least 1: scaling made the data near 1, so rounding is never relative to less. */
double largest_entry(const double *vector, int count);

void basis_measure(Basis *basis);
/* The size of the numbers that a primal or a dual at this place is computed from. Rounding is relative to it. */
double basis_size(const Basis *basis, bool dual, const Place *place);

/* A limit of a basic member: plane * place >= 0, give or take rounding * |place|. */
typedef struct {
    Place plane, rounding;
} Limit;

/* The lower limit if `sign` is 1, the upper one if it is -1. */
Limit basis_limit(const Basis *basis, int pair, double sign);
double limit_rounding(const Limit *limit, const Place *place, int parameters);

#endif
