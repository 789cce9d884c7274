/* What all workers of one search share, private to this folder. */
#ifndef BNB_TREE_STATE_H
#define BNB_TREE_STATE_H

#include "bnb/branching/branching.h"
#include "bnb/goal.h"
#include "bnb/progress_table.h"
#include "bnb/queue.h"
#include "bnb/relaxation/relaxation.h"
#include "bnb/tree.h"
#include <pthread.h>

typedef struct {
    const TreeRequest *request;
    Handlers handlers; /* those of pairs and integrality, then the request's */
    Ints noticing;     /* which of them have the hook `notice` */
    Layout layout;
    Goal goal;
    double step; /* of the objective, or 0 */
    bool nested; /* it runs inside another technique, and is not timed */
    bool curved; /* as a handler is */
    int worker_count;
    Pseudocost *pseudocosts;
    _Atomic double notes[NOTE_COUNT];
    /* Written at the root, before other workers start: */
    Node *root;
    ReducedCosts root_costs;
    double root_value;
    Cuts root_cuts;
    /* Read by all, written under the lock: */
    _Atomic double incumbent;
    _Atomic double limit;  /* only points below it are wanted */
    _Atomic double cutoff; /* the limit less the gap */
    _Atomic double open_bound;
    atomic_long nodes, nodes_at_incumbent;
    atomic_bool stopped, depth_first;
    /* Under the lock: */
    pthread_mutex_t lock;
    pthread_cond_t wake;
    Queue queue;
    double *worker_bound; /* of the node in each worker's hands, or INFINITY */
    size_t *worker_bytes; /* that GLPK holds for each */
    int busy;
    double known_bound;      /* of the whole problem, from outside the tree */
    double closed_bound;     /* the least bound of what was pruned by the gap */
    double unresolved_bound; /* likewise, of what was given up */
    blb_status stop_status;
    ProgressTable table;
    struct Keeping *keeping; /* NULL without a keeper */
    double *seconds;         /* by phase */
    long lp_iterations, cuts, probes;
    double work;
} Tree;

/* A tree is created, then begun, searched and cleared any number of times, and destroyed. With `keep_all` its LP holds
 * every row and column as it is, so that the MPEC's bounds and costs may change between searches. */
Tree *tree_create(const TreeRequest *request, bool keep_all);
void tree_begin(Tree *tree, Goal goal);
void tree_clear(Tree *tree);
void tree_destroy(Tree *tree);

/* Runs body(argument) under the tree's lock, and lets go of it should the body fail. */
void tree_locked(Tree *tree, void (*body)(void *), void *argument);

/* For these the lock is held, or there is one worker. */
void tree_stop(Tree *tree, blb_status status);
void tree_set_incumbent(Tree *tree, double value);
double tree_bound(const Tree *tree);
blb_status tree_status(const Tree *tree);

Goal goal_of_options(const Options *options, blb_sense sense);

/* The least value at or above the bound that the objective can take. */
double tree_round_bound(const Tree *tree, double bound);

#endif
