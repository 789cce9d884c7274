/* Solving a model of the internals with chosen options. */
#ifndef SUPPORT_SOLVES_H
#define SUPPORT_SOLVES_H

#include "solver/solve.h"
#include "support/harness.h"

/* Default options but for the mode, and a node limit that no test should reach. */
Context context_in_mode(const char *mode);
Result solve_in(const Model *model, const Context *context);
/* tests/modes/NAME.mps with its aux file. */
Model *mode_example(const char *name);

/* sense * objective; INFINITY without a point. */
double minimised_value(const Model *model, const Result *result);
/* The result is proven and has that minimised value; INFINITY means infeasible. */
void expect_proven(const Model *model, const Result *result, double expected, const char *what, int seed);

/* Runs check(seed) for seed_count(count) seeds, each in a heap of its own. */
void for_each_seed(int count, void (*check)(int seed));

#endif
