/* Network design against shortest paths, held to the enumeration of designs and paths. */
#include "base/random.h"
#include "support/solves.h"

enum { NODES = 6, MOST_ROADS = 9, TRIPS = 3 };

typedef struct {
    int ends[2];
    double length, risk;
} Road;

typedef struct {
    ARRAY(Road) roads;
    int origin[TRIPS], destination[TRIPS];
} Map;

/* Roads go both ways. Many lengths tie, and some are zero. */
static Map random_map(Random *random) {
    Map map = {0};
    double unit = pow(10, random_integer(random, -4, 4));
    for (int k = 0; k < MOST_ROADS; k++) {
        int from = k % NODES, to = (from + (k < NODES ? 1 : random_integer(random, 2, NODES - 2))) % NODES;
        PUSH(map.roads, (Road){{from, to}, unit * random_integer(random, k > 1, 4), random_integer(random, 1, 9)});
    }
    for (int trip = 0; trip < TRIPS; trip++) {
        map.origin[trip] = random_integer(random, 0, NODES - 1);
        map.destination[trip] = (map.origin[trip] + random_integer(random, 1, NODES - 1)) % NODES;
    }
    return map;
}

static void add_trip(Model *model, const Map *map, int trip, bool bans, Random *random) {
    int first = model->rows.count;
    double scale[NODES];
    for (int v = 0; v < NODES; v++) {
        scale[v] = ldexp(random_integer(random, 0, 1) ? 1 : -1, random_integer(random, -5, 5));
        double side = scale[v] * ((v == map->origin[trip]) - (v == map->destination[trip]));
        model_add_row(model, NULL, side, side, BLB_FOLLOWER);
    }
    for (int k = 0; k < 2 * map->roads.count; k++) {
        const Road *road = &map->roads.at[k / 2];
        int flow = model_add_column(model, NULL, 0, 1, BLB_FOLLOWER), from = road->ends[k % 2],
            to = road->ends[!(k % 2)];
        int allowed = model_add_row(model, NULL, -INFINITY, bans, BLB_FOLLOWER);
        model->columns.at[flow].integer = true;
        terms_add(&model->rows.at[first + from].body.terms, flow, scale[from]);
        terms_add(&model->rows.at[first + to].body.terms, flow, -scale[to]);
        terms_add(&model->rows.at[allowed].body.terms, flow, 1);
        terms_add(&model->rows.at[allowed].body.terms, k / 2, bans ? 1 : -1);
        terms_add(&model->follower.body.terms, flow, road->length);
        terms_add(&model->leader.body.terms, flow, road->risk * (1 + trip));
    }
}

/* Keeps the shortest path in *best, and of equally short ones the safest. */
static void walk(const Map *map, unsigned open, int node, int goal, unsigned seen, Road so_far, Road *best) {
    double tie = 1e-9 * so_far.length;
    if (node == goal &&
        (so_far.length < best->length - tie || (so_far.length <= best->length + tie && so_far.risk < best->risk)))
        *best = so_far;
    for (int k = 0; k < 2 * map->roads.count && node != goal; k++) {
        const Road *road = &map->roads.at[k / 2];
        int to = road->ends[!(k % 2)];
        if (open >> k / 2 & 1 && road->ends[k % 2] == node && !(seen >> to & 1))
            walk(map, open, to, goal, seen | 1U << to,
                 (Road){.length = so_far.length + road->length, .risk = so_far.risk + road->risk}, best);
    }
}

static double least_risk(const Map *map) {
    double least = INFINITY;
    for (unsigned open = 0; open < 1U << map->roads.count; open++) {
        double risk = 0;
        for (int trip = 0; trip < TRIPS; trip++) {
            Road best = {.length = INFINITY, .risk = INFINITY};
            walk(map, open, map->origin[trip], map->destination[trip], 1U << map->origin[trip], (Road){0}, &best);
            risk += best.risk * (1 + trip);
        }
        least = fmin(least, risk);
    }
    return least;
}

static long nodes[2]; /* without the cuts, and with them */

static void check_design(int seed) {
    Random random = {(uint64_t)seed};
    Map map = random_map(&random);
    Model *model = model_create();
    for (int k = 0; k < map.roads.count; k++) {
        model_add_column(model, NULL, 0, 1, BLB_LEADER);
        model->columns.at[k].integer = true;
    }
    for (int trip = 0; trip < TRIPS; trip++)
        add_trip(model, &map, trip, seed % 2, &random);
    model_merge(model);
    Context context = context_in_mode("auto");
    context.options.heuristics = context.options.enumerate_leader = false;
    context.options.presolve = seed % 3;
    double expected = least_risk(&map);
    for (int on = 0; on < 2; on++) {
        context.options.shortest_paths = on;
        Result result = solve_in(model, &context);
        expect_proven(model, &result, expected, "shortcuts", seed);
        nodes[on] += result.nodes;
    }
}

static void designs_match_enumeration_in_fewer_nodes(void **state) {
    (void)state;
    for_each_seed(100, check_design);
    assert_true(nodes[1] < nodes[0]);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(designs_match_enumeration_in_fewer_nodes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
