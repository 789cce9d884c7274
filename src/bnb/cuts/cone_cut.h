/* Cuts of the form  sum of weight * (distance along an edge) >= 1  on the simplex cone at the LP point. */
#ifndef BNB_CUTS_CONE_CUT_H
#define BNB_CUTS_CONE_CUT_H

#include "bnb/handler.h"

/* terms >= lower. */
typedef struct {
    Terms terms;
    double lower;
    double depth; /* the distance from the LP point */
} ConeCut;

/* A zeroed one is closed. Once the search adds a cut no more rates can be had, so the cone's own cuts wait. */
typedef struct {
    Search *search;
    int count;
    Edge *edges;
    int *own_edge;  /* by column: 1 + the edge that it spans, or 0 */
    double **rates; /* by any other column, then by edge; made on demand */
    ARRAY(ConeCut) cuts;
} SimplexCone;

/* If the LP has changed, this solves it again, which may move the point. */
SimplexCone cone_open(Search *search);
/* Drops all but the deepest cuts that have about so many entries together. Returns how many those have. */
double cone_keep_within(SimplexCone *cone, double entries);
/* Adds the deepest of its cuts to the search. */
void cone_close(SimplexCone *cone, int most_cuts);

/* Sets, by edge, the rate at which a sum over columns changes. False if that is not known. */
bool cone_rates(SimplexCone *cone, const Terms *terms, double *rates);

/* Makes the cut over columns, valid in the node, and holds it back. Free edges must have no weight. Tiny coefficients
 * are traded for the bounds of their columns and the side gives way a little, against rounding. False if the rest is
 * barely violated. */
bool cone_cut(SimplexCone *cone, const double *weights);

#endif
