/* A stationarity row, split into its own multipliers, which occur nowhere else (those of the column's bounds and of
 * rows that hold no other follower column), and the rest, which it shares with other rows:
 *
 *     own + shared - (the row's slack) = side
 *
 * The own multipliers and the slack are parallel columns of the dual, so a basic solution has at most one of them. */
#ifndef KKT_BALANCE_H
#define KKT_BALANCE_H

#include "kkt/kkt.h"

typedef struct {
    int row;
    double side;
    Terms own, shared; /* multipliers that are fixed at zero are in neither */
} Balance;
typedef ARRAY(Balance) Balances;

/* By block. Empty where the multipliers are not ours to choose, or stationarity is not linear. */
Balances *kkt_balances(const Kkt *kkt);

/* Appends the ends of the range, unless they are too large to be of use. */
void add_bounds(Literals *bounds, int variable, Interval range);
/* Appends the bounds that a basic solution keeps if the shared sum is in the range. */
void balance_bounds(const Balance *balance, Interval shared, Literals *bounds);

#endif
