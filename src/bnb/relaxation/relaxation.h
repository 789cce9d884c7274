/* A worker's LPs, kept in step with its domain: the main LP, which gives the bound, and those of the multipliers.
 * Solving them fills search->values. Which rows and cuts they hold at a time is their own affair. */
#ifndef BNB_RELAXATION_RELAXATION_H
#define BNB_RELAXATION_RELAXATION_H

#include "bnb/node.h"
#include "bnb/relaxation/layout.h"

typedef struct Relaxation Relaxation;

void relaxation_create(Search *search);
/* Takes the MPEC's present costs, and the cuts that the root has shared. */
void relaxation_begin(Search *search);
/* Forgets the cuts, the local rows and the point, but not the basis. */
void relaxation_clear(Search *search);
void relaxation_destroy(Search *search);

/* Solves the main LP, unless its last point still fits, and raises the node's bound. */
LpStatus relaxation_solve(Search *search, int iteration_limit);
/* Finds the multipliers that fit the main LP's point best. */
LpStatus relaxation_solve_multipliers(Search *search);

bool relaxation_has_point(const Search *search); /* that is optimal for the present rows and bounds */
double relaxation_value(const Search *search);   /* of the last point */
long relaxation_iterations(const Search *search);
double relaxation_work(const Search *search);

/* Holds rows and cuts to a finer tolerance, or no longer. Returns whether that is a change. */
bool relaxation_set_sharp(Search *search, bool sharp);
/* Rows that are slack at the point come a step nearer to leaving the LP. */
void relaxation_age_rows(Search *search);

Basis *relaxation_save_basis(Search *search); /* a new reference */
/* For a node that is no child of the last one. The basis may be NULL. */
void relaxation_jump(Search *search, Basis *basis);
void relaxation_hold_pool(const Search *search, Cuts *cuts); /* appends a reference to each pooled cut */

/* A proven inequality: objective >= value + rate * (the variable's distance from the bound that `at` asks for). */
typedef struct {
    Literal at;
    double rate;
} ReducedCost;
typedef ARRAY(ReducedCost) ReducedCosts;

void fix_by_reduced_costs(Search *search);
bool root_costs_are_due(const Search *search); /* the incumbent has improved since they were last used */
void fix_by_root_costs(Search *search);        /* at the root */

void conflicts_apply(Search *search);

/* Bounds the children of every choice. */
void find_penalties(Search *search);

Cut *node_row_create(const Search *search, const NodeRow *row);
void node_rows_enter(Search *search); /* the LP point is lost if the node at hand assumes a row */

#endif
