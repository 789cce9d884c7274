/* The follower's independent blocks: its columns are joined by its rows, its cones and the products in its objective.
 * A follower row or cone without a follower column is in no block: it only restricts the leader. */
#ifndef MODEL_BLOCKS_H
#define MODEL_BLOCKS_H

#include "model/model.h"

typedef struct {
    Ints columns, rows, cones;
    Ints products; /* positions in the follower's objective */
    Ints linking;  /* the leader columns that the block sees, rising */
} Block;

typedef struct {
    Block *at;
    int count, capacity;
    int *of_column, *of_row; /* the block, or -1 */
    Ints linking;            /* the leader columns that some block sees, rising */
} Blocks;

Blocks blocks_find(const Model *model);
void blocks_release(Blocks *blocks);

#endif
