#include "solver/long_runs/long_run.h"

#include "model/fingerprint.h"
#include "solver/start.h"
#include <bilevelbnb/bilevelbnb.h>
#include <stdio.h>
#include <string.h>

static const double WAITS_A_WRITE = 20; /* so that a slow disk takes about 5% of the time */

Checkpoint checkpoint_fresh(const Model *model, const Options *options) {
    Checkpoint fresh = {.model = model_fingerprint(model, options), .bound = -INFINITY, .value = INFINITY};
    snprintf(fresh.release, sizeof fresh.release, "%s", blb_version());
    return fresh;
}

Checkpoint checkpoint_copy(const Checkpoint *checkpoint) {
    Checkpoint copy = *checkpoint;
    copy.point = (Doubles){0};
    copy.frontier = (Bytes){0};
    FOR_EACH (value, checkpoint->point)
        PUSH(copy.point, *value);
    put_raw(&copy.frontier, checkpoint->frontier.at, (size_t)checkpoint->frontier.count);
    return copy;
}

void checkpoint_require_model(const Checkpoint *checkpoint, const char *name, uint64_t model) {
    if (checkpoint->model != model)
        fail(BLB_ERROR_INPUT,
             "%s: the checkpoint was made for another model, or with another setting of relax-follower or "
             "pessimistic; give the same model and setting, or start afresh",
             name);
}

typedef struct {
    const Checkpoint *checkpoint;
    const char *path;
} Writing;

static void write_now(void *argument) {
    const Writing *writing = argument;
    checkpoint_write(writing->checkpoint, writing->path);
}

double checkpoint_save(const Checkpoint *checkpoint, const char *path, const Context *context, Failure *failure) {
    double start = context_elapsed(context), interval = context->options.checkpoint_interval;
    bool failed_before = failure->code != BLB_OK;
    Heap *scratch = heap_create(), *before = heap_switch(scratch);
    *failure = (Failure){BLB_ERROR_MEMORY, "out of memory"};
    if (scratch)
        guarded(failure, write_now, &(Writing){checkpoint, path});
    heap_switch(before);
    heap_destroy(scratch);
    if (failure->code != BLB_OK && !failed_before)
        log_warning(&context->log, "no checkpoint was written, and an earlier one stays as it is: %s",
                    failure->message);
    double now = context_elapsed(context);
    return now + fmax(interval, WAITS_A_WRITE * fmin(now - start, interval));
}

static void start_again(void *user, const char *reason) {
    LongRun *run = user;
    if (long_run_is_part(run))
        fail(BLB_ERROR_INPUT, "%s: it cannot be solved here: %s", run->name, reason);
    log_warning(&run->context->log, "%s: the search starts again, from the checkpoint's point and bound: %s", run->name,
                reason);
    RELEASE(run->state.frontier);
    run->state.box_work = run->keeper.outside_work = 0;
}

static void take_point(LongRun *run) {
    const Court *court = run->court;
    Checkpoint *state = &run->state;
    if (!court || !(court->value < state->value))
        return;
    int count = isfinite(court->value) ? court->model->columns.count : 0;
    RESERVE(state->point, count);
    for (int j = 0; j < count; j++)
        state->point.at[j] = court->best.values[j];
    state->point.count = count;
    state->value = court->value;
}

static void take_bound(LongRun *run, double bound) {
    if (!long_run_is_part(run))
        run->state.bound = fmax(run->state.bound, bound);
}

static void write_state(LongRun *run, long nodes) {
    run->state.nodes = run->nodes_before + nodes;
    run->state.seconds = run->seconds_before + context_elapsed(run->context);
    if (run->path)
        run->keeper.next_save = checkpoint_save(&run->state, run->path, run->context, &run->writing);
}

/* The boxes' bound is taken only at the end, when their caller has checked it. */
static void save_tree(void *user, const TreeSnapshot *snapshot) {
    LongRun *run = user;
    Checkpoint *state = &run->state;
    Heap *before = heap_switch(run->heap);
    if (snapshot->frontier) {
        RESERVE(state->frontier, snapshot->frontier->count);
        state->frontier.count = 0;
        put_raw(&state->frontier, snapshot->frontier->at, (size_t)snapshot->frontier->count);
        state->of_boxes = run->in_boxes;
        state->assumes = run->assumes;
    } else {
        log_warning(&run->context->log, "the open nodes could not be saved: they take too much memory");
    }
    run->searched = true;
    take_point(run);
    if (!run->in_boxes && !run->assumes)
        take_bound(run, snapshot->bound);
    heap_switch(before);
    if (!snapshot->last)
        write_state(run, snapshot->nodes);
}

static void verify_saved_point(LongRun *run) {
    Checkpoint *state = &run->state;
    Court *court = run->court;
    double value = offer_saved_point(court, &state->point);
    if (context_should_stop(run->context))
        return;
    if (isinf(value))
        log_warning(&run->context->log, "%s: the checkpoint's point is dropped: %s", run->name,
                    follower_reason(court->bench.stated.follower));
    state->value = value; /* if that is worse than before, the frontier's ceiling shows it */
    if (isinf(value))
        state->point.count = 0;
}

void long_run_begin(LongRun *run, Court *court, double *bound) {
    if (!run)
        return;
    Checkpoint *state = &run->state;
    run->court = court;
    if (strcmp(state->release, blb_version()) != 0) {
        if (state->frontier.count)
            start_again(run, text_format("release %s wrote it", state->release));
        snprintf(state->release, sizeof state->release, "%s", blb_version());
    }
    if (long_run_is_part(run)) {
        court->value = state->value;
        court->lent_values = state->point.count == court->model->columns.count
                                 ? COPY(double, state->point.at, state->point.count)
                                 : NULL;
    } else if (state->point.count) {
        verify_saved_point(run);
    }
    double value = court->value;
    if (state->bound > value + 1e-5 * fmax(1, fabs(value))) {
        start_again(run, "but a verified point refutes that bound, so it is dropped too");
        state->bound = -INFINITY;
    }
    *bound = fmax(*bound, fmin(state->bound, value));
    if (run->name && !long_run_is_part(run))
        log_info(&run->context->log, "Resuming %s after %ld nodes and %.1f s", run->name, state->nodes, state->seconds);
}

bool long_run_is_settled(const LongRun *run, double *bound, blb_status *status) {
    if (!run || !run->name || long_run_is_part(run))
        return false;
    const Options *options = &run->context->options;
    double value = run->court->value;
    if (run->state.value == -INFINITY) {
        *status = BLB_STATUS_UNBOUNDED;
        *bound = -INFINITY;
    } else if (*bound == INFINITY) {
        *status = BLB_STATUS_INFEASIBLE;
    } else if (isfinite(value) && value - *bound <= fmax(options->gap, 1e-9) * fmax(1, fabs(value))) {
        *status = BLB_STATUS_OPTIMAL;
    } else if (!options->node_limit) {
        *status = BLB_STATUS_NODE_LIMIT;
    } else {
        return false;
    }
    return true;
}

/* The next call, or a part, will repeat the set-up. Until then the tree has all its heuristics and no overhead. */
static double tree_seconds(const LongRun *run) {
    bool exact = long_run_is_part(run) || run->seconds == 0;
    return exact ? run->seconds : fmax(run->seconds, 2 * (clock_seconds() - run->started));
}

static Keeper *keeper_for(LongRun *run, bool boxes, bool assumes) {
    if (!run)
        return NULL;
    run->in_boxes = boxes;
    run->assumes = assumes;
    run->searched = false;
    run->keeper = (Keeper){.saved = &run->state.frontier,
                           .name = run->name,
                           .share = (Share)run->state.share,
                           .lenient = boxes,
                           .seconds = tree_seconds(run),
                           .next_save = run->keeper.next_save,
                           .outside_work = run->state.box_work,
                           .user = run,
                           .refused = start_again,
                           .save = save_tree};
    return &run->keeper;
}

bool long_run_skips_boxes(const LongRun *run) {
    return run && (isinf(run->state.box_work) || (long_run_is_part(run) && !run->state.of_boxes));
}

Keeper *long_run_keeper_for_boxes(LongRun *run) { return keeper_for(run, true, false); }

Keeper *long_run_keeper_for_pairs(LongRun *run, bool assumes) {
    if (run && run->state.of_boxes && isinf(run->state.box_work))
        RELEASE(run->state.frontier);
    return keeper_for(run, false, assumes);
}

bool long_run_leaves_boxes(LongRun *run, bool settled, blb_status *status) {
    if (!run)
        return false;
    run->state.box_work = run->keeper.outside_work;
    if (settled || !run->searched)
        return false;
    if (!run->keeper.paused && !long_run_is_part(run)) {
        run->state.box_work = INFINITY;
        return false;
    }
    *status = run->keeper.paused ? run->keeper.paused : BLB_STATUS_UNKNOWN;
    return true;
}

void long_run_end(LongRun *run, const Context *context, blb_sense sense, Result *result) {
    if (!run)
        return;
    Heap *before = heap_switch(run->heap);
    take_point(run);
    heap_switch(before);
    take_bound(run, fmin(sense * result->bound, sense * context->options.cutoff));
    if (result->status == BLB_STATUS_UNBOUNDED) {
        run->state.value = run->state.bound = -INFINITY;
        run->state.point.count = 0;
    }
    write_state(run, result->nodes);
    blb_status status = result->status;
    if (long_run_is_part(run) && (status == BLB_STATUS_OPTIMAL || status == BLB_STATUS_INFEASIBLE ||
                                  status == BLB_STATUS_NUMERICAL_TROUBLE || status == BLB_STATUS_UNKNOWN))
        result->status = result->has_point ? BLB_STATUS_FEASIBLE : BLB_STATUS_UNKNOWN;
}

LongRun long_run_create(const Checkpoint *state, const char *name, const char *path, double seconds,
                        const Context *context, Heap *heap) {
    Heap *before = heap_switch(heap);
    LongRun run = {.state = checkpoint_copy(state),
                   .heap = heap,
                   .name = name,
                   .path = path,
                   .seconds = seconds,
                   .started = clock_seconds(),
                   .keeper.next_save = path ? context->options.checkpoint_interval : INFINITY,
                   .context = context,
                   .nodes_before = state->nodes,
                   .seconds_before = state->seconds};
    heap_switch(before);
    return run;
}
