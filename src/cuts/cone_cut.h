/* Cuts of the form  sum of weight * (distance along an edge) >= 1  on the simplex cone at the LP point. */
#ifndef CUTS_CONE_CUT_H
#define CUTS_CONE_CUT_H

#include "bnb/plugin.h"

/* It holds until the search adds a cut or changes a bound. */
typedef struct {
    Search *search;
    int count;
    Edge *edges;
    int *own_edge;  /* by column: 1 + the edge that it spans, or 0 */
    double **rates; /* by any other column, then by edge; made on demand */
} SimplexCone;

/* If the LP has changed, this solves it again, which may move the point. */
SimplexCone cone_open(Search *search);
void cone_close(SimplexCone *cone);

/* Sets, by edge, the rate at which a sum over columns changes. False if that is not known. */
bool cone_rates(SimplexCone *cone, const Terms *terms, double *rates);

/* terms >= lower. */
typedef struct {
    Terms terms;
    double lower;
    double depth; /* the distance from the LP point */
} ConeCut;

/* The cut over columns, valid in the node. Free edges must have no weight. Tiny coefficients are traded for the bounds
 * of their columns and the side gives way a little, against rounding. False if the rest is ill scaled or barely
 * violated. */
bool cone_cut(const SimplexCone *cone, const double *weights, ConeCut *cut);

#endif
