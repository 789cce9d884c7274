/* A solve that starts from a checkpoint, leaves one, or both. The pipeline calls these at its stages; each takes NULL
 * for an ordinary solve. What a run does not get to replace stays as it was, so a stop at any moment loses nothing. */
#ifndef SOLVER_LONG_RUNS_LONG_RUN_H
#define SOLVER_LONG_RUNS_LONG_RUN_H

#include "io/checkpoint_file.h"
#include "solver/judge.h"

struct LongRun {
    Checkpoint state; /* its arrays are in `heap`, which no limit watches */
    Heap *heap;
    const char *name; /* of what is resumed; NULL for a fresh start */
    const char *path; /* to write to, or NULL */
    double seconds;   /* after which a tree pauses */
    /* Set on the way: */
    Failure writing; /* of the last attempt */
    Keeper keeper;
    const Context *context;
    Court *court;
    bool in_boxes, assumes, searched;
    long nodes_before;
    double seconds_before;
    double started; /* by the clock */
};

/* The start of a search of the model: no point, no bound and no frontier. */
Checkpoint checkpoint_fresh(const Model *model, const Options *options);
Checkpoint checkpoint_copy(const Checkpoint *checkpoint);
/* Fails with BLB_ERROR_INPUT if it was made for another problem. */
void checkpoint_require_model(const Checkpoint *checkpoint, const char *name, uint64_t model);
/* Writes it, or warns and says why in *failure. Returns when, by context_elapsed, the next one is due. */
double checkpoint_save(const Checkpoint *checkpoint, const char *path, const Context *context, Failure *failure);

/* Copies the state into `heap`. */
LongRun long_run_create(const Checkpoint *state, const char *name, const char *path, double seconds,
                        const Context *context, Heap *heap);

static inline bool long_run_is_part(const LongRun *run) { return run && run->state.share != SHARE_WHOLE; }

/* Verifies the saved point, and raises *bound to the saved one. */
void long_run_begin(LongRun *run, Court *court, double *bound);
/* True, with the status, if the checkpoint leaves nothing to search or the node limit allows none of it. */
bool long_run_is_settled(const LongRun *run, double *bound, blb_status *status);

bool long_run_skips_boxes(const LongRun *run);
Keeper *long_run_keeper_for_boxes(LongRun *run);
/* True, with the status, if the run ends there although the boxes have not settled the model. */
bool long_run_leaves_boxes(LongRun *run, bool settled, blb_status *status);
/* `assumes`: the reformulation may cut off optima, so its bound is not the model's. */
Keeper *long_run_keeper_for_pairs(LongRun *run, bool assumes);

/* Brings the state up to the result, and writes it. */
void long_run_end(LongRun *run, const Context *context, blb_sense sense, Result *result);

#endif
