/* Quadratic identities that hold at every solution of the KKT conditions, indexed by the products in them. */
#ifndef KKT_IDENTITIES_H
#define KKT_IDENTITIES_H

#include "kkt/kkt.h"

/* (variable - value) * (column - at) = 0. */
typedef struct {
    int variable, column;
    double value, at;
} Identity;

/* A product of two columns, first <= second, with its coefficient in each identity that holds it. */
typedef struct {
    int first, second;
    Terms identities;
} Monomial;

typedef struct {
    ARRAY(Identity) all;
    ARRAY(Monomial) monomials; /* sorted */
} Identities;

/* The pairs, each stationarity equation times its column, and each follower equation times its multiplier. Then, for
 * `depth` rounds starting from the `wanted` products, each equation that holds one factor times the other factor. */
Identities identities_collect(const Kkt *kkt, const Products *wanted, int depth);
void identities_release(Identities *identities);

int identities_find(const Identities *identities, Product product); /* the monomial, or -1 */

/* Adds factor * the identity's linear terms, and returns factor * its constant. */
double identity_linear_part(const Mpec *mpec, Identity identity, double factor, Terms *terms);

#endif
