#include "kkt/route.h"

#include "base/components.h"
#include "base/release_all.h"
#include <math.h>

/* A column's entries, each 1 or -1, by row. */
typedef struct {
    int count;
    Term at[2];
} Ends;

typedef struct {
    const ConvexProblem *problem;
    Ends *ends;     /* by column */
    double *factor; /* by row: times this, it reads outflow - inflow */
    double unit;
} Reader;

static bool find_ends(Reader *reader) {
    for (int i = 0; i < reader->problem->rows.count; i++) {
        const Terms *terms = &reader->problem->rows.at[i].terms;
        double size = terms_largest(terms);
        reader->factor[i] = 1 / size;
        FOR_EACH (term, *terms) {
            Ends *ends = &reader->ends[term->index];
            if (ends->count == 2 || fabs(term->value) != size)
                return false;
            ends->at[ends->count++] = (Term){i, term->value / size};
        }
    }
    return true;
}

/* Signs the rows so that each column leaves one and enters the other. 2i stands for row i, and 2i + 1 for its negative.
 */
static bool orient(Reader *reader) {
    int rows = reader->problem->rows.count, *parent = components_create(2 * rows);
    for (const Ends *ends = reader->ends; ends < reader->ends + reader->problem->columns.count; ends++)
        for (int sign = 0; ends->count == 2 && sign < 2; sign++)
            components_join(parent, 2 * ends->at[0].index + sign,
                            2 * ends->at[1].index + (sign ^ (ends->at[0].value == ends->at[1].value)));
    bool balanced = true;
    for (int i = 0; i < rows; i++) {
        int plain = components_find(parent, 2 * i), negated = components_find(parent, 2 * i + 1);
        balanced &= plain != negated;
        reader->factor[i] *= plain < negated ? 1 : -1;
    }
    release(parent);
    return balanced;
}

static bool take_supply(Route *route, int node, double supply) {
    int *end = supply > 0 ? &route->source : &route->sink;
    if (supply == 0)
        return true;
    bool first = *end < 0;
    *end = node;
    return first && fabs(fabs(supply) - 1) < 1e-12;
}

static bool read_nodes(const Reader *reader, Route *route) {
    int ground = reader->problem->rows.count;
    for (int i = 0; i < ground; i++) {
        const ConvexRow *row = &reader->problem->rows.at[i];
        bool from_below = isfinite(row->lower), outward = from_below == (reader->factor[i] < 0);
        if (row->lower != row->upper && from_below == (isfinite(row->upper) != 0))
            return false;
        if (!take_supply(route, i, (from_below ? row->lower : row->upper) * reader->factor[i] / reader->unit))
            return false;
        if (row->lower != row->upper)
            PUSH(route->arcs, (RouteArc){outward ? i : ground, outward ? ground : i, -1, 0});
    }
    route->source = route->source < 0 ? ground : route->source;
    route->sink = route->sink < 0 ? ground : route->sink;
    return route->source != route->sink;
}

static bool read_arcs(const Reader *reader, Route *route) {
    int ground = reader->problem->rows.count;
    for (int k = 0; k < reader->problem->columns.count; k++) {
        const ConvexColumn *column = &reader->problem->columns.at[k];
        if (column->lower == 0 && column->upper == 0)
            continue;
        if (column->lower != 0 || column->upper < reader->unit * (1 - 1e-12) || column->cost < 0)
            return false;
        RouteArc arc = {ground, ground, k, reader->unit * column->cost};
        for (const Term *end = reader->ends[k].at; end < reader->ends[k].at + reader->ends[k].count; end++)
            *(end->value * reader->factor[end->index] > 0 ? &arc.from : &arc.to) = end->index;
        PUSH(route->arcs, arc);
    }
    return true;
}

bool route_read(const ConvexProblem *problem, double unit, Route *route) {
    Reader reader = {problem, NEW(Ends, problem->columns.count), NEW(double, problem->rows.count), unit};
    *route = (Route){.nodes = problem->rows.count + 1, .source = -1, .sink = -1};
    bool read = find_ends(&reader) && orient(&reader) && read_nodes(&reader, route) && read_arcs(&reader, route);
    RELEASE_ALL(reader.ends, reader.factor);
    if (!read)
        RELEASE(route->arcs);
    return read;
}
