/* What the search works out about an MPEC once, and all workers read.
 *
 * The MPEC falls into parts that only pairs tie together. The main part holds the objective. A satellite holds
 * multipliers alone, so it has no say in the bound: it is a small LP of its own, solved for the multipliers that fit
 * the main part's point best. */
#ifndef BNB_LAYOUT_H
#define BNB_LAYOUT_H

#include "bnb/plugin.h"

enum { NO_PART = -1, MAIN_PART = 0 };

typedef struct {
    Ints columns, rows;
    Ints pairs; /* of a satellite: those whose multiplier it holds */
} Part;

typedef struct {
    const Mpec *mpec;
    Terms *rows_of;  /* by column */
    Ints *pairs_of;  /* by variable */
    Term *units; /* by column: that column, times one */
    int *part_of;    /* by variable; NO_PART for a constant */
    int *place;      /* by variable: its position among the part's columns or rows */
    bool *listed;    /* by column: a plug-in named it */
    ARRAY(Part) parts;
    Ints integers;
} Layout;

Layout layout_create(const Mpec *mpec, const Plugins *plugins);

/* The objective, less its constant, is a multiple of this wherever the integer columns are integer; or 0. */
double objective_step(const Mpec *mpec);

#endif
