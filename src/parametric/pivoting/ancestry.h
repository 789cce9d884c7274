/* The optimal bases of ever narrower ranges. A node's optimum is a few pivots from its parent's, and many from that of
 * the leaf solved last. Going back costs no factorisation: the factors are kept, and later exchanges are dropped. */
#ifndef PARAMETRIC_PIVOTING_ANCESTRY_H
#define PARAMETRIC_PIVOTING_ANCESTRY_H

#include "parametric/pivoting/basis.h"

typedef struct Ancestry Ancestry;

/* For a program without parameters or tilt. `ranges` are the program's, which a return overwrites. */
Ancestry *ancestry_create(Basis *basis, Interval *ranges);

/* Keeps the basis, whose ranges must lie within those of the one kept or returned to last. */
void ancestry_keep(Ancestry *ancestry);

/* Goes back to the latest basis whose ranges hold `wanted`, and forgets the later ones. False if there is none. */
bool ancestry_return(Ancestry *ancestry, const Interval *wanted);

#endif
