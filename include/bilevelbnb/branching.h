/* Branching rules and node selectors. The built-in ones use this interface and nothing else.
 * Bounds here belong to the search, which always minimises. */
#ifndef BILEVELBNB_BRANCHING_H
#define BILEVELBNB_BRANCHING_H

#include <bilevelbnb/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A node that waits for a branching decision. Valid only during the call that receives it. */
typedef struct blb_branching blb_branching;

typedef enum blb_candidate_kind {
    BLB_CANDIDATE_PAIR = 0,    /* child 0 makes the slack zero, child 1 the multiplier */
    BLB_CANDIDATE_INTEGER = 1, /* child 0 rounds down, child 1 up */
    BLB_CANDIDATE_SPATIAL = 2  /* child 0 takes the lower part of a range, child 1 the upper */
} blb_candidate_kind;

BLB_API int blb_branching_candidate_count(const blb_branching *node); /* at least 1 */
BLB_API int blb_branching_depth(const blb_branching *node);
BLB_API double blb_branching_bound(const blb_branching *node);
BLB_API double blb_branching_cutoff(const blb_branching *node); /* a child whose bound reaches it is pruned */
BLB_API double blb_branching_random(blb_branching *node);       /* in [0, 1), from the option `seed` */

BLB_API blb_candidate_kind blb_candidate_get_kind(const blb_branching *node, int candidate);
/* The follower row or column behind a pair, or the column to be split. Empty if the solver made it. */
BLB_API const char *blb_candidate_name(const blb_branching *node, int candidate);
/* The model's index of the follower row behind a pair, or -1. */
BLB_API int blb_candidate_row(const blb_branching *node, int candidate);
/* The LP value of the variable that a child restricts. */
BLB_API double blb_candidate_value(const blb_branching *node, int candidate, int child);
/* How far the LP point is from a child: the slack or multiplier of a pair, the distance to the rounded value. */
BLB_API double blb_candidate_distance(const blb_branching *node, int candidate, int child);
/* How badly the LP point violates the candidate; positive. */
BLB_API double blb_candidate_violation(const blb_branching *node, int candidate);
/* The rise of the bound that history predicts for a child, and on how many observations that rests. */
BLB_API double blb_candidate_pseudocost(const blb_branching *node, int candidate, int child);
BLB_API int blb_candidate_observations(const blb_branching *node, int candidate, int child);
/* Strong branching: solves a child's LP for at most `iterations` and returns the rise of the bound, or infinity if the
 * child is pruned. The pseudocosts learn from it. */
BLB_API double blb_candidate_probe(blb_branching *node, int candidate, int child, int iterations);
/* The share of the search's LP work that probes have taken so far. */
BLB_API double blb_branching_probe_share(const blb_branching *node);

/* Returns a candidate's index; any other value ends the solve with an error. With several threads it is called from
 * all of them at once. */
typedef int (*blb_branching_function)(void *user, blb_branching *node);

/* An open node. Valid only during the call that receives it. */
typedef struct blb_node blb_node;

BLB_API double blb_node_bound(const blb_node *node);
BLB_API double blb_node_estimate(const blb_node *node); /* of the best point below it, from pseudocosts */
BLB_API int blb_node_depth(const blb_node *node);

/* Called once when a node is made. The open node of least priority is next; ties go to the newest. */
typedef double (*blb_priority_function)(void *user, const blb_node *node);
/* Whether to go on with a child of the node just solved, whose LP is still warm, instead of the queue's first. */
typedef int (*blb_plunge_function)(void *user, const blb_node *child, double best_bound, double cutoff);

/* The library makes these two records from its registration calls' arguments; programs never fill them in. */
typedef struct blb_branching_rule {
    const char *name, *description;
    blb_branching_function choose;
    void *user;
} blb_branching_rule;

typedef struct blb_node_selector {
    const char *name, *description;
    blb_priority_function priority;
    blb_plunge_function plunge; /* NULL for never */
    void *user;
} blb_node_selector;

/* One solved node, for traces. Values are in the model's own sense. Fields are only ever added at the end. */
typedef struct blb_node_record {
    long number, parent; /* the root's parent is -1 */
    int depth, thread;
    double seconds;
    double node_bound, global_bound, incumbent; /* infinite when there is none */
    const char *outcome;                        /* branched, pruned, infeasible, feasible, unbounded or unresolved */
    const char *branched_on;                    /* a candidate's name, or empty */
    long lp_iterations;
} blb_node_record;

#ifdef __cplusplus
}
#endif

#endif
