#include "support/linear_models.h"

#include <math.h>

typedef struct {
    Random *random;
    Model *model;
} Maker;

static int draw(Maker *maker, int lower, int upper) { return random_integer(maker->random, lower, upper); }

static int add_leader(Maker *maker, double upper, bool integer) {
    int column = model_add_column(maker->model, NULL, 0, upper, BLB_LEADER);
    maker->model->columns.at[column].integer = integer;
    return column;
}

static int add_follower(Maker *maker, double lower, double upper, double cost, double leader_cost) {
    int column = model_add_column(maker->model, NULL, lower, upper, BLB_FOLLOWER);
    terms_add(&maker->model->follower.body.terms, column, cost);
    terms_add(&maker->model->leader.body.terms, column, leader_cost);
    return column;
}

static void put(Maker *maker, int row, int column, double value) {
    terms_add(&maker->model->rows.at[row].body.terms, column, value);
}

static int add_row(Maker *maker, blb_level level, double lower, double upper) {
    return model_add_row(maker->model, NULL, lower, upper, level);
}

static void add_random_row(Maker *maker, blb_level level) {
    int shape = draw(maker, 0, 9), side = draw(maker, 0, 9);
    int row = add_row(maker, level, shape == 0 ? side : shape == 1 ? side - 6 : -INFINITY, side);
    for (int j = 0; j < maker->model->columns.count; j++)
        put(maker, row, j, draw(maker, 0, 2) ? draw(maker, -3, 4) : 0);
}

static void make_general(Maker *maker) {
    for (int k = draw(maker, 1, 3); k > 0; k--) {
        int column = add_leader(maker, draw(maker, 1, 6), !draw(maker, 0, 2));
        terms_add(&maker->model->leader.body.terms, column, draw(maker, -4, 4));
    }
    for (int k = draw(maker, 1, 3); k > 0; k--) {
        bool free_column = !draw(maker, 0, 3);
        int column = add_follower(maker, free_column ? -INFINITY : draw(maker, -2, 0),
                                  free_column ? INFINITY : draw(maker, 0, 6), draw(maker, -3, 3), draw(maker, -5, 5));
        if (free_column)
            put(maker, add_row(maker, BLB_LEADER, -20, 20), column, 1);
    }
    for (int k = draw(maker, 1, 4); k > 0; k--)
        add_random_row(maker, BLB_FOLLOWER);
    if (!draw(maker, 0, 2))
        add_random_row(maker, BLB_LEADER);
}

static void make_packing(Maker *maker) {
    int shared = draw(maker, 0, 3) ? 1 : 2, items = 4 * shared;
    bool whole = shared == 1 && draw(maker, 0, 1);
    int budget = add_row(maker, BLB_LEADER, -INFINITY, draw(maker, 2, 2 * items));
    for (int k = 0; k < shared; k++)
        add_row(maker, BLB_FOLLOWER, -INFINITY, draw(maker, 3, 2 * items));
    for (int k = 0; k < items; k++) {
        int profit = draw(maker, 1, 6), size = draw(maker, 1, 2), held = add_leader(maker, 1, whole);
        int packed = add_follower(maker, 0, INFINITY, -profit, profit + draw(maker, -2, 2));
        int link = add_row(maker, BLB_FOLLOWER, -INFINITY, size);
        put(maker, link, held, size);
        put(maker, link, packed, 1);
        put(maker, budget, held, draw(maker, 1, 5));
        for (int row = 1; row <= shared; row++)
            put(maker, budget + row, packed, draw(maker, row - 1 ? 0 : 1, 4));
    }
}

static void make_network(Maker *maker) {
    int nodes = draw(maker, 1, 3), budget = add_row(maker, BLB_LEADER, -INFINITY, draw(maker, 1, 3));
    bool split = nodes == 1 && draw(maker, 0, 1), opposed = draw(maker, 0, 1);
    for (int node = 0; node < nodes; node++)
        add_row(maker, BLB_FOLLOWER, split ? -INFINITY : 0, 0);
    for (int arc = 0; arc < 5; arc++) {
        int tail = draw(maker, 0, nodes), head = (tail + draw(maker, 1, nodes)) % (nodes + 1); /* 0 is the outside */
        int cost = head ? draw(maker, 0, 1) : draw(maker, -4, -1), capacity = draw(maker, 1, 5);
        int flow = add_follower(maker, 0, INFINITY, cost, opposed ? -cost : draw(maker, -3, 3));
        int cut = add_leader(maker, 1, true), link = add_row(maker, BLB_FOLLOWER, -INFINITY, capacity);
        put(maker, link, flow, 1);
        put(maker, link, cut, capacity);
        put(maker, budget, cut, draw(maker, 1, 2));
        if (head)
            put(maker, budget + head, flow, 1);
        if (tail)
            put(maker, budget + tail, flow, -1);
    }
    if (split) {
        int twin = add_row(maker, BLB_FOLLOWER, -INFINITY, 0);
        terms_add_scaled(&maker->model->rows.at[twin].body.terms, &maker->model->rows.at[budget + 1].body.terms, -2);
    }
}

static void make_capacity(Maker *maker) {
    int total = add_row(maker, BLB_LEADER, draw(maker, 0, 3) ? -INFINITY : 2, draw(maker, 3, 8));
    int demand = add_row(maker, BLB_FOLLOWER, draw(maker, 1, 4), INFINITY);
    for (int k = 0; k < 3; k++) {
        int granted = add_leader(maker, draw(maker, 2, 4), !draw(maker, 0, 4));
        int used = add_follower(maker, 0, 3, draw(maker, -1, 3), draw(maker, -4, 2));
        int link = add_row(maker, BLB_FOLLOWER, -INFINITY, draw(maker, 0, 3) ? 0 : 1);
        put(maker, link, used, 1);
        put(maker, link, granted, -1);
        put(maker, total, granted, 1);
        put(maker, demand, used, draw(maker, 1, 2));
        terms_add(&maker->model->leader.body.terms, granted, draw(maker, 0, 1) ? 0 : draw(maker, -1, 1));
    }
}

static void make_blocks(Maker *maker) {
    int first = add_leader(maker, 4, !draw(maker, 0, 2)), second = add_leader(maker, 3, false);
    terms_add(&maker->model->leader.body.terms, first, draw(maker, -2, 2));
    for (int block = 0; block < 2; block++) {
        int limit = draw(maker, 2, 5), bought = add_follower(maker, 0, limit, draw(maker, 0, 3), draw(maker, -3, 3));
        int sold = add_follower(maker, 0, limit, draw(maker, -4, 0), draw(maker, -3, 3));
        int stock = add_row(maker, BLB_FOLLOWER, draw(maker, 0, 2) ? -INFINITY : 0, 0);
        int demand = add_row(maker, BLB_FOLLOWER, -INFINITY, draw(maker, 0, 2));
        put(maker, stock, sold, draw(maker, 1, 2));
        put(maker, stock, bought, -1);
        put(maker, demand, sold, 1);
        put(maker, demand, first, -1);
        put(maker, demand, second, draw(maker, -1, 1));
        if (block)
            put(maker, add_row(maker, BLB_FOLLOWER, -INFINITY, 2 * limit - draw(maker, 0, 1)), bought, 2);
    }
}

Model *linear_model(Random *random, LinearKind kind) {
    static void (*const makers[])(Maker *) = {make_general, make_packing, make_network, make_capacity, make_blocks};
    Maker maker = {random, model_create()};
    makers[kind](&maker);
    model_merge(maker.model);
    return maker.model;
}

Model *with_senses_flipped(const Model *model) {
    Model *copy = model_copy(model);
    Objective *objectives[] = {&copy->leader, &copy->follower};
    for (int k = 0; k < 2; k++) {
        objectives[k]->sense = objectives[k]->sense == BLB_MINIMISE ? BLB_MAXIMISE : BLB_MINIMISE;
        objectives[k]->constant *= -1;
        terms_scale(&objectives[k]->body.terms, -1);
    }
    FOR_EACH (row, copy->rows) {
        double lower = row->lower;
        row->lower = -row->upper;
        row->upper = -lower;
        terms_scale(&row->body.terms, -1);
    }
    return copy;
}
