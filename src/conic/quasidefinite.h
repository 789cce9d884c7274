/* L D L' of a sparse symmetric matrix whose pivots have known signs, in AMD's order and without pivoting.
 * SuiteSparse's LDL does not serve: a pivot that rounding has destroyed must be replaced during the elimination. */
#ifndef CONIC_QUASIDEFINITE_H
#define CONIC_QUASIDEFINITE_H

#include "base/context.h"
#include "model/expression.h"

typedef struct Quasidefinite Quasidefinite;

/* `entries` holds each off-diagonal position once, in either triangle. It is borrowed; its values may change. */
Quasidefinite *quasidefinite_create(int size, const Products *entries);
void quasidefinite_destroy(Quasidefinite *matrix);

/* Each pivot keeps the sign of its entry of `diagonal`, which must not be zero. False if the context stopped it. */
bool quasidefinite_factorise(Quasidefinite *matrix, const double *diagonal, const Context *context);
void quasidefinite_solve(Quasidefinite *matrix, double *vector); /* in place */

double quasidefinite_work(const Quasidefinite *matrix); /* multiplications so far */

#endif
