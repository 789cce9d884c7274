/* The follower's optimal response, block by block. A block is solved again only when its linking values have changed.
 */
#ifndef FOLLOWER_RESPONSES_H
#define FOLLOWER_RESPONSES_H

#include "conic/curvature.h"
#include "follower/memo.h"
#include "follower/slice_solver.h"
#include "model/blocks.h"

typedef struct {
    bool integer, curved;
    bool indifferent; /* the leader is: all ties of the block are the same to its objective and rows */
    bool definite;    /* the objective is strictly convex in the columns that it multiplies */
    Squares squares;  /* the curved part of the objective */
} BlockTraits;

typedef struct {
    SliceSolver solver;
    Ints linking;
    double *solved_at; /* the linking values that `status` belongs to, if `current` */
    bool current;
    LpStatus status;
    Memo *memo; /* for an integer block */
} Batch;

typedef struct Responses {
    const Model *model; /* with no quadratic follower row */
    const Context *context;
    Workspace *workspace;
    Blocks blocks;
    Slices block_slices; /* by block */
    BlockTraits *traits; /* by block */
    Slices batch_slices;
    Batch *batches;
    int *batch_of; /* by block */
    Answer answer; /* for the follower as a minimiser; in an integer block only the values mean anything */
} Responses;

Responses *responses_create(const Model *model, const Context *context, Workspace *workspace);
void responses_destroy(Responses *responses);

/* Brings the answer of one block up to date with the linking columns of `values`. With `feasible`, the caller vouches
 * that `values` satisfies the block within tolerance, so rounded continuous links cannot make it infeasible. */
LpStatus responses_solve_block(Responses *responses, int block, const double *values, bool feasible);
/* The same, but an integer block may end as LP_UNFINISHED with any answer whose objective is below `target`. */
LpStatus responses_solve_until(Responses *responses, int block, const double *values, double target);
/* As responses_solve_block, for all. An infeasible block comes before an unbounded one; *culprit is the block. */
LpStatus responses_solve(Responses *responses, const double *values, bool feasible, int *culprit);

#endif
