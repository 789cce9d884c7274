#include "handlers/integer_followers/game_table.h"

#include "base/release_all.h"
#include <float.h>
#include <string.h>

/* At level 0: the weights in the window, its cells, the coins of the budget, and the rungs of a doubling of it. */
static const double WINDOW_WEIGHTS = 1.25, CELLS = 128, COINS = 1024, DENSITY = 8;

static double cells_per_unit(double cells, double range, double grid) {
    return range > 0 ? fmin(cells / range, grid > 0 ? 1 / grid : INFINITY) : 0;
}

static void plan_budget(GameTable *table, const Knapsack *knapsack, double scale) {
    table->coins_per_use = cells_per_unit(COINS * (scale > 1 ? 16 : 1), knapsack->budget, knapsack->use_grid);
    table->coins = 1 + game_table_coins(table, knapsack->budget * (1 + 1e-9));
    table->coins_of = NEW(int, knapsack->items.count);
    for (int i = 0; i < knapsack->items.count; i++) {
        double use = knapsack->items.at[i].use;
        table->coins_of[i] =
            use > knapsack->budget * (1 + 1e-9) ? table->coins : (int)(use * table->coins_per_use + 1e-10);
    }
    table->rung_of = NEW(int, table->coins);
    for (int coins = 0, rung = -1; coins < table->coins; coins++) {
        if (coins > rung) {
            rung = (int)fmin(coins * (1 + 1 / (DENSITY * scale)), table->coins - 1);
            PUSH(table->rungs, rung);
        }
        table->rung_of[coins] = table->rungs.count - 1;
    }
}

GameTable game_table_plan(const Knapsack *knapsack, int level) {
    double scale = ldexp(1, level - (level > 1)), heaviest = 0;
    FOR_EACH (item, knapsack->items)
        heaviest = fmax(heaviest, item->weight);
    bool on_grid = knapsack->weight_grid > 0 && heaviest <= CELLS * knapsack->weight_grid;
    GameTable table = {.window = fmin(WINDOW_WEIGHTS * (on_grid ? scale : sqrt(scale)) * heaviest, knapsack->capacity)};
    table.cells_per_weight = cells_per_unit(2 * CELLS * scale, table.window, knapsack->weight_grid);
    table.cells = 1 + game_table_cell(&table, table.window);
    for (double room = knapsack->capacity; room > table.window && table.first < knapsack->items.count; table.first++)
        room -= knapsack->items.at[table.first].weight;
    table.coin_by_coin = level > 1;
    plan_budget(&table, knapsack, scale);
    return table;
}

double game_table_size(const GameTable *table, const Knapsack *knapsack) {
    return (knapsack->items.count + 1.0 - table->first) * table->rungs.count * table->cells;
}

static void fill_line(float *restrict line, const float *restrict left, const float *restrict taken, int cells,
                      int weight, float profit, float cost) {
    for (int cell = 0; cell < weight; cell++) {
        float without = taken[cell] + cost;
        line[cell] = without < left[cell] ? without : left[cell];
    }
    for (int cell = weight; cell < cells; cell++) {
        float packed = left[cell - weight] + profit, without = taken[cell] + cost;
        float best = packed > left[cell] ? packed : left[cell];
        line[cell] = without < best ? without : best;
    }
}

double game_table_steps(const GameTable *table, const Knapsack *knapsack) {
    return game_table_size(table, knapsack) * (table->coin_by_coin ? (double)table->coins / table->rungs.count : 1);
}

/* Rounding the budget up after every item would let a rich leader take cheap items away for nothing. So all but the
 * coarsest tables are worked out for every number of coins, in two layers that take turns. */
static void fill_item(const GameTable *table, const KnapsackItem *item, int i, float *layers) {
    ptrdiff_t cells = table->cells, layer = table->coins * cells;
    int weight = (int)fmin(ceil(item->weight * table->cells_per_weight - 1e-12 * table->cells), table->cells);
    float *own = layers ? layers + i % 2 * layer : game_table_line(table, i, 0);
    const float *later = layers ? layers + (i + 1) % 2 * layer : game_table_line(table, i + 1, 0);
    for (int k = 0; k < (layers ? table->coins : table->rungs.count); k++) {
        int left = (layers ? k : table->rungs.at[k]) - table->coins_of[i];
        int poorer = left < 0 ? 0 : layers ? left : table->rung_of[left];
        fill_line(own + k * cells, later + k * cells, later + poorer * cells, table->cells, weight, (float)item->profit,
                  left < 0 ? INFINITY : (float)item->cost);
    }
    for (int rung = 0; layers && rung < table->rungs.count; rung++)
        memcpy(game_table_line(table, i, rung), own + table->rungs.at[rung] * cells, (size_t)cells * sizeof(float));
    heap_poll((size_t)(layers ? layer : table->rungs.count * cells) / 16);
}

void game_table_fill(GameTable *table, const Knapsack *knapsack) {
    table->values = NEW(float, (ptrdiff_t)game_table_size(table, knapsack));
    float *layers = table->coin_by_coin ? NEW(float, (ptrdiff_t)2 * table->coins * table->cells) : NULL;
    for (int i = knapsack->items.count - 1; i >= table->first; i--) {
        const KnapsackItem *item = &knapsack->items.at[i];
        fill_item(table, item, i, layers);
        /* The values fall with the budget and rise with the room, so the corners bound their size. */
        double size = fmaxf(fabsf(game_table_line(table, i, 0)[table->cells - 1]),
                            fabsf(game_table_line(table, i, table->rungs.count - 1)[0]));
        table->rounding += FLT_EPSILON / 2 * (size + item->profit + fabs(item->cost));
    }
    release(layers);
}

void game_table_release(GameTable *table) {
    RELEASE_ALL(table->coins_of, table->rungs.at, table->rung_of, table->values);
}
