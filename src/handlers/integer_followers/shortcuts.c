#include "handlers/integer_followers/shortcuts.h"

#include "base/least_first.h"
#include "handlers/integer_followers/interdiction.h"
#include "kkt/route.h"
#include <math.h>

enum { MOST_PATHS = 4 };
static const double LEAST_VIOLATION = 0.02, LEAST_SAVING = 1e-6;

/* A way from the start of the stretch. Its pressure is the cut's right-hand side at the LP point. */
typedef struct {
    int node, arc, parent, arcs;
    double cost, pressure;
} Way;

/* A node on the path that is being examined. */
typedef struct {
    int arc;     /* that leaves it */
    double cost; /* of the path up to here */
    double held; /* the cut's left-hand side, for the stretch from the present start to here */
} Stop;

struct Shortcuts {
    const IntegerBlock *block;
    Route route;
    Ints *leaving;                     /* by node: arcs */
    double *flow, *unspent, *pressure; /* by arc */
    int *stop_of;                      /* by node: its place on the path, or -1 */
    double *least_pressure;            /* by node */
    ARRAY(Stop) stops;
    ARRAY(Way) ways;
    Terms open;
};

Shortcuts *shortcuts_create(const IntegerBlock *block) {
    Route route;
    if (!block->interdiction || !route_read(&block->interdiction->core, 1, &route))
        return NULL;
    Shortcuts *own = NEW(Shortcuts, 1);
    *own = (Shortcuts){block,
                       route,
                       .leaving = NEW(Ints, route.nodes),
                       .flow = NEW(double, route.arcs.count),
                       .unspent = NEW(double, route.arcs.count),
                       .pressure = NEW(double, route.arcs.count),
                       .stop_of = NEW(int, route.nodes),
                       .least_pressure = NEW(double, route.nodes)};
    for (int k = 0; k < route.arcs.count; k++)
        PUSH(own->leaving[route.arcs.at[k].from], k);
    return own;
}

/* Follows the greatest flow that no earlier path has taken. Returns how much this one takes. */
static double trace_path(Shortcuts *own) {
    for (int v = 0; v < own->route.nodes; v++)
        own->stop_of[v] = -1;
    own->stops.count = 0;
    double cost = 0, taken = 1;
    for (int node = own->route.source;;) {
        own->stop_of[node] = own->stops.count;
        int best = -1;
        FOR_EACH (arc, own->leaving[node])
            if (own->unspent[*arc] > (best < 0 ? 1e-6 : own->unspent[best]) &&
                own->stop_of[own->route.arcs.at[*arc].to] < 0)
                best = *arc;
        PUSH(own->stops, (Stop){best, cost, 0});
        if (best < 0 || node == own->route.sink)
            break;
        taken = fmin(taken, own->unspent[best]);
        cost += own->route.arcs.at[best].cost;
        node = own->route.arcs.at[best].to;
    }
    for (int k = 0; k + 1 < own->stops.count; k++)
        own->unspent[own->stops.at[k].arc] -= taken;
    return own->stops.count > 1 ? taken : 0;
}

/* A slack has no column to measure it by, so no stretch passes a node that one leaves. */
static void measure_stretches(Shortcuts *own, int start) {
    const RouteArc *first = &own->route.arcs.at[own->stops.at[start].arc];
    bool at_most_one = first->cost > 0 || own->block->interdiction->core.columns.at[first->column].upper <= 1;
    double held = at_most_one ? own->flow[own->stops.at[start].arc] : -INFINITY;
    for (Stop *stop = own->stops.at + start + 1; stop < own->stops.at + own->stops.count; stop++) {
        stop->held = held;
        FOR_EACH (arc, own->leaving[own->route.arcs.at[stop[-1].arc].to])
            held -= *arc == stop->arc ? 0 : own->route.arcs.at[*arc].column < 0 ? INFINITY : own->flow[*arc];
    }
}

static void open_way(Shortcuts *own, Way way) {
    least_first_push(&own->open, own->ways.count, way.cost);
    PUSH(own->ways, way);
}

/* The way that gives the deepest cut, or -1. By rising cost, each must have less pressure than those before it. */
static int best_shortcut(Shortcuts *own, int start, double *best_depth) {
    const Stop *stops = own->stops.at;
    double total = stops[own->stops.count - 1].cost, reach = 0;
    for (int k = start + 1; k < own->stops.count && stops[k].held > LEAST_VIOLATION; k++)
        reach = stops[k].cost - stops[start].cost;
    for (int v = 0; v < own->route.nodes; v++)
        own->least_pressure[v] = stops[start + 1].held;
    int best = -1;
    own->ways.count = 0;
    open_way(own, (Way){own->route.arcs.at[stops[start].arc].from, -1, -1, 0, 0, 0});
    while (own->open.count) {
        int index = least_first_pop(&own->open).index;
        Way way = own->ways.at[index];
        if (way.pressure > own->least_pressure[way.node] - LEAST_VIOLATION)
            continue;
        own->least_pressure[way.node] = way.pressure;
        int end = own->stop_of[way.node];
        if (end > start && way.cost < stops[end].cost - stops[start].cost - LEAST_SAVING * total) {
            double violation = stops[end].held - way.pressure, depth = violation / sqrt(way.arcs + end - start);
            if (violation > LEAST_VIOLATION && depth > *best_depth) {
                *best_depth = depth;
                best = index;
            }
        }
        FOR_EACH (k, own->leaving[way.node]) {
            const RouteArc *arc = &own->route.arcs.at[*k];
            Way next = {arc->to, *k, index, way.arcs + 1, way.cost + arc->cost, way.pressure + own->pressure[*k]};
            if (next.cost < reach && next.pressure < own->least_pressure[arc->to])
                open_way(own, next);
        }
    }
    return best;
}

/* Returns the cut's upper side. */
static double write_cut(const Shortcuts *own, int start, int way, Terms *cut) {
    const RouteArc *arcs = own->route.arcs.at;
    const int *columns = own->block->columns.at;
    double side = 0;
    cut->count = 0;
    terms_add(cut, columns[arcs[own->stops.at[start].arc].column], 1);
    for (int k = start + 1; k < own->stop_of[own->ways.at[way].node]; k++)
        FOR_EACH (arc, own->leaving[arcs[own->stops.at[k].arc].from])
            if (*arc != own->stops.at[k].arc)
                terms_add(cut, columns[arcs[*arc].column], -1);
    for (; own->ways.at[way].arc >= 0; way = own->ways.at[way].parent) {
        int position = arcs[own->ways.at[way].arc].column;
        if (position >= 0)
            FOR_EACH (closing, own->block->interdiction->items[position].switches) {
                terms_add(cut, closing->column, closing->state ? -1 : 1);
                side += !closing->state;
            }
    }
    terms_merge(cut);
    return side;
}

static bool cut_path(Shortcuts *own, Search *search) {
    Terms cut = {0};
    double depth = 0, side = 0;
    for (int start = 0; start + 1 < own->stops.count; start++) {
        measure_stretches(own, start);
        int way = best_shortcut(own, start, &depth);
        search_add_work(search, 100.0 * own->ways.count + own->route.nodes);
        if (way >= 0)
            side = write_cut(own, start, way, &cut);
    }
    bool added = depth > 0 && search_add_cut(search, &cut, -INFINITY, side, CUT_GLOBAL);
    RELEASE(cut);
    return added;
}

bool shortcuts_separate(Shortcuts *own, Search *search) {
    const double *values = search_values(search);
    for (int k = 0; k < own->route.arcs.count; k++) {
        int position = own->route.arcs.at[k].column;
        own->flow[k] = own->unspent[k] = position < 0 ? 0 : values[own->block->columns.at[position]];
        own->pressure[k] =
            position < 0 ? 0 : fmax(item_pressure(&own->block->interdiction->items[position], values), 0);
    }
    bool cut = false;
    for (int k = 0; k < MOST_PATHS && trace_path(own) > LEAST_VIOLATION; k++)
        cut |= cut_path(own, search);
    return cut;
}
