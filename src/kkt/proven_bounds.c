/* The columns of a basic solution are independent. So a shared multiplier that is not zero has a row in which no own
 * multiplier is, and which therefore holds it to (side - the other shared terms) / (its coefficient). */
#include "kkt/proven_bounds.h"

#include "kkt/network.h"
#include <math.h>

enum { PASSES = 3, MOST_EXCLUDED = 8 };

typedef struct {
    Kkt *kkt;
    double *lower, *upper; /* by column */
    Interval *hull;        /* by column: what the rows allow a shared multiplier */
    Literals found;
} Prover;

static void impose_found(Prover *prover) {
    Mpec *mpec = &prover->kkt->mpec;
    FOR_EACH (bound, prover->found) {
        mpec_impose(mpec, *bound);
        if (bound->variable >= 0) {
            prover->lower[bound->variable] = mpec->columns.at[bound->variable].lower;
            prover->upper[bound->variable] = mpec->columns.at[bound->variable].upper;
        }
    }
    prover->found.count = 0;
}

static void widen_hulls(Prover *prover, const Balance *balance) {
    SumRange activity = terms_sum_range(&balance->shared, prover->lower, prover->upper);
    FOR_EACH (term, balance->shared) {
        Interval rest = sum_range_without(activity, *term, prover->lower, prover->upper),
                 *hull = &prover->hull[term->index];
        double a = (balance->side - rest.lower) / term->value, b = (balance->side - rest.upper) / term->value;
        *hull = (Interval){fmin(hull->lower, fmin(a, b)), fmax(hull->upper, fmax(a, b))};
    }
}

static void bound_shared(Prover *prover, const Balances *balances) {
    FOR_EACH (balance, *balances)
        widen_hulls(prover, balance);
    FOR_EACH (balance, *balances)
        FOR_EACH (term, balance->shared) {
            Interval *hull = &prover->hull[term->index];
            if (term->index >= prover->kkt->model->columns.count && !isnan(hull->lower))
                add_bounds(&prover->found, term->index, (Interval){fmin(hull->lower, 0), fmax(hull->upper, 0)});
            *hull = (Interval){NAN, NAN};
        }
    impose_found(prover);
}

/* An own multiplier that is not zero leaves no room for the others, nor for the row's slack. */
static void exclude_others(Mpec *mpec, const Balance *balance, const int *pair_of) {
    Ints pairs = {0};
    for (int k = -1; k < balance->own.count && balance->own.count <= MOST_EXCLUDED; k++) {
        int pair = pair_of[k < 0 ? ~balance->row : balance->own.at[k].index];
        if (pair >= 0)
            PUSH(pairs, pair);
    }
    FOR_EACH (pair, pairs)
        FOR_EACH (other, pairs)
            if (other != pair)
                PUSH(mpec->pairs.at[*pair].unless_zero, mpec->pairs.at[*other].side[MULTIPLIER_SIDE]);
    RELEASE(pairs);
}

/* By variable: the follower's pair whose multiplier it is and may be positive, or -1. */
static int *find_open_pairs(const Mpec *mpec) {
    int *pair_of = BY_VARIABLE(int, mpec);
    for (int v = -mpec->rows.count; v < mpec->columns.count; v++)
        pair_of[v] = -1;
    for (int p = 0; p < mpec->pairs.count; p++) {
        int v = mpec->pairs.at[p].side[MULTIPLIER_SIDE].variable;
        Interval bounds = mpec_bounds(mpec, v);
        if (mpec->pairs.at[p].block >= 0 && bounds.lower < bounds.upper && (v < 0 || bounds.lower == 0))
            pair_of[v] = p;
    }
    return pair_of;
}

void bound_basic_duals(Kkt *kkt) {
    int columns = kkt->mpec.columns.count;
    Prover prover = {kkt, NEW(double, columns), NEW(double, columns), NEW(Interval, columns), {0}};
    for (int j = 0; j < columns; j++) {
        prover.lower[j] = kkt->mpec.columns.at[j].lower;
        prover.upper[j] = kkt->mpec.columns.at[j].upper;
        prover.hull[j] = (Interval){NAN, NAN};
    }
    const Balances *balances = kkt_balances(kkt);
    double *scratch = NEW(double, columns);
    const int *pair_of = find_open_pairs(&kkt->mpec);
    for (int b = 0; b < kkt->blocks.count; b++) {
        network_bounds(kkt, &balances[b], scratch, &prover.found);
        impose_found(&prover);
        for (int pass = 0; pass < PASSES; pass++)
            bound_shared(&prover, &balances[b]);
        FOR_EACH (balance, balances[b]) {
            balance_bounds(balance, terms_range(&balance->shared, prover.lower, prover.upper), &prover.found);
            exclude_others(&kkt->mpec, balance, pair_of);
        }
        impose_found(&prover);
    }
}
