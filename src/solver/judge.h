/* The best point of a solve, and the judge through which every candidate passes: the follower is solved afresh at the
 * candidate's leader decision, on the model as stated. Values here are minimised: sense * (the leader's objective). */
#ifndef SOLVER_JUDGE_H
#define SOLVER_JUDGE_H

#include "bnb/tree.h"
#include "follower/follower.h"
#include "presolve/reduction.h"
#include "presolve/scaling.h"
#include "solver/solve.h"
#include <pthread.h>

typedef struct Court Court;

/* The follower of one model, and the last point that it passed. */
typedef struct {
    const Model *model;
    Follower *follower;
    Point point, spare;
} Examiner;

/* One thread's means of judging. A candidate is tried on the reduced model first, which is the cheaper. */
typedef struct {
    Court *court;
    Examiner stated, reduced;
    double *unscaled, *restored;
    double value;
} Bench;

struct Court {
    const SolveRequest *request;
    const Model *model;
    /* Set before the tree starts: */
    const Reduction *reduction; /* of `model`; or NULL */
    const Prepared *prepared;   /* of the reduced model, with any columns that its cones need after its own */
    Point best;
    _Atomic double value; /* of `best`; INFINITY while there is none, -INFINITY if the leader is unbounded */
    bool has_point;
    const double *lent_values; /* in a part: the best point elsewhere, a guide for heuristics; or NULL */
    Bench bench;               /* of the thread that runs the pipeline */
    pthread_t thread;
};

Court *court_create(const SolveRequest *request, const Model *model);

/* Outside the tree: judges values of the stated model's columns, and keeps the point if it is the best so far. Returns
 * the best value. */
double court_offer(Court *court, const double *values);
double court_offer_prepared(Court *court, const double *values); /* of the prepared model's columns */
/* Keeps a verified point if it is the best so far. */
void court_keep(Court *court, const Point *point);

/* The best point's values in the prepared model. Its columns for cones stay as they are. */
void court_prepared_best(const Court *court, double *values);

/* For the tree, whose columns start with those of court->prepared. */
Judge court_judge(Court *court);

#endif
