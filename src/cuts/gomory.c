#include "cuts/gomory.h"

#include "cuts/cone_cut.h"
#include "milp/grid.h"
#include <stdlib.h>

enum { ROUNDS = 5, MOST_TRIED = 50, CUTS_A_ROUND = 10 };
static const double LEAST_FRACTION = 0.02;

typedef ARRAY(ConeCut) ConeCuts;

static double fraction_of(double value) { return value - floor(value); }

static bool is_fractional(double value) { return fabs(fraction_of(value) - 0.5) < 0.5 - LEAST_FRACTION; }

/* The distance along the edge is a multiple of this at every integer point; or 0. */
static double edge_step(const Edge *edge, const bool *integer) {
    double grid = terms_grid(&edge->distance, integer);
    return grid > 0 && fabs(edge->offset / grid - round(edge->offset / grid)) < 1e-9 ? grid : 0;
}

/* Turns the rates of an integer column, whose value has this fractional part, into the cut's weights. */
static bool weigh_edges(const SimplexCone *cone, const double *steps, double fraction, double *rates) {
    if (!is_fractional(fraction)) /* opening the cone may have moved the point */
        return false;
    for (int e = 0; e < cone->count; e++) {
        if (cone->edges[e].free && fabs(rates[e]) > 1e-11)
            return false;
        double fall = -rates[e], own = fraction_of(fall * steps[e]);
        rates[e] = steps[e] > 0 ? fmin(own / fraction, (1 - own) / (1 - fraction)) / steps[e]
                                : fmax(fall / fraction, -fall / (1 - fraction));
    }
    return true;
}

/* A cut with more entries than the rest of the LP has in a few dozen rows would slow every node. */
static bool is_sparse_enough(const ConeCut *cut, const Mpec *mpec) {
    long entries = 0;
    FOR_EACH (row, mpec->rows)
        entries += row->body.terms.count;
    return cut->terms.count <= 100 + entries / 50;
}

static ConeCuts find_cuts(Search *search, const Ints *columns, const bool *integer) {
    SimplexCone cone = cone_open(search);
    double *weights = NEW(double, cone.count), *steps = NEW(double, cone.count);
    for (int e = 0; e < cone.count; e++)
        steps[e] = edge_step(&cone.edges[e], integer);
    ConeCuts cuts = {0};
    for (int k = 0; cone.count && k < columns->count && !context_should_stop(search_context(search)); k++) {
        Term unit = {columns->at[k], 1};
        ConeCut cut = {0};
        if (cone_rates(&cone, &(Terms){&unit, 1, 1}, weights) &&
            weigh_edges(&cone, steps, fraction_of(search_values(search)[unit.index]), weights) &&
            cone_cut(&cone, weights, &cut) && is_sparse_enough(&cut, search_mpec(search)))
            PUSH(cuts, cut);
        else
            RELEASE(cut.terms);
    }
    release(weights);
    release(steps);
    cone_close(&cone);
    return cuts;
}

static int deepest_first(const void *first, const void *second) {
    const ConeCut *a = first, *b = second;
    return (a->depth < b->depth) - (a->depth > b->depth);
}

static void separate(void *unused, Search *search) {
    (void)unused;
    if (search_depth(search) > 0 || search_round(search) >= ROUNDS)
        return;
    const Mpec *mpec = search_mpec(search);
    bool *integer = NEW(bool, mpec->columns.count);
    Ints fractional = {0};
    for (int j = 0; j < mpec->columns.count; j++) {
        integer[j] = mpec->columns.at[j].integer;
        if (integer[j] && fractional.count < MOST_TRIED && is_fractional(search_values(search)[j]))
            PUSH(fractional, j);
    }
    ConeCuts cuts = fractional.count ? find_cuts(search, &fractional, integer) : (ConeCuts){0};
    if (cuts.count)
        qsort(cuts.at, (size_t)cuts.count, sizeof(ConeCut), deepest_first);
    FOR_EACH (cut, cuts) {
        if (cut - cuts.at < CUTS_A_ROUND)
            search_add_cut(search, &cut->terms, cut->lower, INFINITY, CUT_LOCAL);
        RELEASE(cut->terms);
    }
    RELEASE(cuts);
    RELEASE(fractional);
    release(integer);
}

void add_gomory_cuts(const Mpec *mpec, const Context *context, Plugins *plugins) {
    bool integer = false;
    FOR_EACH (column, mpec->columns)
        integer |= column->integer;
    if (integer && context->options.gomory_cuts)
        PUSH(*plugins, (Plugin){.name = "Gomory cuts", .separate = separate});
}
