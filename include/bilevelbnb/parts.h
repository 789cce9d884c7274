/* One search, spread over processes or machines. The library divides and merges; moving the bytes is the caller's job.
 *
 * One handle keeps the search, and lends out parts of it. Any handle with the same model and options, in the same
 * release, can solve a part. It returns an outcome: the part's best point and what is left of it. Parts and outcomes
 * are checkpoints in memory. Lent nodes count in the bound, and in every checkpoint, until their outcome is back, so a
 * part that is lost, or solved twice, does no harm.
 *
 *     blb_open_search, then in turns:
 *         blb_advance_search, which ends the search unless it pauses;
 *         blb_lend_part, blb_solve_part and blb_return_part, while blb_search_state.divisible;
 *     and blb_close_search.
 *
 * Bytes that a call returns last until the handle's next call from this header. */
#ifndef BILEVELBNB_PARTS_H
#define BILEVELBNB_PARTS_H

#include <bilevelbnb/bilevelbnb.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Fields are only ever added at the end. */
typedef struct blb_search_state {
    double objective, bound; /* in the model's own sense; the objective is NAN without a point */
    double seconds;          /* since blb_open_search */
    double megabytes;
    long nodes;      /* solved since blb_open_search, here and in parts */
    long open, lent; /* nodes that wait here, and nodes in parts that are not back */
    int divisible;   /* 0 if only blb_advance_search can go on */
    int interrupted; /* blb_interrupt asks for a stop */
} blb_search_state;

/* Starts the clock and takes over what blb_set_resume has read. A search that was open is forgotten. */
BLB_API blb_error blb_open_search(blb_solver *solver);
/* Takes back all parts and searches here, as blb_solve does, with its result. It pauses, with the status
 * BLB_STATUS_NODE_LIMIT, after the first node that ends once the tree has run for `seconds` and, unless that is 0,
 * for twice its set-up. Limits and the result's nodes and seconds count from blb_open_search. */
BLB_API blb_error blb_advance_search(blb_solver *solver, double seconds);
/* The state lasts until the handle's next call from this header. */
BLB_API blb_error blb_get_search_state(blb_solver *solver, const blb_search_state **state);
/* With a limit's status or BLB_STATUS_INTERRUPTED, it verifies the best point, writes the checkpoint and makes the
 * result. With BLB_STATUS_UNKNOWN, the result and the checkpoint stay as they are. */
BLB_API blb_error blb_close_search(blb_solver *solver, blb_status status);

/* Open nodes, at most so many, with the best point as their cut-off: every second of the most promising, so that
 * the next part is about as good. *size is 0 if none is open. */
BLB_API blb_error blb_lend_part(blb_solver *solver, long nodes, const void **part, size_t *size);
/* Some techniques attack the whole problem beside the tree, with a share of the tree's work. Parts leave them out, but
 * for this one, which gets the share of all work so far. It lends no node, so nobody need wait for it. Ask for one
 * whenever the nodes have grown about fourfold. *size is 0 if it is of no use. */
BLB_API blb_error blb_lend_side_part(blb_solver *solver, const void **part, size_t *size);
/* Searches until the part is done, a limit is reached, or a node ends after the tree has run for `seconds`. The
 * handle's result then holds the part's bound, and its point if that beats the cut-off. A part that is done has the
 * status BLB_STATUS_FEASIBLE with such a point and BLB_STATUS_UNKNOWN without. An outcome can be solved further as a
 * part. */
BLB_API blb_error blb_solve_part(blb_solver *solver, const void *part, size_t size, double seconds,
                                 const void **outcome, size_t *outcome_size);
/* Takes an outcome, or the part itself to give its nodes back unsolved. Of a part that is back already, only the point
 * is taken. It logs the progress, and writes the checkpoint when that is due. */
BLB_API blb_error blb_return_part(blb_solver *solver, const void *outcome, size_t size);

#ifdef __cplusplus
}
#endif

#endif
