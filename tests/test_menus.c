/* Menus of responses, against the paths of small networks and against the search over pairs. */
#include "handlers/choices/menus.h"
#include "handlers/choices/responses_list.h"
#include "support/priced_models.h"
#include "support/solves.h"

enum { NODES = 6, MOST_TOLLS = 6 };

typedef struct {
    int from, to, toll; /* the toll's number, or -1 */
    double cost;
} Arc;

typedef struct {
    ARRAY(Arc) arcs;
    int tolls;
    Model *model;
    Ints tolled; /* columns */
} Network;

/* One unit goes from the first node to the last, with cycles on the way and many ties. */
static Network random_network(Random *random) {
    Network network = {.model = model_create()};
    Model *model = network.model;
    /* The rows have any scale and sign, and the sink's may be an inequality. */
    double scale[NODES];
    for (int v = 0; v < NODES; v++) {
        scale[v] = ldexp(random_integer(random, 0, 1) ? 1 : -1, random_integer(random, -9, 9));
        double side = scale[v] * ((v == 0) - (v == NODES - 1));
        bool loose = v == NODES - 1 && random_integer(random, 0, 1);
        model_add_row(model, NULL, loose && side < 0 ? -INFINITY : side, loose && side > 0 ? INFINITY : side,
                      BLB_FOLLOWER);
    }
    PUSH(network.arcs, (Arc){0, NODES - 1, -1, 14});
    for (int k = 0; k < NODES * NODES; k++)
        if (k / NODES != k % NODES && random_integer(random, 0, 2) == 0) {
            bool tolled = network.tolls < MOST_TOLLS && random_integer(random, 0, 1);
            PUSH(network.arcs,
                 (Arc){k / NODES, k % NODES, tolled ? network.tolls++ : -1, random_integer(random, 1, tolled ? 2 : 7)});
        }
    FOR_EACH (arc, network.arcs) {
        int flow = model_add_column(model, NULL, 0, INFINITY, BLB_FOLLOWER);
        terms_add(&model->rows.at[arc->from].body.terms, flow, scale[arc->from]);
        terms_add(&model->rows.at[arc->to].body.terms, flow, -scale[arc->to]);
        terms_add(&model->follower.body.terms, flow, arc->cost);
        if (arc->toll >= 0)
            PUSH(network.tolled, flow);
    }
    model_merge(model);
    return network;
}

/* By set of tolls: the least cost of a simple path that pays exactly those. */
static void walk(const Network *network, int node, unsigned seen, unsigned tolls, double cost, double *least) {
    if (node == NODES - 1)
        least[tolls] = fmin(least[tolls], cost);
    FOR_EACH (arc, network->arcs)
        if (node < NODES - 1 && arc->from == node && !(seen >> arc->to & 1))
            walk(network, arc->to, seen | 1U << arc->to, tolls | (arc->toll < 0 ? 0 : 1U << arc->toll),
                 cost + arc->cost, least);
}

static void check_list(int seed) {
    Random random = {(uint64_t)seed};
    Network network = random_network(&random);
    double least[1 << MOST_TOLLS], work = INFINITY;
    for (int set = 0; set < 1 << MOST_TOLLS; set++)
        least[set] = INFINITY;
    walk(&network, 0, 1, 0, 0, least);
    Context context = context_default();
    const Kkt *kkt = kkt_build(network.model);
    if (kkt->blocks.count != 1)
        return;
    context.options.shortest_paths = seed % 2;
    ResponseList list = list_responses(kkt, 0, &network.tolled, 1, &context, &work);
    assert_true(list.complete);
    double listed[1 << MOST_TOLLS] = {0};
    FOR_EACH (response, list.at) {
        unsigned set = 0;
        FOR_EACH (choice, response->choices)
            set |= 1U << *choice;
        listed[set] = response->cost / kkt->block[0].weight;
    }
    for (unsigned set = 0; set < 1U << MOST_TOLLS; set++) {
        double by_part = INFINITY;
        for (unsigned part = 0; part < set; part++)
            by_part = (part & set) == part ? fmin(by_part, least[part]) : by_part;
        if (least[set] < by_part)
            assert_near(listed[set], least[set], 1e-12);
        else if (listed[set] > 0) /* a tie may be listed */
            assert_near(listed[set], by_part, 1e-12);
    }
}

static void exactly_the_undominated_paths_are_listed(void **state) {
    (void)state;
    for_each_seed(800, check_list);
}

static int with_menus;

static void check_optimum(int seed) {
    Random random = {(uint64_t)seed};
    Model *model = toll_model(&random);
    FOR_EACH (column, model->columns)
        if (!column->follower && seed % 3 == 0)
            column->upper *= 100;
    Context context = context_in_mode("auto");
    context.options.linking_search = false;
    context.options.heuristics = seed % 2;
    Result listed = solve_in(model, &context);
    with_menus += blocks_to_menus(model, &context, &(Handlers){0}) != NULL;
    context.options.integral_vertices = false;
    Result paired = solve_in(model, &context);
    expect_proven(model, &listed, minimised_value(model, &paired), "menus", seed);
}

static void the_optimum_is_that_of_the_pairs(void **state) {
    (void)state;
    for_each_seed(150, check_optimum);
    assert_true(with_menus >= seed_count(150) / 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(exactly_the_undominated_paths_are_listed),
                                       TEST(the_optimum_is_that_of_the_pairs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
