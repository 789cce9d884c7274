/* The pipeline: one solve of one model. */
#ifndef SOLVER_SOLVE_H
#define SOLVER_SOLVE_H

#include "base/context.h"
#include "model/result.h"
#include <bilevelbnb/branching.h>

typedef struct LongRun LongRun;

typedef struct {
    const Model *model; /* merged */
    size_t model_bytes; /* they count towards the memory limit */
    const Context *context;
    const double *start;                      /* by column, NAN where none is given; or NULL */
    bool start_is_last_point;                 /* not the user's, so the log says nothing of it */
    const blb_branching_rule *branching_rule; /* NULL for the built-in one that the options name */
    const blb_node_selector *node_selector;   /* likewise */
    /* Either callback may be NULL. Any worker calls them, one at a time. */
    void (*on_incumbent)(void *user, const Point *point);
    void (*on_node)(void *user, const blb_node_record *record);
    void *user;
    LongRun *long_run;       /* or NULL */
    const Ints *stated_rows; /* of a component: the user's index of each row */
} SolveRequest;

/* Runs inside lp_run_isolated. The result is in the current heap, with everything else that the solve leaves. */
Result solve_bilevel(const SolveRequest *request);
/* For a component, from within that: only the status, the bound and the counts. Its points go to `on_incumbent`. */
Result solve_component(const SolveRequest *request);

#endif
