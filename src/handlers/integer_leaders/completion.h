/* Leader decisions completed to bilevel feasible points, by a worker's own follower, so that the judge sees only those
 * that improve. */
#ifndef HANDLERS_INTEGER_LEADERS_COMPLETION_H
#define HANDLERS_INTEGER_LEADERS_COMPLETION_H

#include "bnb/handler.h"
#include "follower/follower.h"
#include "follower/memo.h"
#include "kkt/kkt.h"

typedef struct {
    const Model *model;
    Follower *follower;
    /* If positive, there is one block, and the leader sees it only as -opposition * the follower's minimised cost. */
    double opposition;
    Ints decisive;   /* the linking and the integer leader columns, which a completion keeps */
    Ints own;        /* the linear rows that hold only decisive columns */
    Terms *own_rows; /* by column: its entries in those */
    Memo *memo;
    Point point;
    double *decision; /* by column: the decisive values that were last completed */
    double *key, *columns;
    double *best, *latest; /* by column: points that it has made; NULL until there is one */
    double best_value;
    long count;  /* of the completions so far */
    double work; /* on those, in the units of lp_work */
} Completion;

/* The follower is solved on `responding`: the KKT's model, or a copy without integrality that makes no difference. */
Completion completion_create(const Kkt *kkt, const Model *responding, Search *search);

/* Offers the best point with the decisive columns of `values`, rounded. Returns a proven bound on the points that share
 * those: INFINITY if there is none, -INFINITY if nothing is known. It stops short once the bound reaches `enough`. */
double completion_offer_below(Completion *completion, const double *values, double enough, Search *search);

static inline double completion_offer(Completion *completion, const double *values, Search *search) {
    return completion_offer_below(completion, values, search_incumbent(search), search);
}

/* Rounds the LP point and offers that. `eager` says by column which way to push it as far as the leader's own rows
 * allow: 1, -1, or 0 for the nearest integer. */
void completion_round(Completion *completion, const signed char *eager, Search *search);

#endif
