#include "bnb/cuts/cone_cut.h"

#include <stdlib.h>
#include <string.h>

static const double LEAST_SHARE = 1e-5, LEAST_DEPTH = 1e-4, SAFETY = 1e-9;

SimplexCone cone_open(Search *search) {
    int count = search_edge_count(search), columns = search_mpec(search)->columns.count;
    SimplexCone cone = {search, count, NEW(Edge, count), NEW(int, columns), NEW(double *, columns), {0}};
    for (int e = 0; e < count; e++) {
        cone.edges[e] = search_edge(search, e);
        if (cone.edges[e].column >= 0)
            cone.own_edge[cone.edges[e].column] = 1 + e;
    }
    return cone;
}

static int deepest_first(const void *first, const void *second) {
    const ConeCut *a = first, *b = second;
    return (a->depth < b->depth) - (a->depth > b->depth);
}

double cone_keep_within(SimplexCone *cone, double entries) {
    if (cone->cuts.count)
        qsort(cone->cuts.at, (size_t)cone->cuts.count, sizeof(ConeCut), deepest_first);
    int kept = 0;
    double sum = 0;
    while (kept < cone->cuts.count && sum < entries)
        sum += cone->cuts.at[kept++].terms.count;
    while (cone->cuts.count > kept)
        release(cone->cuts.at[--cone->cuts.count].terms.at);
    return sum;
}

void cone_close(SimplexCone *cone, int most_cuts) {
    if (!cone->search)
        return;
    cone_keep_within(cone, INFINITY); /* sorts */
    FOR_EACH (cut, cone->cuts) {
        if (most_cuts-- > 0)
            search_add_cut(cone->search, &cut->terms, cut->lower, INFINITY, CUT_LOCAL);
        RELEASE(cut->terms);
    }
    RELEASE(cone->cuts);
    for (int j = 0; j < search_mpec(cone->search)->columns.count; j++)
        release(cone->rates[j]);
    release((void *)cone->rates);
    release(cone->own_edge);
    release(cone->edges);
    *cone = (SimplexCone){0};
}

static const double *column_rates(SimplexCone *cone, int column) {
    if (!cone->rates[column]) {
        double *rates = NEW(double, cone->count);
        if (search_edge_rates(cone->search, column, 1, rates))
            cone->rates[column] = rates;
        else
            release(rates);
    }
    return cone->rates[column];
}

bool cone_rates(SimplexCone *cone, const Terms *terms, double *rates) {
    memset(rates, 0, (size_t)cone->count * sizeof(double));
    FOR_EACH (term, *terms) {
        int edge = cone->own_edge[term->index] - 1;
        if (edge >= 0) {
            rates[edge] += term->value * cone->edges[edge].sign;
            continue;
        }
        const double *own = column_rates(cone, term->index);
        if (!own)
            return false;
        for (int e = 0; e < cone->count; e++)
            rates[e] += term->value * own[e];
    }
    return true;
}

/* Returns the size of the largest numbers that went into the side. */
static double expand(const SimplexCone *cone, const double *weights, double *dense, double *lower) {
    double size = *lower = 1;
    for (int e = 0; e < cone->count; e++) {
        const Edge *edge = &cone->edges[e];
        if (edge->fixed || edge->free || weights[e] == 0)
            continue;
        FOR_EACH (term, edge->distance)
            dense[term->index] += weights[e] * edge->sign * term->value;
        *lower -= weights[e] * edge->offset;
        size += fabs(weights[e] * edge->offset);
    }
    return size;
}

static bool make_cut(const SimplexCone *cone, const double *weights, ConeCut *cut) {
    const double *lower = search_lower(cone->search), *upper = search_upper(cone->search);
    const double *values = search_values(cone->search);
    int count = search_mpec(cone->search)->columns.count;
    double *dense = NEW(double, count), size = expand(cone, weights, dense, &cut->lower), largest = 0, squares = 0;
    for (int j = 0; j < count; j++)
        if (lower[j] < upper[j])
            largest = fmax(largest, fabs(dense[j]));
    for (int j = 0; j < count; j++) {
        if (dense[j] == 0)
            continue;
        if (fabs(dense[j]) < LEAST_SHARE * largest || lower[j] == upper[j]) {
            cut->lower -= dense[j] * (dense[j] > 0 ? upper[j] : lower[j]);
        } else {
            terms_add(&cut->terms, j, dense[j] / largest);
            squares += dense[j] * dense[j];
        }
        size += fabs(dense[j] * values[j]);
    }
    release(dense);
    if (!cut->terms.count)
        return false;
    cut->lower = (cut->lower - SAFETY * size) / largest;
    cut->depth = (cut->lower - terms_dot(&cut->terms, values)) * largest / sqrt(squares);
    return cut->depth > LEAST_DEPTH && isfinite(cut->depth);
}

bool cone_cut(SimplexCone *cone, const double *weights) {
    ConeCut cut = {0};
    bool made = make_cut(cone, weights, &cut);
    if (made)
        PUSH(cone->cuts, cut);
    else
        RELEASE(cut.terms);
    return made;
}
