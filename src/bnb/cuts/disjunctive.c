/* A literal with excess s at the LP point, which falls at the rate r_e along edge e, holds only where the sum of
 * r_e / s * (distance along e) is at least 1. If one of several must hold, the greatest weight on each edge serves. */
#include "bnb/cuts/disjunctive.h"

#include "bnb/cuts/cone_cut.h"

enum { ROUNDS = 20, MOST_TRIED = 200, CUTS_A_ROUND = 50 };
static const double LEAST_EXCESS = 1e-4, ROUND_SHARE = 0.2;

static double excess_of(const Search *search, Literal literal) {
    return literal_excess(literal, search_values(search)[literal.variable]);
}

static bool raise_weights(SimplexCone *cone, Literal literal, double *rates, double *weights) {
    double excess = excess_of(cone->search, literal);
    Terms terms = {0};
    mpec_expand(search_mpec(cone->search), literal.variable, (literal.at_most ? -1 : 1) / excess, &terms);
    bool known = excess > LEAST_EXCESS && cone_rates(cone, &terms, rates);
    RELEASE(terms);
    for (int e = 0; e < cone->count && known; e++) {
        known = !cone->edges[e].free || fabs(rates[e]) < 1e-11;
        weights[e] = fmax(weights[e], rates[e]);
    }
    return known;
}

static void cut_from(SimplexCone *cone, const Literals *literals) {
    double *rates = NEW(double, cone->count), *weights = NEW(double, cone->count);
    for (int e = 0; e < cone->count; e++)
        weights[e] = -INFINITY;
    bool known = true;
    for (int k = 0; k < literals->count && known; k++)
        known = raise_weights(cone, literals->at[k], rates, weights);
    if (known)
        cone_cut(cone, weights);
    release(rates);
    release(weights);
}

/* These cuts are dense and slow every node, so together they get as many entries as the rows have. */
typedef struct {
    double whole, left;
} Budget;

static void *open_budget(void *unused, Search *search) {
    (void)unused;
    Budget *budget = NEW(Budget, 1);
    FOR_EACH (row, search_mpec(search)->rows)
        budget->left = budget->whole += row->body.terms.count;
    return budget;
}

static void close_budget(void *budget) { release(budget); }

static void separate(void *state, Search *search) {
    Budget *budget = state;
    if (budget->left <= 0 || search_depth(search) > 0 || search_round(search) >= ROUNDS)
        return;
    const Mpec *mpec = search_mpec(search);
    Ints clauses = {0};
    Literals literals = {0};
    search_find_clauses(search, &clauses);
    SimplexCone cone = cone_open(search);
    int tried = 0;
    for (int k = 0; k < clauses.count && tried < MOST_TRIED && cone.count; k++) {
        if (clauses.at[k] >= 0) {
            PUSH(literals, mpec->pairs.at[clauses.at[k]].side[SLACK_SIDE]);
            continue;
        }
        cut_from(&cone, &literals);
        literals.count = 0;
        tried++;
    }
    for (int p = 0; p < mpec->pairs.count && tried < MOST_TRIED && cone.count; p++) {
        Pair *pair = &mpec->pairs.at[p];
        if (!pair->implied && excess_of(search, pair->side[0]) > LEAST_EXCESS &&
            excess_of(search, pair->side[1]) > LEAST_EXCESS) {
            cut_from(&cone, &(Literals){pair->side, 2, 2});
            tried++;
        }
    }
    budget->left -= cone_keep_within(&cone, ROUND_SHARE * budget->whole);
    cone_close(&cone, CUTS_A_ROUND);
    RELEASE(clauses);
    RELEASE(literals);
}

void add_disjunctive_cuts(const Mpec *mpec, const Context *context, Handlers *handlers) {
    if (mpec->pairs.count && context->options.disjunctive_cuts)
        PUSH(*handlers,
             (Handler){.name = "disjunctive cuts", .open = open_budget, .close = close_budget, .separate = separate});
}
