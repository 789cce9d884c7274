#include "kkt/balance.h"

#include <math.h>

/* Larger bounds do the LPs more harm than good. */
static const double LARGEST_BOUND = 1e7;

static bool has_balances(const Kkt *kkt, int block) {
    bool fits = !kkt->block[block].integer && !kkt->block[block].priced && !kkt->blocks.at[block].cones.count;
    FOR_EACH (column, kkt->blocks.at[block].columns)
        if (kkt->stationarity[*column] >= 0)
            fits &= expression_is_linear(&kkt->mpec.rows.at[kkt->stationarity[*column]].body);
    return fits;
}

static Balance split(const Kkt *kkt, int column, const int *occurrences) {
    Balance balance = {.row = kkt->stationarity[column], .side = -kkt->cost[column]};
    FOR_EACH (term, kkt->mpec.rows.at[balance.row].body.terms) {
        const MpecColumn *own = &kkt->mpec.columns.at[term->index];
        bool multiplier = term->index >= kkt->model->columns.count;
        if (own->lower != 0 || own->upper != 0)
            terms_add(multiplier && occurrences[term->index] == 1 ? &balance.own : &balance.shared, term->index,
                      term->value);
    }
    return balance;
}

Balances *kkt_balances(const Kkt *kkt) {
    int *occurrences = NEW(int, kkt->mpec.columns.count);
    for (int j = 0; j < kkt->model->columns.count; j++)
        if (kkt->stationarity[j] >= 0)
            FOR_EACH (term, kkt->mpec.rows.at[kkt->stationarity[j]].body.terms)
                occurrences[term->index]++;
    Balances *balances = NEW(Balances, kkt->blocks.count);
    for (int b = 0; b < kkt->blocks.count; b++)
        if (has_balances(kkt, b))
            FOR_EACH (column, kkt->blocks.at[b].columns)
                if (kkt->stationarity[*column] >= 0)
                    PUSH(balances[b], split(kkt, *column, occurrences));
    release(occurrences);
    return balances;
}

void add_bounds(Literals *bounds, int variable, Interval range) {
    if (range.lower > -LARGEST_BOUND)
        PUSH(*bounds, at_least(variable, range.lower));
    if (range.upper < LARGEST_BOUND)
        PUSH(*bounds, at_most(variable, range.upper));
}

static void add_hull(Literals *bounds, int variable, double a, double b, double rest) {
    add_bounds(bounds, variable, (Interval){fmin(fmin(a, b), rest), fmax(fmax(a, b), rest)});
}

void balance_bounds(const Balance *balance, Interval shared, Literals *bounds) {
    FOR_EACH (term, balance->own)
        add_hull(bounds, term->index, (balance->side - shared.lower) / term->value,
                 (balance->side - shared.upper) / term->value, 0);
    add_hull(bounds, ~balance->row, shared.lower, shared.upper, balance->side);
}
