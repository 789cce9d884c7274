/* The follower at a fixed leader decision, on the model as stated: its response, the leader's best tie, and the
 * verification that every incumbent passes. It shares nothing with the KKT reformulation. Blocks are solved one by one
 * and kept warm, so a call is linear in their number. Tolerances are relative: scaling a row, a column or the
 * follower's objective changes no verdict. One thread owns a Follower. */
#ifndef FOLLOWER_FOLLOWER_H
#define FOLLOWER_FOLLOWER_H

#include "base/context.h"
#include "model/result.h"

typedef struct Follower Follower;

typedef enum {
    VERDICT_FEASIBLE,
    VERDICT_VIOLATED,   /* a bound, row, cone, set, integrality or price does not hold */
    VERDICT_SUBOPTIMAL, /* the follower can do better */
    VERDICT_FOLLOWER_INFEASIBLE,
    VERDICT_FOLLOWER_UNBOUNDED,
    VERDICT_LEADER_UNBOUNDED, /* the leader gains without end among the follower's ties */
    VERDICT_UNDECIDED         /* a solve failed or was stopped */
} Verdict;

/* For a model of any class, with the option `pessimistic` heeded. Fails with BLB_ERROR_UNSUPPORTED on one of none. */
Follower *follower_create_stated(const Model *model, const Context *context);
/* For an optimistic leader over a linear, quadratic or conic follower. */
Follower *follower_create(const Model *model, const Context *context);
/* For a model that prepare_model has made: it is not scaled again, so follower_responses speaks of its numbers. */
Follower *follower_create_prepared(const Model *model, const Context *context);
void follower_destroy(Follower *follower);

/* Judges all columns of `values` as they stand. Fills *point when they are feasible. */
Verdict follower_verify(Follower *follower, const double *values, Point *point);

/* Keeps the linking and the integer leader columns of `values` (rounded and moved into their bounds), solves the
 * follower, and picks the leader's best among the follower's ties, the prices and the other leader columns. Where that
 * choice is not convex, the rest of `values` guides it, and may be NAN. Fills *point with a verified point, also on
 * VERDICT_LEADER_UNBOUNDED. */
Verdict follower_complete(Follower *follower, const double *values, Point *point);

/* The same, but if no point has a minimised value below `cutoff`, it may return any or VERDICT_VIOLATED. Being
 * exhaustive then proves no more than the cutoff. */
Verdict follower_complete_below(Follower *follower, const double *values, double cutoff, Point *point);

/* Whether follower_complete always finds the best point with the columns that it keeps, at a vertex. */
bool follower_is_polyhedral(const Follower *follower);

/* Whether the last follower_complete proved that no better point has the columns that it kept. */
bool follower_was_exhaustive(const Follower *follower);

/* Solves the follower alone at the leader columns of `values`. Fills the values, the duals and the follower's
 * objective of *point; the leader's rows are not looked at. */
Verdict follower_respond(Follower *follower, const double *values, Point *point);

/* The worst of the follower's optimal answers at the leader's columns of a verified point. */
WorstTie follower_worst_tie(Follower *follower, const double *values);

/* One line on the last verdict other than VERDICT_FEASIBLE, with names and amounts. */
const char *follower_reason(const Follower *follower);

/* LP iterations or their equivalent so far, for budgets that do not depend on the clock. */
long follower_work(const Follower *follower);
/* The same in the units of lp_work. */
double follower_effort(const Follower *follower);

/* The blocks' solvers and their caches (responses.h), for a search that needs one block at a time. */
struct Responses *follower_responses(Follower *follower);

#endif
