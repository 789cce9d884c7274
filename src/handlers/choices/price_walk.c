/* Annealing on the prices. With the others held, a menu takes a price's choice up to a threshold, so the revenue is a
 * sawtooth in that price. Each step draws one of the teeth, by Boltzmann's weights. */
#include "handlers/choices/menu.h"

#include "base/random.h"
#include <stdlib.h>
#include <string.h>

enum { FIRST_SWEEPS = 60 };
/* The heat, as shares of the revenue of one price; and the work, as a share of the tree's. */
static const double HOT = 0.25, COLD = 0.005, SHARE = 0.15;
static const double SHAVING = 1e-7; /* off every price, which turns ties the leader's way */

typedef struct {
    double cost, revenue;
} Offer;

typedef struct {
    int menu, choice;
} Use;

typedef struct {
    double at;          /* the highest price at which the choice is made */
    double base, slope; /* what making it adds to the revenue */
} Tooth;

typedef struct {
    const Menus *menus;
    Offer **offers;    /* by menu and response, at `prices` */
    ARRAY(Use) * uses; /* by column */
    Ints columns;
    double *prices, *best; /* by column */
    ARRAY(Tooth) teeth;
    Random random;
    double revenue, work;
    int sweeps, failures;
} Walk;

static void *open_walk(void *shared, Search *search) {
    const Menus *menus = shared;
    int columns = search_mpec(search)->columns.count;
    Walk walk = {menus,
                 NEW(Offer *, menus->count),
                 .prices = NEW(double, columns),
                 .best = NEW(double, columns),
                 .random = {(uint64_t)search_context(search)->options.seed},
                 .sweeps = FIRST_SWEEPS};
    walk.uses = allocate((size_t)columns, sizeof *walk.uses);
    for (int m = 0; m < menus->count; m++) {
        const Menu *menu = &menus->at[m];
        walk.offers[m] = NEW(Offer, menu->list.at.count);
        for (int k = 0; k < menu->list.at.count; k++)
            walk.offers[m][k].cost = menu->list.at.at[k].cost;
        for (int a = 0; a < menu->choices.count; a++) {
            int price = menu->charges.at[a].first;
            if (menu->ceilings[a].count && !walk.uses[price].count)
                PUSH(walk.columns, price);
            if (menu->ceilings[a].count)
                PUSH(walk.uses[price], (Use){m, a});
        }
    }
    return COPY(Walk, &walk, 1);
}

static Offer offer_per_unit(const Menu *menu, int choice) {
    return (Offer){menu->unit * menu->charges.at[choice].value, -menu->sense * menu->unit * menu->gains[choice]};
}

static void set_price(Walk *walk, int column, double price) {
    double change = price - walk->prices[column];
    walk->prices[column] = price;
    for (int u = 0; u < walk->uses[column].count && change != 0; u++) {
        Use use = walk->uses[column].at[u];
        const Menu *menu = &walk->menus->at[use.menu];
        Offer rate = offer_per_unit(menu, use.choice);
        FOR_EACH (term, menu->ceilings[use.choice]) {
            walk->offers[use.menu][term->index].cost += change * rate.cost;
            walk->offers[use.menu][term->index].revenue += change * rate.revenue;
        }
    }
}

/* Of equally cheap ones, the first pays most. */
static void keep_cheaper(Offer *best, Offer offer) {
    if (offer.cost < best->cost - 1e-9)
        *best = offer;
}

static Tooth find_tooth(Walk *walk, Use use, double price) {
    const Menu *menu = &walk->menus->at[use.menu];
    const Terms *makers = &menu->ceilings[use.choice];
    const Offer *offers = walk->offers[use.menu];
    Offer with = {INFINITY, 0}, without = with, rate = offer_per_unit(menu, use.choice);
    for (int k = 0, next = 0; k <= menu->list.at.count && next <= makers->count; next++, k++) {
        for (int end = next < makers->count ? makers->at[next].index : menu->list.at.count;
             k < end && menu->list.at.at[k].cost < without.cost; k++)
            keep_cheaper(&without, offers[k]);
        if (next == makers->count)
            break;
        k = makers->at[next].index;
        if (menu->list.at.at[k].cost >= without.cost)
            break;
        keep_cheaper(&with, (Offer){offers[k].cost - price * rate.cost, offers[k].revenue - price * rate.revenue});
    }
    walk->work += 20 + 1.5 * menu->list.at.count;
    return (Tooth){(without.cost - with.cost) / rate.cost, with.revenue - without.revenue, rate.revenue};
}

static int by_falling_threshold(const void *a, const void *b) {
    double first = ((const Tooth *)a)->at, second = ((const Tooth *)b)->at;
    return (first < second) - (first > second);
}

/* Adding Gumbel's noise to each revenue makes the greatest a draw by those weights. */
static void step(Walk *walk, int column, Interval range, double heat) {
    walk->teeth.count = 0;
    PUSH(walk->teeth, (Tooth){.at = range.upper});
    PUSH(walk->teeth, (Tooth){.at = range.lower});
    FOR_EACH (use, walk->uses[column]) {
        Tooth tooth = find_tooth(walk, *use, walk->prices[column]);
        if (tooth.at >= range.lower)
            PUSH(walk->teeth, tooth);
    }
    qsort(walk->teeth.at, (size_t)walk->teeth.count, sizeof(Tooth), by_falling_threshold);
    double base = 0, slope = 0, best = -INFINITY, price = range.lower;
    FOR_EACH (tooth, walk->teeth) {
        base += tooth->base;
        slope += tooth->slope;
        bool last = tooth + 1 == walk->teeth.at + walk->teeth.count || tooth[1].at < tooth->at;
        double score = base + slope * tooth->at - heat * log(-log(random_real(&walk->random, 1e-12, 1)));
        if (last && tooth->at <= range.upper && score > best) {
            best = score;
            price = tooth->at;
        }
    }
    double room = slope > 0 ? -heat * log(random_real(&walk->random, 1e-12, 1)) / slope : 0;
    set_price(walk, column, fmax(range.lower, price * (1 - SHAVING) - room));
    walk->work += 100.0 * walk->teeth.count;
}

static double revenue_of(const Walk *walk) {
    double revenue = 0;
    for (int m = 0; m < walk->menus->count; m++) {
        Offer best = {INFINITY, 0};
        for (int k = 0; k < walk->menus->at[m].list.at.count; k++)
            keep_cheaper(&best, walk->offers[m][k]);
        revenue += best.revenue;
    }
    return revenue;
}

static void sweep(Walk *walk, const Search *search, double heat) {
    for (int k = 0; k < walk->columns.count; k++) {
        int j = walk->columns.at[k];
        Interval range = mpec_bounds(search_mpec(search), j);
        if (isfinite(range.upper))
            step(walk, j, range, heat);
    }
}

static void anneal(Walk *walk, Search *search) {
    sweep(walk, search, 0);
    double scale = fmax(walk->revenue, revenue_of(walk)) / walk->columns.count;
    for (int k = 0; k < walk->sweeps && !context_should_stop(search_context(search)); k++)
        sweep(walk, search, scale * HOT * pow(COLD / HOT, (double)k / walk->sweeps));
    for (int k = 0; k < 3; k++)
        sweep(walk, search, 0);
    double revenue = revenue_of(walk);
    walk->failures = revenue > walk->revenue ? 0 : walk->failures + 1;
    walk->sweeps += walk->sweeps / 2;
    if (revenue <= walk->revenue)
        return;
    walk->revenue = revenue;
    memcpy(walk->best, search_values(search), (size_t)search_mpec(search)->columns.count * sizeof(double));
    FOR_EACH (j, walk->columns)
        walk->best[*j] = walk->prices[*j];
    search_offer(search, walk->best, 'M');
}

static void improve(void *state, Search *search) {
    Walk *walk = state;
    while (!search_worker(search) && walk->columns.count && !context_should_stop(search_context(search)) &&
           walk->work * (1 + walk->failures) <= SHARE * search_work(search))
        anneal(walk, search);
}

static void start(void *state, Search *search) {
    if (!search_depth(search) && search_context(search)->options.heuristics)
        improve(state, search);
}

Handler price_walk(Menus *menus) {
    return (Handler){.name = "menus", .shared = menus, .open = open_walk, .bound = start, .improve = improve};
}
