/* The handler for integer blocks. */
#ifndef HANDLERS_INTEGER_FOLLOWERS_INTEGER_FOLLOWER_HANDLER_H
#define HANDLERS_INTEGER_FOLLOWERS_INTEGER_FOLLOWER_HANDLER_H

#include "bnb/handler.h"
#include "handlers/integer_followers/knapsack.h"

typedef struct IntegerBlocks {
    const Kkt *kkt;
    ARRAY(IntegerBlock) blocks;
    const Knapsack *knapsack; /* or NULL */
    signed char *eager;       /* by column: the way in which it switches off a follower that the leader opposes, or 0 */
    const Model *responding;  /* the model on which the follower is solved */
    bool projected;           /* some block has such columns */
    int margin;               /* the column of jumps.h; -1 if all linking columns are integer */
    _Atomic double beside_jump; /* the value of the last incumbent that stopped short of a jump */
} IntegerBlocks;

Handler integer_handler(IntegerBlocks *blocks);

#endif
