/* An integer block as the cuts see it:  minimise cost y  over  lower <= own y + linking x <= upper. */
#ifndef HANDLERS_INTEGER_FOLLOWERS_STRUCTURE_H
#define HANDLERS_INTEGER_FOLLOWERS_STRUCTURE_H

#include "kkt/kkt.h"

typedef struct {
    int row;
    double lower, upper; /* on the grid */
    Terms own;           /* by position in the block */
    Terms linking;       /* by column */
    double grid, linking_grid;
} BlockRow;

typedef struct {
    int index; /* among the follower's blocks */
    const Model *model;
    Ints columns, linking; /* borrowed */
    bool binary;           /* the linking columns are */
    bool continuous;       /* some linking column is */
    bool slides;           /* and the continuous part of a response moves with it, at fixed costs */
    Expression objective;  /* by column; it and `value` are there if the block is linear or continuous */
    int value;             /* the MPEC's column for the objective, or -1 */
    bool linear;           /* no linking column is a coefficient; otherwise only the fields above are set */
    ARRAY(BlockRow) rows;
    Ints integers; /* positions */
    double *cost;  /* by position */
    double cost_grid;
    double opposition; /* if positive, the leader sees the block only as -opposition * value in its objective */
    struct Interdiction *interdiction; /* or NULL */
} IntegerBlock;

/* Appends the block's value column and its row to the MPEC. `integer` is by column. */
IntegerBlock integer_block_create(Kkt *kkt, int index, const bool *integer);

static inline const Column *block_column(const IntegerBlock *block, int position) {
    return &block->model->columns.at[block->columns.at[position]];
}

static inline bool column_is_continuous(const Column *column) {
    return !column->integer && column->lower < column->upper;
}

/* Whether a row of the block holds both a continuous linking column and a continuous column of its own. */
bool block_slides(const Model *model, const Block *block);

double block_cost(const IntegerBlock *block, const double *by_position);

#endif
