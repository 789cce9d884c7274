#include "support/priced_models.h"

#include "follower/follower.h"
#include "model/blocks.h"

static double draw(Random *random, int lower, int upper) { return random_integer(random, lower, upper); }
static bool one_in(Random *random, int count) { return random_integer(random, 1, count) == 1; }

static void add_term(Model *model, int row, int column, double value) {
    terms_add(&model->rows.at[row].body.terms, column, value);
}

static void add_product(Expression *body, int first, int second, double value) {
    PUSH(body->products, (Product){first, second, value});
}

static void maximise_follower(Model *model) {
    model->follower.sense = BLB_MAXIMISE;
    terms_scale(&model->follower.body.terms, -1);
    FOR_EACH (product, model->follower.body.products)
        product->value = -product->value;
}

enum { MOST_NODES = 5, MOST_ARCS = 12 };

typedef struct {
    int tail, head, toll; /* the toll's column, or -1 */
    double length;
} Arc;

static int add_flow(Model *model, Arc arc, double volume) {
    int flow = model_add_column(model, NULL, 0, INFINITY, BLB_FOLLOWER);
    terms_add(&model->follower.body.terms, flow, arc.length);
    if (arc.toll >= 0) {
        add_product(&model->follower.body, arc.toll, flow, 1);
        add_product(&model->leader.body, arc.toll, flow, volume);
    }
    return flow;
}

/* Some drivers come in pairs, meet a capacity, or cost the leader something. */
static void add_driver(Model *model, Random *random, const Arc *arcs, int arc_count, int nodes) {
    int start = random_integer(random, 0, nodes - 1), end = (start + random_integer(random, 1, nodes - 1)) % nodes;
    int first_row = model->rows.count;
    double demand = one_in(random, 4) ? 2 : 1, volume = draw(random, 1, 4);
    for (int node = 0; node < nodes; node++)
        model_add_row(model, NULL, demand * ((node == end) - (node == start)),
                      demand * ((node == end) - (node == start)), BLB_FOLLOWER);
    for (int k = 0; k < arc_count; k++) {
        int flow = add_flow(model, arcs[k], volume);
        add_term(model, first_row + arcs[k].head, flow, 1);
        add_term(model, first_row + arcs[k].tail, flow, -1);
        if (k >= nodes && one_in(random, 15))
            model->columns.at[flow].upper = 1;
        if (one_in(random, 8))
            terms_add(&model->leader.body.terms, flow, -draw(random, 1, 3));
    }
}

static void add_customer(Model *model, Random *random, int products) {
    int row = model_add_row(model, NULL, -INFINITY, 1, BLB_FOLLOWER);
    for (int price = 0; price < products; price++)
        add_term(model, row, add_flow(model, (Arc){.toll = price, .length = -draw(random, 1, 9)}, draw(random, 2, 3)),
                 1);
}

Model *toll_model(Random *random) {
    Model *model = model_create();
    model->leader.sense = BLB_MAXIMISE;
    int tolls = random_integer(random, 1, 2), nodes = random_integer(random, 3, MOST_NODES);
    for (int k = 0; k < tolls; k++) {
        model_add_column(model, NULL, one_in(random, 5) ? -2 : 0, 12, BLB_LEADER);
        if (one_in(random, 6))
            terms_add(&model->leader.body.terms, k, draw(random, -1, 1) / 2);
    }
    if (tolls == 2 && one_in(random, 4)) {
        int row = model_add_row(model, NULL, -2, 3, BLB_LEADER);
        add_term(model, row, 0, 1);
        add_term(model, row, 1, -1);
    }
    Arc arcs[MOST_ARCS];
    int arc_count = random_integer(random, nodes + tolls, MOST_ARCS);
    for (int k = 0; k < arc_count; k++) {
        int tail = k < nodes ? k : random_integer(random, 0, nodes - 1);
        int head = (tail + (k < nodes ? 1 : random_integer(random, 1, nodes - 1))) % nodes;
        bool tolled = k >= nodes && (k < nodes + tolls || one_in(random, 3));
        arcs[k] = (Arc){tail, head, tolled ? k % tolls : -1, tolled ? draw(random, 0, 3) : draw(random, 1, 6)};
    }
    for (int count = random_integer(random, 1, 3); count > 0; count--) {
        if (one_in(random, 4))
            add_customer(model, random, tolls);
        else
            add_driver(model, random, arcs, arc_count, nodes);
    }
    if (one_in(random, 3))
        maximise_follower(model);
    model_merge(model);
    return model;
}

static int add_supply(Model *model, int bus, double size, double cost) {
    int column = model_add_column(model, NULL, 0, size, BLB_FOLLOWER);
    terms_add(&model->follower.body.terms, column, cost);
    add_term(model, bus, column, 1);
    return column;
}

/* Returns the first bus's row. */
static int add_grid(Model *model, Random *random, int buses, bool curved) {
    int first = model->rows.count;
    for (int bus = 0; bus < buses; bus++) {
        double load = draw(random, 2, 9);
        model_add_row(model, NULL, load, one_in(random, 4) ? INFINITY : load, BLB_FOLLOWER);
        add_supply(model, first + bus, INFINITY, 20);
        for (int count = random_integer(random, 1, 2); count > 0; count--) {
            int rival = add_supply(model, first + bus, draw(random, 1, 4), draw(random, 1, 9));
            if (curved)
                add_product(&model->follower.body, rival, rival, draw(random, 1, 2) / 2);
        }
    }
    int loop = buses == 3 ? model_add_row(model, NULL, 0, 0, BLB_FOLLOWER) : -1;
    for (int k = 0; k < (buses == 3 ? 3 : buses - 1); k++) {
        double rating = draw(random, 1, 4);
        int line = model_add_column(model, NULL, -rating, rating, BLB_FOLLOWER);
        add_term(model, first + k, line, -1);
        add_term(model, first + (k + 1) % buses, line, 1);
        if (loop >= 0)
            add_term(model, loop, line, draw(random, 1, 2));
    }
    return first;
}

/* Returns the offer's column. */
static int add_plant(Model *model, Random *random, int bus, bool offers_prices, double price_sign) {
    int offer = model_add_column(model, NULL, 0, offers_prices ? 12 : 6, BLB_LEADER);
    int output = add_supply(model, bus, offers_prices ? draw(random, 2, 6) : INFINITY, 0);
    if (offers_prices) {
        add_product(&model->follower.body, offer, output, 1);
    } else {
        int row = model_add_row(model, NULL, -INFINITY, 0, BLB_FOLLOWER);
        add_term(model, row, output, 1);
        add_term(model, row, offer, -1);
    }
    int price = model_add_column(model, NULL, -INFINITY, INFINITY, BLB_LEADER);
    model->columns.at[price].price_of = bus;
    add_product(&model->leader.body, price, output, price_sign);
    terms_add(&model->leader.body.terms, output, -draw(random, 0, 4));
    return offer;
}

Model *market_model(Random *random, int periods, bool offers_prices, bool curved) {
    Model *model = model_create();
    model->leader.sense = BLB_MAXIMISE;
    int buses = random_integer(random, 1, 3), plants = buses > 1 ? random_integer(random, 1, 2) : 1, before[2];
    bool maximises = one_in(random, 3);
    for (int period = 0; period < periods; period++) {
        int first = add_grid(model, random, buses, curved);
        for (int k = 0; k < plants; k++) {
            int offer = add_plant(model, random, first + k, offers_prices, maximises ? -1 : 1);
            if (period > 0) {
                int ramp = model_add_row(model, NULL, -1, 1, BLB_LEADER);
                add_term(model, ramp, offer, 1);
                add_term(model, ramp, before[k], -1);
            }
            before[k] = offer;
            model->columns.at[offer].integer = one_in(random, 12);
        }
    }
    if (maximises)
        maximise_follower(model);
    model_merge(model);
    return model;
}

static void add_random_terms(Random *random, int count, Terms *terms) {
    for (int j = 0; j < count; j++)
        terms_add(terms, j, draw(random, -3, 3));
}

static void add_square(Random *random, int first, int count, Expression *body) {
    Terms root = {0};
    add_random_terms(random, count, &root);
    FOR_EACH (a, root)
        FOR_EACH (b, root)
            if (a->index >= first && b->index >= first)
                add_product(body, a->index, b->index, a->value * b->value / 4);
}

Model *quadratic_model(Random *random) {
    Model *model = model_create();
    int leaders = random_integer(random, 1, 2), count = leaders + random_integer(random, 1, 3);
    for (int j = 0; j < count; j++)
        model_add_column(model, NULL, -draw(random, 0, 2), draw(random, 1, 4), j < leaders ? BLB_LEADER : BLB_FOLLOWER);
    add_random_terms(random, count, &model->leader.body.terms);
    add_random_terms(random, count, &model->follower.body.terms);
    for (int k = random_integer(random, 0, 2); k > 0; k--)
        add_square(random, leaders, count, &model->follower.body);
    for (int k = random_integer(random, 0, 2); k > 0; k--)
        add_square(random, 0, count, &model->leader.body);
    for (int k = random_integer(random, 0, 2); k > 0; k--)
        add_product(&model->leader.body, random_integer(random, 0, count - 1), random_integer(random, 0, count - 1),
                    draw(random, -2, 2));
    for (int j = 0; j < leaders; j++)
        add_product(&model->follower.body, j, random_integer(random, leaders, count - 1), one_in(random, 2) ? 1 : -2);
    for (int k = random_integer(random, 0, 3); k > 0; k--) {
        bool follower = !one_in(random, 4);
        int row = model_add_row(model, NULL, -INFINITY, draw(random, 0, 5), follower ? BLB_FOLLOWER : BLB_LEADER);
        add_random_terms(random, count, &model->rows.at[row].body.terms);
        if (one_in(random, 3))
            add_product(&model->rows.at[row].body, 0, random_integer(random, leaders, count - 1), draw(random, -2, 2));
    }
    model_merge(model);
    return model;
}

static void rescale(Expression *body, double factor, const double *units) {
    FOR_EACH (term, body->terms)
        term->value *= factor * units[term->index];
    FOR_EACH (product, body->products)
        product->value *= factor * units[product->first] * units[product->second];
}

Model *in_other_units(Random *random, const Model *model) {
    Model *copy = model_copy(model);
    double *units = NEW(double, model->columns.count), weight = pow(10, draw(random, -3, 3));
    bool *priced = NEW(bool, model->rows.count);
    for (int j = 0; j < model->columns.count; j++) {
        Column *column = &copy->columns.at[j];
        units[j] = column->integer ? 1 : pow(10, draw(random, -2, 2));
        if (column->price_of >= 0) {
            priced[column->price_of] = true;
            units[j] = 1 / weight;
        }
        column->lower /= units[j];
        column->upper /= units[j];
    }
    for (int i = 0; i < model->rows.count; i++) {
        double factor = priced[i] ? 1 : pow(10, random_real(random, -3, 3));
        rescale(&copy->rows.at[i].body, factor, units);
        copy->rows.at[i].lower *= factor;
        copy->rows.at[i].upper *= factor;
    }
    rescale(&copy->leader.body, 1, units);
    rescale(&copy->follower.body, weight, units);
    return copy;
}

double grid_optimum(const Model *model, int steps, int most) {
    Context context = context_default();
    Follower *follower = follower_create(model, &context);
    Ints linking = blocks_find(model).linking;
    Point point = point_create(model);
    double *values = NEW(double, model->columns.count), least = INFINITY, size = pow(steps + 1, linking.count);
    Random random = {0};
    for (int number = 0; number < fmin(size, most); number++) {
        int rest = number;
        FOR_EACH (j, linking) {
            const Column *column = &model->columns.at[*j];
            int step = size > most ? random_integer(&random, 0, steps) : rest % (steps + 1);
            values[*j] = column->lower + (column->upper - column->lower) * step / steps;
            rest /= steps + 1;
        }
        if (follower_complete(follower, values, &point) == VERDICT_FEASIBLE)
            least = fmin(least, model->leader.sense * point.objective);
    }
    follower_destroy(follower);
    return least;
}

void expect_no_worse(const Model *model, const Result *result, double known, const char *what, int seed) {
    double found = minimised_value(model, result);
    bool complete = result->status == (result->has_point ? BLB_STATUS_OPTIMAL : BLB_STATUS_INFEASIBLE);
    if (!complete || found > known + 1e-5 * fmax(1, fabs(known)))
        fail_msg("%s, seed %d: status %d with %.9g and bound %.9g, but a point has %.9g", what, seed, result->status,
                 found, model->leader.sense * result->bound, known);
}
