#include "handlers/integer_followers/game_search.h"

#include "bnb/cases.h"
#include "bnb/milp/packing.h"
#include "handlers/integer_followers/game_opening.h"
#include <float.h>

enum { BEAM = 8, MOST_TABLE_BYTES = 256 << 20, AN_OPENING = -1 };
static const double WORK_PER_VALUE = 5, WORK_PER_STEP = 0.3, WORK_PER_PACKING = 12, WORK_PER_CASE = 300;
static const double WORK_PER_USE = 2, LEAST_SLICE = 1e6;

/* One way to pack the items so far. */
typedef struct {
    double room, profit;
} Packing;

/* The items before a depth are decided. Any packings give a valid bound, so only the most promising are kept. */
typedef struct {
    double budget, cost, bound;
    int count;
    Packing packings[2 * BEAM]; /* by falling room and rising profit */
} Position;

typedef struct {
    Position children[2]; /* the item is left, or taken away */
    bool open[2];         /* the child is a case that the tree has yet to examine */
    bool taken;           /* which one the path goes through */
} Level;

struct GameSearch {
    const Knapsack *knapsack;
    Completion *completion;
    Search *search;
    GameTable table, finer; /* the latter is only planned */
    int level;              /* of the finer table */
    Openings openings;
    int opened;      /* how many of them this pass has begun */
    Opening opening; /* the one at hand */
    OpeningTable lead;
    double *other_budgets; /* what the path leaves of them */
    PackingProblem packing;
    Level *levels;         /* by item */
    int depth;             /* the path decides the items before it */
    double target, stride; /* this pass looks for points below the target */
    double least_beyond;   /* the least bound among what it has left out */
    double proven;
    double work, table_work, pass_start, pause_at;
    bool in_pass, finished;
    double *values; /* by column */
};

GameSearch *game_search_create(const Knapsack *knapsack, Completion *completion) {
    GameSearch *game = NEW(GameSearch, 1);
    *game = (GameSearch){.knapsack = knapsack,
                         .completion = completion,
                         .levels = NEW(Level, knapsack->items.count),
                         .finer = game_table_plan(knapsack, 0),
                         .other_budgets = NEW(double, knapsack->other_budgets.count),
                         .packing = {.capacity = knapsack->capacity, .step = knapsack->profit_grid},
                         .proven = -INFINITY,
                         .values = NEW(double, completion->model->columns.count)};
    return game;
}

/* Merges the packings without the item and with it, and drops those that are dominated. */
static void extend_packings(const Position *parent, const KnapsackItem *item, double noise, Position *child) {
    const Packing *without = parent->packings, *with = without, *end = without + parent->count;
    double best = -1;
    child->count = 0;
    for (;;) {
        bool fits = with < end && with->room + noise >= item->weight;
        if (!fits && without == end)
            return;
        Packing next = *(fits ? with : without);
        next = (Packing){next.room > item->weight ? next.room - item->weight : 0, next.profit + item->profit};
        if (without < end && (!fits || without->room > next.room))
            next = *without++;
        else
            with++;
        if (next.profit > best) {
            best = next.profit;
            child->packings[child->count++] = next;
        }
    }
}

/* Keeps the packings with the highest scores, in their order. */
static void thin_out(Position *position, const double *scores) {
    int kept = 0;
    for (int k = 0; k < position->count && kept < BEAM; k++) {
        int better = 0;
        for (int other = 0; other < position->count; other++)
            better += scores[other] > scores[k];
        if (better < BEAM)
            position->packings[kept++] = position->packings[k];
    }
    position->count = kept;
}

/* Within the opening there is one packing, and a position that belongs to another opening is dropped. */
static void evaluate(GameSearch *game, Position *position, int item) {
    const GameTable *table = &game->table;
    int coins = game_table_coins(table, position->budget), length = game->opening.length;
    game->work += WORK_PER_PACKING * (2 + position->count);
    const Packing *first = position->packings;
    bool beyond = first->room > table->window;
    if (item < length) {
        double lead = game->lead.values[(ptrdiff_t)item * table->coins + coins] - game->lead.rounding;
        position->bound = beyond ? position->cost + first->profit + game->opening.price * first->room + lead : INFINITY;
        return;
    }
    if (beyond) {
        position->bound = item == game->knapsack->items.count ? position->cost + first->profit : INFINITY;
        return;
    }
    const float *line = game_table_line(table, item, table->rung_of[coins]);
    double scores[2 * BEAM], best = -INFINITY;
    for (int k = 0; k < position->count; k++) {
        scores[k] = first[k].profit + line[game_table_cell(table, first[k].room)];
        best = scores[k] > best ? scores[k] : best;
    }
    position->bound = position->cost + best - table->rounding;
    if (position->count > BEAM && position->bound < game->target)
        thin_out(position, scores);
}

/* Whether the leader's other rows allow the next item to be taken away, or to be left. */
static bool affords(const GameSearch *game, bool taken) {
    const KnapsackItem *item = &game->knapsack->items.at[game->depth];
    FOR_EACH (use, item->other_uses)
        if ((use->value > 0) == taken && fabs(use->value) > game->other_budgets[use->index])
            return false;
    return true;
}

/* Charges the path's decision on an item to those rows, or refunds it. */
static void charge(GameSearch *game, int item, double sign) {
    const Terms *uses = &game->knapsack->items.at[item].other_uses;
    FOR_EACH (use, *uses)
        if ((use->value > 0) == game->levels[item].taken)
            game->other_budgets[use->index] -= sign * fabs(use->value);
    game->work += WORK_PER_USE * uses->count;
}

static void clear_path(GameSearch *game) {
    game->depth = 0;
    for (int k = 0; k < game->knapsack->other_budgets.count; k++)
        game->other_budgets[k] = game->knapsack->other_budgets.at[k];
}

/* Makes this decision the path's last. */
static Position *decide(GameSearch *game, int item, bool taken) {
    while (game->depth > item)
        charge(game, --game->depth, -1);
    game->levels[item].taken = taken;
    charge(game, game->depth++, 1);
    return &game->levels[item].children[taken];
}

static bool is_below_target(GameSearch *game, double bound) {
    if (bound >= game->target && bound < game->least_beyond)
        game->least_beyond = bound;
    return bound < game->target;
}

/* Bounds both decisions on the next item. */
static Level *expand(GameSearch *game, const Position *parent) {
    int depth = game->depth;
    const KnapsackItem *item = &game->knapsack->items.at[depth];
    Level *level = &game->levels[depth];
    Position *left = &level->children[0], *taken = &level->children[1];
    left->bound = taken->bound = INFINITY;
    if (affords(game, false)) {
        left->budget = parent->budget;
        left->cost = parent->cost;
        left->count = 1;
        if (depth < game->opening.length)
            left->packings[0] =
                (Packing){parent->packings->room - item->weight, parent->packings->profit + item->profit};
        else
            extend_packings(parent, item, 1e-12 * game->knapsack->capacity, left);
        evaluate(game, left, depth + 1);
    }
    if (item->use <= parent->budget && affords(game, true)) {
        taken->budget = parent->budget - item->use;
        taken->cost = parent->cost + item->cost;
        taken->count = parent->count;
        for (int k = 0; k < parent->count; k++)
            taken->packings[k] = parent->packings[k];
        evaluate(game, taken, depth + 1);
    }
    game->work += WORK_PER_USE * item->other_uses.count;
    return level;
}

/* Any point that beats the incumbent lies below this. */
static double next_better(const Search *search) {
    return search_incumbent(search) - 0.999 * search_mpec(search)->objective_step;
}

static double goal_of(const Search *search) { return fmin(search_cutoff(search), next_better(search)); }

/* The follower's best packing at the end of the path, which need go no higher than the target. */
static double leaf_value(GameSearch *game, const Position *leaf, double target) {
    const Knapsack *knapsack = game->knapsack;
    game->packing.items.count = 0;
    for (int i = 0; i < knapsack->items.count; i++) {
        const KnapsackItem *item = &knapsack->items.at[i];
        if (item->profit > 0 && !game->levels[i].taken)
            PUSH(game->packing.items, (PackingItem){item->profit, item->weight, i, false});
    }
    game->packing.work = 0;
    double value = fmax(leaf->cost + packing_solve(&game->packing, target - leaf->cost), leaf->bound);
    game->work += game->packing.work;
    return value;
}

/* Offers the path's decision if it may be below the target, and returns a bound on its value. */
static double offer_path(GameSearch *game, const Position *leaf, double target) {
    Search *search = game->search;
    double value = leaf_value(game, leaf, target), before = game->completion->work;
    if (value >= target)
        return value;
    for (int i = 0; i < game->knapsack->items.count; i++) {
        Switch handle = game->knapsack->items.at[i].handle;
        if (handle.column >= 0)
            game->values[handle.column] = game->levels[i].taken == handle.state;
    }
    value = fmax(value, completion_offer(game->completion, game->values, search));
    game->target = fmin(game->target, goal_of(search));
    game->work += game->completion->work - before;
    return value;
}

static void list_open_children(const GameSearch *game, int item, Literals *split) {
    const Level *level = &game->levels[item];
    bool better = level->children[1].bound < level->children[0].bound;
    for (int k = 0; k < 2; k++)
        if (level->open[better ^ k])
            PUSH(*split, at_most(item, better ^ k));
}

/* Follows the decisions that the bounds force, up to the last item or to one that they leave open. */
static void propagate_from(GameSearch *game, const Position *position, Literals *split) {
    while (game->depth < game->knapsack->items.count) {
        Level *level = expand(game, position);
        bool left = is_below_target(game, level->children[0].bound),
             taken = is_below_target(game, level->children[1].bound);
        if (left == taken) {
            level->open[0] = level->open[1] = left;
            list_open_children(game, game->depth, split);
            return;
        }
        position = decide(game, game->depth, taken);
    }
    game->least_beyond = fmin(game->least_beyond, offer_path(game, position, game->target));
}

/* What the tables promise from an item on, whether or not the room suits the opening. */
static double estimate(const GameSearch *game, int item, double budget, double room) {
    const GameTable *table = &game->table;
    int coins = game_table_coins(table, budget);
    if (item <= game->opening.length)
        return game->lead.values[(ptrdiff_t)item * table->coins + coins] + game->opening.price * room;
    return game_table_line(table, item, table->rung_of[coins])[game_table_cell(table, fmin(room, table->window))];
}

/* A good point early: follows the tables once, without turning back, against a greedy follower. */
static void dive(GameSearch *game) {
    const Knapsack *knapsack = game->knapsack;
    double budget = knapsack->budget * (1 + 1e-9), room = knapsack->capacity;
    Position leaf = {.cost = knapsack->constant, .bound = -INFINITY};
    clear_path(game);
    for (int i = 0; i < knapsack->items.count; i++) {
        const KnapsackItem *item = &knapsack->items.at[i];
        bool packs = i < game->opening.length || item->weight <= room;
        double left = packs ? item->profit + estimate(game, i + 1, budget, room - item->weight) : -INFINITY;
        if (i >= game->opening.length)
            left = fmax(left, estimate(game, i + 1, budget, room));
        bool taken = item->use <= budget && item->cost + estimate(game, i + 1, budget - item->use, room) < left;
        taken ^= !affords(game, taken) && item->use <= budget;
        decide(game, i, taken);
        budget -= taken ? item->use : 0;
        room = taken || !packs ? room : fmax(room - item->weight, 0);
        leaf.cost += taken ? item->cost : 0;
    }
    game->work += WORK_PER_PACKING * knapsack->items.count;
    offer_path(game, &leaf, goal_of(game->search));
}

static void begin_opening(GameSearch *game, Opening *opening, Literals *split) {
    const Knapsack *knapsack = game->knapsack;
    bool fresh = opening->bound < game->target && !opening->tuned;
    if (fresh)
        opening_tune(opening, knapsack, &game->table, &game->work);
    Position root = {.budget = knapsack->budget * (1 + 1e-9),
                     .cost = knapsack->constant,
                     .count = 1,
                     .packings = {{knapsack->capacity, 0}}};
    if (fresh || opening->bound < game->target) {
        game->opening = *opening;
        opening_tabulate(&game->lead, opening, knapsack, &game->table, &game->work);
        evaluate(game, &root, 0);
        opening->bound = fmax(opening->bound, root.bound);
    }
    if (fresh)
        dive(game);
    clear_path(game);
    if (is_below_target(game, opening->bound))
        propagate_from(game, &root, split);
}

/* What is left of the pass: the cases that a pause has left open, and the openings that have not been begun. */
static void list_remaining(GameSearch *game, Literals *split) {
    for (int i = game->knapsack->items.count - 1; i >= 0; i--)
        list_open_children(game, i, split);
    for (int k = game->opened; k < game->openings.count; k++)
        if (is_below_target(game, game->openings.at[k].bound))
            PUSH(*split, at_most(AN_OPENING, k));
}

/* A literal names an opening, or an item and whether it is taken away. The levels hold all but the last already. The
 * bounds go to `least_beyond`, which outlasts a pause. */
static double examine(void *user, const Literals *assumed, Literals *split) {
    GameSearch *game = user;
    if (!assumed->count) {
        list_remaining(game, split);
        return INFINITY;
    }
    if (game->work >= game->pause_at)
        return -INFINITY;
    game->work += WORK_PER_CASE;
    int item = assumed->at[assumed->count - 1].variable, choice = (int)assumed->at[assumed->count - 1].value;
    if (item == AN_OPENING) {
        game->opened = choice + 1;
        begin_opening(game, &game->openings.at[choice], split);
    } else {
        game->levels[item].open[choice] = false;
        if (is_below_target(game, game->levels[item].children[choice].bound))
            propagate_from(game, decide(game, item, choice), split);
    }
    return INFINITY;
}

static double most_values(const Search *search) {
    return fmin(MOST_TABLE_BYTES, search_context(search)->options.memory_limit * (1 << 18)) / sizeof(float);
}

static double table_cost(const GameTable *table, const Knapsack *knapsack) {
    return WORK_PER_VALUE * game_table_size(table, knapsack) + WORK_PER_STEP * game_table_steps(table, knapsack);
}

/* The work at which a finer table is made: once the cases have cost as much as that would. */
static double refinement_due(const GameSearch *game) {
    double size = game_table_size(&game->finer, game->knapsack);
    bool grows = !game->table.values || size > game_table_size(&game->table, game->knapsack) ||
                 game->finer.coins > game->table.coins || !game->table.coin_by_coin;
    size += (double)game->finer.coins * (game->knapsack->items.count + 2 * game->finer.cells);
    if (!grows || size > most_values(game->search))
        return INFINITY;
    return game->table.values ? game->table_work + table_cost(&game->finer, game->knapsack) : 0;
}

static void refine_table(GameSearch *game) {
    game_table_release(&game->table);
    game->table = game->finer;
    game->finer = game_table_plan(game->knapsack, ++game->level);
    game_table_fill(&game->table, game->knapsack);
    game->work += table_cost(&game->table, game->knapsack);
    openings_list(&game->openings, game->knapsack, &game->table, &game->work);
    game->table_work = game->work;
    game->proven = fmax(game->proven, game->openings.at[0].bound);
    game->stride = 1e-4 * fabs(game->proven - game->knapsack->constant) + 2 * game->table.rounding + DBL_MIN;
    game->in_pass = false;
}

static void begin_pass(GameSearch *game, const Search *search) {
    game->target = fmin(goal_of(search), game->proven + game->stride);
    game->least_beyond = INFINITY;
    game->pass_start = game->work;
    game->opened = 0;
    for (int i = 0; i < game->knapsack->items.count; i++)
        game->levels[i].open[0] = game->levels[i].open[1] = false;
    game->in_pass = true;
}

/* The stride is set so that each pass costs a few times what all before it did. */
static void end_pass(GameSearch *game, const Search *search) {
    game->finished = game->target >= goal_of(search) || game->least_beyond >= goal_of(search);
    double incumbent = search_incumbent(search);
    game->proven = fmax(game->proven, game->least_beyond >= next_better(search) ? incumbent : game->least_beyond);
    double growth = (game->work - game->table_work + WORK_PER_PACKING) / (game->pass_start - game->table_work + 1e6);
    game->stride *= growth < 2 ? 2 : growth > 8 ? 0.5 : 1;
    game->in_pass = false;
}

double game_search_run(GameSearch *game, Search *search, double allowance) {
    const Context *context = search_context(search);
    game->search = search;
    while (!game->finished && game->work < allowance && !context_should_stop(context)) {
        if (game->work >= refinement_due(game))
            refine_table(game);
        if (!game->table.values)
            break;
        if (!game->in_pass)
            begin_pass(game, search);
        game->target = fmin(game->target, goal_of(search));
        game->pause_at = fmin(allowance + LEAST_SLICE, refinement_due(game));
        game->work += WORK_PER_CASE * (double)game->knapsack->items.count;
        if (least_over_cases((Cases){examine, game, game->knapsack->items.count + 1}, context) == INFINITY)
            end_pass(game, search);
    }
    return game->proven;
}
