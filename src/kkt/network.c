#include "kkt/network.h"

#include <math.h>

/* The nodes are the shared multipliers, and the ground for what is missing. With potential = multiplier / scale, an
 * arc's shared sum is weight * (the potential of its head - that of its tail). */
typedef struct {
    const Balances *balances;
    double *number; /* by multiplier: its node, plus 1 */
    Ints multipliers;
    Ints *arcs_at;
    double *scale;
} Network;

static int node_of(const Network *network, Term term) { return (int)network->number[term.index] - 1; }

static bool number_nodes(Network *network, const Kkt *kkt) {
    FOR_EACH (balance, *network->balances) {
        if (balance->shared.count > 2)
            return false;
        FOR_EACH (term, balance->shared) {
            if (term->index < kkt->model->columns.count)
                return false;
            if (node_of(network, *term) < 0) {
                PUSH(network->multipliers, term->index);
                network->number[term->index] = network->multipliers.count;
            }
        }
    }
    return network->multipliers.count > 0;
}

/* Gives scales to all nodes that arcs join to the root. False if two paths disagree. */
static bool spread_scales(Network *network, int root, Ints *queue) {
    network->scale[root] = 1;
    queue->count = 0;
    PUSH(*queue, root);
    for (int next = 0; next < queue->count; next++) {
        int node = queue->at[next];
        FOR_EACH (arc, network->arcs_at[node]) {
            const Term *ends = network->balances->at[*arc].shared.at;
            int own = node_of(network, ends[0]) != node, other = node_of(network, ends[!own]);
            double scale = -ends[own].value * network->scale[node] / ends[!own].value;
            if (network->scale[other] == 0) {
                network->scale[other] = scale;
                PUSH(*queue, other);
            } else if (!(fabs(network->scale[other] - scale) <= 1e-13 * fabs(scale))) {
                return false;
            }
        }
    }
    return true;
}

static bool find_scales(Network *network) {
    int count = network->multipliers.count;
    network->arcs_at = NEW(Ints, count);
    for (int arc = 0; arc < network->balances->count; arc++)
        if (network->balances->at[arc].shared.count == 2)
            FOR_EACH (term, network->balances->at[arc].shared)
                PUSH(network->arcs_at[node_of(network, *term)], arc);
    Ints queue = {0};
    bool consistent = true;
    for (int node = 0; node < count && consistent; node++)
        if (network->scale[node] == 0)
            consistent = spread_scales(network, node, &queue);
    for (int node = 0; node < count; node++)
        RELEASE(network->arcs_at[node]);
    release(network->arcs_at);
    RELEASE(queue);
    return consistent;
}

/* Positive if the arc's first end is its head. */
static double signed_weight(const Network *network, const Balance *arc) {
    return arc->shared.at[0].value * network->scale[node_of(network, arc->shared.at[0])];
}

/* Each step counts at the node that it leaves, but a step to the ground counts at the ground, which is entered once. */
static double greatest_gain(const Network *network) {
    int ground = network->multipliers.count;
    double *leaving = NEW(double, ground + 1), entering_ground = 0, total = 0;
    FOR_EACH (arc, *network->balances) {
        if (!arc->shared.count)
            continue;
        double towards_first = arc->side / signed_weight(network, arc);
        int first = node_of(network, arc->shared.at[0]);
        int second = arc->shared.count == 2 ? node_of(network, arc->shared.at[1]) : ground;
        double *from_first = second == ground ? &entering_ground : &leaving[first];
        leaving[second] = fmax(leaving[second], towards_first);
        *from_first = fmax(*from_first, -towards_first);
    }
    for (int node = 0; node <= ground; node++)
        total += leaving[node];
    release(leaving);
    return total + entering_ground;
}

void network_bounds(const Kkt *kkt, const Balances *balances, double *scratch, Literals *bounds) {
    Network network = {.balances = balances, .number = scratch};
    if (number_nodes(&network, kkt)) {
        network.scale = NEW(double, network.multipliers.count);
        if (find_scales(&network)) {
            double gain = greatest_gain(&network);
            FOR_EACH (arc, *balances) {
                double reach = arc->shared.count ? gain * fabs(signed_weight(&network, arc)) : INFINITY;
                balance_bounds(arc, (Interval){arc->side - reach, arc->side + reach}, bounds);
            }
            for (int node = 0; node < network.multipliers.count; node++)
                add_bounds(bounds, network.multipliers.at[node],
                           (Interval){-gain * fabs(network.scale[node]), gain * fabs(network.scale[node])});
        }
    }
    FOR_EACH (multiplier, network.multipliers)
        scratch[*multiplier] = 0;
    release(network.scale);
    RELEASE(network.multipliers);
}
