/* Handles with a model, for the tests of the public API. */
#ifndef SUPPORT_HANDLES_H
#define SUPPORT_HANDLES_H

#include "support/harness.h"
#include <bilevelbnb/bilevelbnb.h>
#include <math.h>

/* The optimum of instances/random.mps.gz, by an independent solver. */
#define RANDOM_OPTIMUM (-100809.944)

enum { X, Y };                       /* the columns of the introductory model */
enum { ROW_A, ROW_B, ROW_C, ROW_D }; /* and its rows */

/* instances/intro.mps, built in memory: its optimum is -12 at (4, 4). */
blb_solver *intro_handle(void);
blb_solver *handle_from(const char *path);
/* instances/random.mps.gz, with the options under which it is sure to need a tree. */
blb_solver *tree_handle(void);

#define assert_ok(call) assert_int_equal(call, BLB_OK)
/* The call fails with that error, and the handle's message holds `words`. */
#define assert_refused(solver, call, error, words) assert_refused_at(solver, call, error, words, __FILE__, __LINE__)
void assert_refused_at(const blb_solver *solver, blb_error found, blb_error expected, const char *words,
                       const char *file, int line);
#define assert_solves_to(solver, optimum)                                                                              \
    (assert_ok(blb_solve(solver)), assert_int_equal(blb_get_status(solver), BLB_STATUS_OPTIMAL),                       \
     assert_near(blb_objective(solver), optimum, 2e-6))

#endif
