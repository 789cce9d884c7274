/* What the files of this folder share. */
#ifndef LP_INTERNAL_H
#define LP_INTERNAL_H

#include "lp/lp.h"
#include <glpk.h>

typedef ARRAY(Interval) Intervals;

struct Lp {
    glp_prob *problem;
    const Context *context;
    Intervals columns, rows; /* the bounds as given, even if they cross */
    int crossed;             /* how many do */
    bool scaled, costs_changed, bounds_changed;
    bool sharp;            /* see lp_set_sharp */
    bool rewritten;        /* such rows tend to be nearly parallel, so answers are checked */
    bool troubled, fresh;  /* this solve has failed once; and has since started from a new basis */
    bool wide;             /* some variable has had a finite range of more than 1e6 */
    bool thinned;          /* some column has lost its last entry */
    Ints entries;          /* by column */
    double cost_tolerance; /* for the present costs; 0 before the first solve */
    double work;
    Ints indices; /* GLPK's vectors, which start at 1 */
    Doubles values, dense;
};

/* GLPK numbers the rows from 1, and the columns after them. */
static inline int ordinal_of(const Lp *lp, int variable) {
    return variable < 0 ? ~variable + 1 : lp->rows.count + variable + 1;
}

static inline int variable_of(const Lp *lp, int ordinal) {
    return ordinal <= lp->rows.count ? ~(ordinal - 1) : ordinal - lp->rows.count - 1;
}

static inline void reserve_vector(Lp *lp, int length) {
    RESERVE(lp->indices, length + 1L);
    RESERVE(lp->values, length + 1L);
}

/* After the dual simplex has found no way out: whether its certificate holds on the rows as they are. */
bool lp_infeasibility_is_proven(Lp *lp);

/* For GLPK's tm_lim. */
int lp_milliseconds_left(const Lp *lp);

#endif
