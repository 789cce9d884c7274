/* The responses of a two-valued block that some prices make optimal, when prices are never negative and only raise its
 * costs. A response is known by its set of priced choices. It is dominated by one that makes only some of them and
 * costs no more at zero prices (Bui, Gendron and Carvalho 2022). The others are listed by rising cost, through LPs over
 * cells in which some choices are made and some are barred (Lawler 1972); or, for a shortest path, by labels. */
#ifndef HANDLERS_CHOICES_RESPONSES_LIST_H
#define HANDLERS_CHOICES_RESPONSES_LIST_H

#include "base/context.h"
#include "kkt/kkt.h"

enum { MOST_RESPONSES = 1500 };

typedef struct {
    double cost;  /* at zero prices, weighted as in Kkt */
    Ints choices; /* rising positions in the caller's list */
} Response;

typedef struct {
    ARRAY(Response) at;
    bool complete;
    double cheapest, free_cost; /* of any response; and of one without a priced choice, or INFINITY */
} ResponseList;

/* `choices` are the block's priced columns, each 0 or `unit` at a vertex. Gives up once it has spent *work. */
ResponseList list_responses(const Kkt *kkt, int block, const Ints *choices, double unit, const Context *context,
                            double *work);

bool is_subset(const Ints *part, const Ints *whole); /* of rising lists */

#endif
