#include "handlers/choices/paths.h"

#include "base/least_first.h"
#include "base/lookup.h"
#include "base/release_all.h"
#include <stdint.h>

typedef struct {
    int node, parent; /* the label that it extends, or -1 */
    int choice, paid; /* of its last arc; and how many prices it pays */
    double cost;
    double detour; /* the least cost of leaving it anywhere, by free arcs alone */
} Label;

/* The labels that were taken up at one node. A set of choices is a row of bits, and its digest the `or` of the words.
 */
typedef struct {
    ARRAY(uint64_t) digests, sets;
    Doubles costs;
} Settled;

typedef struct {
    const Route *route;
    int *choice_of;           /* by arc, or -1 */
    Ints *leaving, *entering; /* by node: arcs */
    double *least, *free;     /* by node: the cost to the sink, over all arcs and over those without a price */
    Settled *settled;         /* by node */
    ARRAY(Label) labels;
    Terms open;
    int words;
    uint64_t *set, digest; /* of the label at hand */
    double work;
} Labelling;

static double *costs_to_sink(Labelling *own, bool priced) {
    double *cost = NEW(double, own->route->nodes);
    for (int v = 0; v < own->route->nodes; v++)
        cost[v] = INFINITY;
    least_first_push(&own->open, own->route->sink, 0);
    while (own->open.count) {
        Term next = least_first_pop(&own->open);
        if (cost[next.index] < INFINITY)
            continue;
        cost[next.index] = next.value;
        FOR_EACH (k, own->entering[next.index]) {
            const RouteArc *arc = &own->route->arcs.at[*k];
            if (priced || own->choice_of[*k] < 0)
                least_first_push(&own->open, arc->from, next.value + arc->cost);
        }
    }
    return cost;
}

static void collect_choices(Labelling *own, int label) {
    own->digest = 0;
    for (int w = 0; w < own->words; w++)
        own->set[w] = 0;
    for (; label >= 0; label = own->labels.at[label].parent) {
        int choice = own->labels.at[label].choice;
        if (choice >= 0) {
            own->set[choice / 64] |= UINT64_C(1) << choice % 64;
            own->digest |= UINT64_C(1) << choice % 64;
        }
    }
}

static bool is_dominated(Labelling *own, int node, double cost) {
    const Settled *settled = &own->settled[node];
    for (int k = 0; k < settled->costs.count; k++) {
        if (settled->digests.at[k] & ~own->digest)
            continue;
        uint64_t beyond = 0;
        for (int w = 0; w < own->words; w++)
            beyond |= settled->sets.at[(size_t)k * own->words + w] & ~own->set[w];
        if (!beyond && settled->costs.at[k] <= cost) {
            own->work += k;
            return true;
        }
    }
    own->work += settled->costs.count;
    return false;
}

static void settle(Labelling *own, const Label *label) {
    Settled *settled = &own->settled[label->node];
    PUSH(settled->digests, own->digest);
    PUSH(settled->costs, label->cost);
    for (int w = 0; w < own->words; w++)
        PUSH(settled->sets, own->set[w]);
}

/* Of equally cheap labels, the one that pays fewer prices comes first. */
static void open_label(Labelling *own, Label label) {
    double total = label.cost + own->least[label.node];
    if (isinf(total) || total > label.detour * (1 + 1e-12))
        return;
    label.detour = fmin(label.detour, label.cost + own->free[label.node]);
    least_first_push(&own->open, own->labels.count, total * (1 + 1e-15 * label.paid));
    PUSH(own->labels, label);
    own->work += 150;
}

static Response response_of(const Labelling *own, double cost) {
    Response response = {.cost = cost};
    for (int choice = 0; choice < 64 * own->words; choice++)
        if (own->set[choice / 64] >> choice % 64 & 1)
            PUSH(response.choices, choice);
    return response;
}

static void take_up_next(Labelling *own, ResponseList *list) {
    int index = least_first_pop(&own->open).index, sink = own->route->sink;
    Label label = own->labels.at[index];
    collect_choices(own, index);
    if (is_dominated(own, label.node, label.cost) || is_dominated(own, sink, label.cost + own->least[label.node]))
        return;
    settle(own, &label);
    if (label.node == sink) {
        PUSH(list->at, response_of(own, label.cost));
        return;
    }
    FOR_EACH (k, own->leaving[label.node]) {
        const RouteArc *arc = &own->route->arcs.at[*k];
        open_label(own, (Label){arc->to, index, own->choice_of[*k], label.paid + (own->choice_of[*k] >= 0),
                                label.cost + arc->cost, label.detour});
    }
}

static void release_labelling(Labelling *own) {
    for (int v = 0; v < own->route->nodes; v++)
        RELEASE_ALL(own->leaving[v].at, own->entering[v].at, own->settled[v].digests.at, own->settled[v].sets.at,
                    own->settled[v].costs.at);
    RELEASE_ALL(own->choice_of, own->leaving, own->entering, own->least, own->free, own->settled, own->labels.at,
                own->open.at, own->set);
}

ResponseList list_paths(const Route *route, const Ints *choices, const Context *context, double *work) {
    Labelling own = {route,
                     NEW(int, route->arcs.count),
                     NEW(Ints, route->nodes),
                     NEW(Ints, route->nodes),
                     .settled = NEW(Settled, route->nodes),
                     .words = choices->count / 64 + 1,
                     .work = 300.0 * route->arcs.count};
    own.set = NEW(uint64_t, own.words);
    for (int k = 0; k < route->arcs.count; k++) {
        own.choice_of[k] = ints_position(choices, route->arcs.at[k].column);
        PUSH(own.leaving[route->arcs.at[k].from], k);
        PUSH(own.entering[route->arcs.at[k].to], k);
    }
    own.least = costs_to_sink(&own, true);
    own.free = costs_to_sink(&own, false);
    ResponseList list = {.cheapest = own.least[route->source], .free_cost = own.free[route->source]};
    open_label(&own, (Label){route->source, -1, -1, 0, 0, INFINITY});
    for (long step = 0; own.open.count && list.at.count < MOST_RESPONSES && own.work < *work; step++) {
        if (step % 256 == 0 && context_should_stop(context))
            break;
        take_up_next(&own, &list);
    }
    list.complete = !own.open.count;
    *work -= own.work;
    release_labelling(&own);
    return list;
}
