#include "handlers/integer_followers/game_opening.h"

#include "conic/dense.h"
#include <float.h>
#include <stdlib.h>

enum { GOLDEN_STEPS = 16 };

typedef struct {
    const Knapsack *knapsack;
    const GameTable *table;
    int length;
    double price;
    double *ends; /* by rung: T at the length */
    double work;
} Pricing;

/* The least of line[cell] - slope * cell. Independent chains run side by side. */
static double least_less_slope(const float *line, int cell, int end, double slope) {
    double lanes[4] = {INFINITY, INFINITY, INFINITY, INFINITY};
    for (; cell + 4 <= end; cell += 4)
        for (int lane = 0; lane < 4; lane++)
            lanes[lane] = smaller(line[cell + lane] - slope * (cell + lane), lanes[lane]);
    for (; cell < end; cell++)
        lanes[0] = smaller(line[cell] - slope * cell, lanes[0]);
    return smaller(smaller(lanes[0], lanes[1]), smaller(lanes[2], lanes[3]));
}

static void set_price(Pricing *pricing, double price) {
    const GameTable *table = pricing->table;
    const Knapsack *knapsack = pricing->knapsack;
    pricing->price = pricing->length < knapsack->items.count ? price : 0;
    double least_room =
        pricing->length ? table->window - knapsack->items.at[pricing->length - 1].weight : table->window;
    int first = game_table_cell(table, fmax(least_room, 0));
    bool exact = table->cells_per_weight * knapsack->weight_grid > 1 - 1e-12;
    double per_cell = table->cells > 1 ? pricing->price / table->cells_per_weight : 0;
    double within_cell = table->cells == 1 ? pricing->price * table->window : exact ? 0 : per_cell;
    for (int rung = 0; rung < table->rungs.count; rung++) {
        double least = least_less_slope(game_table_line(table, pricing->length, rung), first, table->cells, per_cell);
        pricing->ends[rung] = least - within_cell - table->rounding;
    }
    pricing->work += 1.0 * table->rungs.count * (table->cells - first);
}

/* The last item of an opening that ends early is packed. */
static bool may_be_taken(const Pricing *pricing, int item) {
    return pricing->table->coins_of[item] < pricing->table->coins &&
           (item + 1 < pricing->length || pricing->length == pricing->knapsack->items.count);
}

/* The bound if the leader could buy coins at this rate. */
static double bound_at_rate(Pricing *pricing, double rate) {
    const Knapsack *knapsack = pricing->knapsack;
    const GameTable *table = pricing->table;
    double bound = INFINITY;
    for (int rung = 0; rung < table->rungs.count; rung++) {
        double end = pricing->ends[rung] + rate * (rung ? table->rungs.at[rung - 1] + 1 : 0);
        bound = end < bound ? end : bound;
    }
    for (int i = 0; i < pricing->length; i++) {
        const KnapsackItem *item = &knapsack->items.at[i];
        double left = item->profit - pricing->price * item->weight, taken = item->cost + rate * table->coins_of[i];
        bound += taken < left && may_be_taken(pricing, i) ? taken : left;
    }
    pricing->work += 2.0 * (table->rungs.count + pricing->length);
    return bound + knapsack->constant + pricing->price * knapsack->capacity - rate * (table->coins - 1);
}

/* The greatest value of a concave function, by golden sections within a factor of `spread` of *at, which it moves. */
static double maximise(Pricing *pricing, double (*function)(Pricing *, double), double *at, double spread) {
    static const double GOLDEN = 0.6180339887498949;
    double low = -log(spread), high = -low, inner[] = {high - GOLDEN * (high - low), low + GOLDEN * (high - low)};
    double values[] = {function(pricing, *at * exp(inner[0])), function(pricing, *at * exp(inner[1]))};
    for (int step = 0; step < GOLDEN_STEPS; step++) {
        int better = values[1] > values[0];
        *(better ? &low : &high) = inner[!better];
        inner[!better] = inner[better];
        values[!better] = values[better];
        inner[better] = better ? low + GOLDEN * (high - low) : high - GOLDEN * (high - low);
        values[better] = function(pricing, *at * exp(inner[better]));
    }
    *at *= exp(inner[values[1] > values[0]]);
    return fmax(values[0], values[1]);
}

static double bound_at_price(Pricing *pricing, double price) {
    set_price(pricing, price);
    double profit = 0;
    FOR_EACH (item, pricing->knapsack->items)
        profit += item->profit + fabs(item->cost);
    double rate = 0.03 * profit / pricing->table->coins;
    return maximise(pricing, bound_at_rate, &rate, 300);
}

static Pricing pricing_open(const Knapsack *knapsack, const GameTable *table, int length) {
    return (Pricing){knapsack, table, length, .ends = NEW(double, table->rungs.count)};
}

static void pricing_close(Pricing *pricing, double *work) {
    *work += pricing->work;
    release(pricing->ends);
}

/* The profit per weight of the item at which the window would be full. */
static double first_price(const Knapsack *knapsack, const GameTable *table, int length) {
    double room = table->window, price = INFINITY;
    for (int i = 0; i < knapsack->items.count && room >= 0; i++) {
        const KnapsackItem *item = &knapsack->items.at[i];
        room -= i + 1 >= length ? item->weight : 0;
        price = item->weight > 0 && item->profit < price * item->weight ? item->profit / item->weight : price;
    }
    return isfinite(price) ? price : 0;
}

static int by_bound(const void *first, const void *second) {
    const Opening *a = first, *b = second;
    return a->bound != b->bound ? (a->bound > b->bound) - (a->bound < b->bound) : a->length - b->length;
}

void openings_list(Openings *openings, const Knapsack *knapsack, const GameTable *table, double *work) {
    openings->count = 0;
    for (int length = table->first; length <= (table->first ? knapsack->items.count : 0); length++) {
        Pricing pricing = pricing_open(knapsack, table, length);
        double bound = bound_at_price(&pricing, length ? first_price(knapsack, table, length) : 0);
        PUSH(*openings, (Opening){length, pricing.price, bound, false});
        pricing_close(&pricing, work);
    }
    qsort(openings->at, (size_t)openings->count, sizeof(Opening), by_bound);
}

void opening_tune(Opening *opening, const Knapsack *knapsack, const GameTable *table, double *work) {
    Pricing pricing = pricing_open(knapsack, table, opening->length);
    double price = opening->price, bound = price > 0 ? maximise(&pricing, bound_at_price, &price, 4) : -INFINITY;
    if (bound > opening->bound)
        *opening = (Opening){opening->length, price, bound, true};
    opening->tuned = true;
    pricing_close(&pricing, work);
}

static void fill_coins(float *restrict line, const float *restrict later, int coins, int use, float left, float cost) {
    for (int k = 0; k < use; k++)
        line[k] = later[k] + left;
    for (int k = use; k < coins; k++) {
        float kept = later[k] + left, taken = later[k - use] + cost;
        line[k] = taken < kept ? taken : kept;
    }
}

void opening_tabulate(OpeningTable *made, const Opening *opening, const Knapsack *knapsack, const GameTable *table,
                      double *work) {
    ptrdiff_t coins = table->coins, size = (opening->length + 1) * coins;
    if (size > made->capacity) {
        release(made->values);
        made->values = NULL;
        made->capacity = size + size / 4;
        made->values = NEW(float, made->capacity);
    }
    Pricing pricing = pricing_open(knapsack, table, opening->length);
    set_price(&pricing, opening->price);
    float *line = made->values + size - coins;
    for (int k = 0; k < coins; k++)
        line[k] = (float)pricing.ends[table->rung_of[k]];
    made->rounding = 0;
    for (int i = opening->length;; line -= coins) {
        made->rounding += FLT_EPSILON / 2 * fmaxf(fabsf(line[0]), fabsf(line[coins - 1]));
        if (--i < 0)
            break;
        const KnapsackItem *item = &knapsack->items.at[i];
        double left = item->profit - opening->price * item->weight;
        fill_coins(line - coins, line, table->coins, may_be_taken(&pricing, i) ? table->coins_of[i] : table->coins,
                   (float)left, (float)item->cost);
        made->rounding += FLT_EPSILON / 2 * (fabs(left) + fabs(item->cost));
    }
    pricing.work += 0.5 * (double)size;
    pricing_close(&pricing, work);
}
