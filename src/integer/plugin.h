/* The plug-in for integer blocks. */
#ifndef INTEGER_PLUGIN_H
#define INTEGER_PLUGIN_H

#include "bnb/plugin.h"
#include "integer/knapsack.h"

typedef struct {
    const Kkt *kkt;
    ARRAY(IntegerBlock) blocks;
    const Knapsack *knapsack; /* or NULL */
    signed char *eager;       /* by column: the way in which it switches off a follower that the leader opposes, or 0 */
} IntegerBlocks;

Plugin integer_plugin(IntegerBlocks *blocks);

#endif
