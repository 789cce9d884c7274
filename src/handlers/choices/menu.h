/* One block's menu, as its formulation and its heuristic share it. */
#ifndef HANDLERS_CHOICES_MENU_H
#define HANDLERS_CHOICES_MENU_H

#include "bnb/handler.h"
#include "handlers/choices/responses_list.h"

typedef struct {
    int block;
    double unit;
    blb_sense sense;  /* the leader's */
    Products charges; /* by choice: its price, its column, and its rate in the follower's cost */
    Ints choices;     /* those columns */
    double *gains;    /* by choice: the coefficient of its product in the leader's objective */
    ResponseList list;
    Terms *ceilings; /* by choice: the responses that make it, with the highest price that each bears */
} Menu;
typedef ARRAY(Menu) Menus;

/* A heuristic that needs no LP: annealing on the prices. */
Handler price_walk(Menus *menus);

#endif
