/* Solves the follower at a point from any basis, by parametric principal pivoting (Cottle). The basic members move on a
 * line from a start within their limits to their values at the point; each that meets a limit is exchanged. The start
 * is random in its last digits, so no two meet their limits at once however degenerate the follower is. */
#ifndef PARAMETRIC_PIVOTING_PIVOTING_H
#define PARAMETRIC_PIVOTING_PIVOTING_H

#include "base/random.h"
#include "parametric/pivoting/basis.h"

typedef enum {
    PIVOTING_OPTIMAL,
    PIVOTING_NO_OPTIMUM, /* the follower is infeasible or unbounded here, and wherever `barrier` fails */
    PIVOTING_ENOUGH,     /* the watcher has seen enough; the basis is sound, but not optimal */
    PIVOTING_FAILED      /* rounding, the work limit or the request to stop */
} PivotingStatus;

typedef struct {
    Basis basis;
    const Context *context;
    Random random;
    Place place; /* of the last solve */
    double tilt;
    double *values; /* the basic members there */
    double *now, *direction, *second_direction;
    int *violated;
    Limit barrier;
    int stuck;         /* with it: the pair whose other member can move along `direction` without end, */
    double stuck_sign; /* and which way */
    long pivots;
    double most_work; /* beyond it a solve fails */
    /* If set, it is told each share of the way to `values` that is gone before a pivot. True ends the solve. */
    bool (*watch)(void *watcher, double share);
    void *watcher;
    bool broken; /* the basis must be set anew */
} Pivoting;

Pivoting pivoting_create(const Parametric *follower, const Context *context);

/* The next solve starts from this basis, which was met at that place. */
void pivoting_resume(Pivoting *pivoting, const char *rests, const Place *place);

PivotingStatus pivoting_solve(Pivoting *pivoting, const Place *place, double tilt);

double pivoting_work(const Pivoting *pivoting);

#endif
