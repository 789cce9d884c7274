/* Branch-and-bound over an MPEC. It knows no bilevel: a judge says what a point is worth. */
#ifndef BNB_TREE_H
#define BNB_TREE_H

#include "bnb/frontier/keeper.h"
#include "bnb/handler.h"
#include "model/result.h"

typedef struct {
    void *shared;
    void *(*open)(void *shared); /* a worker's own state; without it the state is `shared` */
    /* The value of a feasible point that it makes from these columns: INFINITY if it makes none, -INFINITY if it finds
     * the problem unbounded. */
    double (*evaluate)(void *state, const double *columns);
    /* May be NULL. The point just evaluated is the new incumbent. Called by one worker at a time. */
    void (*keep)(void *state);
    /* May be NULL. Writes the columns that it knows of the incumbent. Never called beside `keep`. */
    void (*recall)(void *state, double *columns);
    /* May be NULL. What its evaluations have cost so far, in the units of lp_work. */
    double (*work)(void *state);
} Judge;

/* What a search had reached when a failure unwound it. */
typedef struct {
    double bound;
    long nodes;
} Salvage;

typedef struct {
    const Mpec *mpec;
    const Context *context;
    Handlers handlers;
    Judge judge;
    const blb_branching_rule *branching_rule;
    const blb_node_selector *node_selector;
    double incumbent;        /* the value of a point known beforehand, or INFINITY */
    double bound;            /* a bound known beforehand, or -INFINITY */
    long nodes_before;       /* of an earlier search of the same solve: numbers and the node limit go on from there */
    blb_sense sense;         /* the log and the node records show sense * value */
    const Ints *stated_rows; /* what the user calls the MPEC's first rows; NULL if they keep their numbers */
    void (*on_node)(void *user, const blb_node_record *record);
    void *user;
    /* Debugging: the columns of an optimal point. The search fails with BLB_ERROR_INTERNAL where it loses that point
     * before it has one as good. */
    const double *known_optimum;
    Salvage *salvage; /* or NULL */
    Keeper *keeper;   /* or NULL */
} TreeRequest;

typedef struct {
    blb_status status; /* optimal, infeasible, unbounded, a limit, or numerical trouble */
    double incumbent, bound;
    long nodes;
    Statistics phases, statistics;
} TreeResult;

TreeResult tree_search(const TreeRequest *request);

/* Whether a minimised value is as good as the option `cutoff` asks. */
bool meets_cutoff(const Options *options, blb_sense sense, double value);

#endif
