/* Cuts from one answer of the follower: wherever it stays feasible, the block's value is at most its cost. */
#ifndef HANDLERS_INTEGER_FOLLOWERS_VALUE_CUTS_H
#define HANDLERS_INTEGER_FOLLOWERS_VALUE_CUTS_H

#include "handlers/integer_followers/disjunction.h"
#include "handlers/integer_followers/structure.h"

/* A bound on the block's value:  constant + terms,  over binary columns. */
typedef struct {
    double constant;
    Terms terms;
} ValueBound;

/* Adds factor * (1 if the binary column equals `state`, else 0). */
void value_bound_add(ValueBound *bound, int column, bool state, double factor);

/* The least value of the block at a point that beats the incumbent, and the greatest, in the whole tree. */
Interval value_range(const IntegerBlock *block, const Search *search);

/* Adds the bound as a global cut, with its coefficients tightened, and releases it. True if the point violates it. */
bool value_bound_cut(const IntegerBlock *block, ValueBound *bound, Search *search);

/* The value is at most the answer's cost, or the linking columns make it violate a row. False if the point takes an
 * exit. */
bool answer_exits(const IntegerBlock *block, const double *answer, const Search *search, Exits *exits);

#endif
