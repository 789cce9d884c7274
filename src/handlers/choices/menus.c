#include "handlers/choices/menus.h"

#include "base/lookup.h"
#include "handlers/choices/menu.h"
#include "handlers/choices/two_valued.h"
#include <stdlib.h>

/* About nanoseconds, for listing all blocks. One may take a few times its share. */
static const double ALL_WORK = 6e9, MOST_SHARES = 6;

static int by_choice(const void *a, const void *b) {
    const Product *first = a, *second = b;
    return first->second != second->second ? first->second - second->second : first->first - second->first;
}

static int find_charge(const Menu *menu, int price, int choice) {
    const Product *found = bsearch(&(Product){price, choice, 0}, menu->charges.at, (size_t)menu->charges.count,
                                   sizeof(Product), by_choice);
    return found ? (int)(found - menu->charges.at) : -1;
}

/* One price on each priced column, which starts at zero and only raises its cost. */
static bool read_charges(const Kkt *kkt, Menu *menu) {
    const Model *model = kkt->model;
    menu->charges = cost_products(kkt, menu->block);
    if (menu->charges.count != kkt->blocks.at[menu->block].products.count)
        return false;
    qsort(menu->charges.at, (size_t)menu->charges.count, sizeof(Product), by_choice);
    FOR_EACH (charge, menu->charges) {
        if (charge->value <= 0 || model->columns.at[charge->first].lower != 0 ||
            model->columns.at[charge->first].price_of >= 0 ||
            (charge > menu->charges.at && charge[-1].second == charge->second))
            return false;
        PUSH(menu->choices, charge->second);
    }
    menu->gains = NEW(double, menu->charges.count);
    FOR_EACH (i, kkt->blocks.at[menu->block].rows)
        FOR_EACH (term, model->rows.at[*i].body.terms)
            if (!model->columns.at[term->index].follower)
                return false;
    return true;
}

/* By block: a menu, whose unit is zero unless the leader sees the block only through what it pays. Marks in `held` the
 * prices that matter elsewhere. */
static Menu *find_menus(const Kkt *kkt, const Context *context, bool *held) {
    const Model *model = kkt->model;
    Menu *menus = NEW(Menu, kkt->blocks.count);
    for (int b = 0; b < kkt->blocks.count && !context_should_stop(context); b++) {
        menus[b].block = b;
        menus[b].sense = model->leader.sense;
        if (kkt->blocks.at[b].products.count && !kkt->block[b].priced && read_charges(kkt, &menus[b]))
            menus[b].unit = two_valued_unit(kkt, b, held, context);
    }
    FOR_EACH (term, model->leader.body.terms) {
        held[term->index] = true;
        if (kkt->blocks.of_column[term->index] >= 0)
            menus[kkt->blocks.of_column[term->index]].unit = 0;
    }
    FOR_EACH (product, model->leader.body.products)
        for (int k = 0; k < 2; k++) {
            int own = k ? product->first : product->second, other = k ? product->second : product->first;
            Menu *menu = kkt->blocks.of_column[own] < 0 ? NULL : &menus[kkt->blocks.of_column[own]];
            int charge = menu && menu->unit > 0 ? find_charge(menu, other, own) : -1;
            if (charge >= 0)
                menu->gains[charge] = product->value;
            else if (menu)
                menu->unit = 0;
            held[other] |= charge < 0;
        }
    return menus;
}

/* By choice of the response: the least that doing without it costs more, among the responses that make only some of its
 * choices. */
static void find_savings(const Menu *menu, const Response *response, double *savings) {
    for (int k = 0; k < response->choices.count; k++)
        savings[k] = INFINITY;
    FOR_EACH (other, menu->list.at) {
        if (other->choices.count >= response->choices.count || !is_subset(&other->choices, &response->choices))
            continue;
        for (int k = 0; k < response->choices.count; k++)
            if (ints_position(&other->choices, response->choices.at[k]) < 0)
                savings[k] = fmin(savings[k], other->cost - response->cost);
    }
}

/* A ceiling is the highest price at which the response stays optimal. */
static void find_ceilings(Menu *menu) {
    double *savings = NEW(double, menu->choices.count);
    menu->ceilings = NEW(Terms, menu->choices.count);
    for (int r = 0; r < menu->list.at.count; r++) {
        const Ints *choices = &menu->list.at.at[r].choices;
        find_savings(menu, &menu->list.at.at[r], savings);
        for (int k = 0; k < choices->count; k++)
            terms_add(&menu->ceilings[choices->at[k]], r,
                      fmax(savings[k], 0) / (menu->unit * menu->charges.at[choices->at[k]].value));
    }
    release(savings);
}

/* A price above every ceiling is never paid and changes nothing, so it is capped there. */
static void cap_prices(const Kkt *kkt, const Menu *menus, bool *held, Model *model) {
    double *highest = NEW(double, model->columns.count);
    for (const Menu *menu = menus; menu < menus + kkt->blocks.count; menu++) {
        FOR_EACH (j, kkt->blocks.at[menu->block].linking)
            held[*j] |= menu->unit == 0 || model->columns.at[*j].integer;
        for (int a = 0; menu->unit > 0 && a < menu->charges.count; a++) {
            const Product *charge = &menu->charges.at[a];
            double ceiling = menu->list.complete
                                 ? terms_largest(&menu->ceilings[a])
                                 : (menu->list.free_cost - menu->list.cheapest) / (menu->unit * charge->value);
            highest[charge->first] = fmax(highest[charge->first], isnan(ceiling) ? INFINITY : ceiling);
        }
    }
    FOR_EACH (j, kkt->blocks.linking)
        if (!held[*j])
            model->columns.at[*j].upper = fmin(model->columns.at[*j].upper, highest[*j]);
    release(highest);
}

static int add_column(Model *model, const char *name, double lower, double upper) {
    PUSH(model->columns, (Column){.name = text_copy(name), .lower = lower, .upper = upper, .price_of = -1});
    return model->columns.count - 1;
}

static void add_row(Model *model, const char *name, Terms terms, double lower, double upper) {
    terms_merge(&terms);
    PUSH(model->rows,
         (Row){.name = text_copy(name), .lower = lower, .upper = upper, .body.terms = terms, .indicator = -1});
}

static void remove_block(const Block *block, Model *model) {
    FOR_EACH (j, block->columns) {
        Column *column = &model->columns.at[*j];
        *column = (Column){.name = column->name, .price_of = -1};
    }
    FOR_EACH (i, block->rows) {
        Row *row = &model->rows.at[*i];
        expression_release(&row->body);
        *row = (Row){.name = row->name, .lower = -INFINITY, .upper = INFINITY, .indicator = -1};
    }
}

/* The choice's own column becomes the binary; those that pick a response begin at `first_response`. Returns the column
 * of its payment. */
static int write_choice(const Menu *menu, int a, int first_response, Model *model) {
    int price = menu->charges.at[a].first, made = menu->choices.at[a];
    double cap = model->columns.at[price].upper;
    model->columns.at[made].upper = 1;
    model->columns.at[made].integer = true;
    int paid = add_column(model, "paid", 0, fmin(cap, terms_largest(&menu->ceilings[a])));
    Terms sum = {0}, ceiling = {0}, at_most_price = {0}, at_least_price = {0};
    terms_add(&sum, made, -1);
    terms_add(&ceiling, paid, 1);
    FOR_EACH (term, menu->ceilings[a]) {
        terms_add(&sum, first_response + term->index, 1);
        terms_add(&ceiling, first_response + term->index, -fmin(cap, term->value));
    }
    add_row(model, "made", sum, 0, 0);
    add_row(model, "ceiling", ceiling, -INFINITY, 0);
    terms_add_scaled(&at_most_price, &(Terms){(Term[]){{paid, 1}, {price, -1}}, 2, 2}, 1);
    add_row(model, "paid", at_most_price, -INFINITY, 0);
    terms_add_scaled(&at_least_price, &(Terms){(Term[]){{price, 1}, {paid, -1}, {made, cap}}, 3, 3}, 1);
    add_row(model, "unpaid", at_least_price, -INFINITY, cap);
    terms_add(&model->leader.body.terms, paid, menu->unit * menu->gains[a]);
    return paid;
}

/* Costs are counted from the cheapest response, in units of the first price. */
static void write_menu(const Menu *menu, Model *model) {
    double scale = 1 / (menu->unit * menu->charges.at[0].value), base = menu->list.at.at[0].cost;
    Terms total = {0}, one = {0};
    int cost = add_column(model, "cost", 0, INFINITY);
    terms_add(&total, cost, -1);
    int first_response = model->columns.count;
    FOR_EACH (response, menu->list.at) {
        int picked = add_column(model, "picked", 0, 1);
        terms_add(&one, picked, 1);
        terms_add(&total, picked, scale * (response->cost - base));
        Terms no_cheaper = {0};
        terms_add(&no_cheaper, cost, 1);
        FOR_EACH (a, response->choices)
            terms_add(&no_cheaper, menu->charges.at[*a].first, -scale * menu->unit * menu->charges.at[*a].value);
        add_row(model, "no_cheaper", no_cheaper, -INFINITY, scale * (response->cost - base));
    }
    for (int a = 0; a < menu->choices.count; a++)
        if (menu->ceilings[a].count)
            terms_add(&total, write_choice(menu, a, first_response, model),
                      scale * menu->unit * menu->charges.at[a].value);
    add_row(model, "one", one, 1, 1);
    add_row(model, "cost", total, 0, 0);
}

static bool prices_are_bounded(const Menu *menu, const Model *model) {
    for (int a = 0; a < menu->choices.count; a++)
        if (menu->ceilings[a].count && !(model->columns.at[menu->charges.at[a].first].upper < 1e7))
            return false;
    return true;
}

/* Out of an objective, what touches the columns that are no longer the follower's. */
static void drop_terms(const Kkt *kkt, const Model *model, Expression *body) {
    FOR_EACH (term, body->terms)
        if (term->index < kkt->model->columns.count && kkt->blocks.of_column[term->index] >= 0)
            term->value *= model->columns.at[term->index].follower;
    FOR_EACH (product, body->products)
        for (int k = 0; k < 2; k++) {
            int j = k ? product->first : product->second;
            product->value *= kkt->blocks.of_column[j] < 0 || model->columns.at[j].follower;
        }
    terms_merge(&body->terms);
    products_merge(&body->products);
}

static bool list_all(const Kkt *kkt, Menu *menus, const Context *context) {
    double work = ALL_WORK;
    bool any = false;
    for (Menu *menu = menus; menu < menus + kkt->blocks.count; menu++) {
        if (menu->unit == 0)
            continue;
        double share = fmin(work, MOST_SHARES * work / (kkt->blocks.count - menu->block)), left = share;
        menu->list = list_responses(kkt, menu->block, &menu->choices, menu->unit, context, &left);
        work -= share - left;
        menu->list.complete &= menu->list.at.count > 0;
        if (menu->list.complete)
            find_ceilings(menu);
        any |= menu->list.complete;
    }
    return any;
}

Model *blocks_to_menus(const Model *stated, const Context *context, Handlers *handlers) {
    if (!context->options.menus || !context->options.integral_vertices || !stated->follower.body.products.count)
        return NULL;
    const Kkt *kkt = kkt_build(stated);
    bool *held = columns_in_leader_constraints(kkt);
    Menu *menus = find_menus(kkt, context, held);
    if (!list_all(kkt, menus, context))
        return NULL;
    Model *model = model_copy(stated);
    cap_prices(kkt, menus, held, model);
    Menus *written = NEW(Menus, 1);
    long responses = 0;
    for (Menu *menu = menus; menu < menus + kkt->blocks.count; menu++) {
        if (!menu->list.complete || !prices_are_bounded(menu, model))
            continue;
        remove_block(&kkt->blocks.at[menu->block], model);
        write_menu(menu, model);
        responses += menu->list.at.count;
        PUSH(*written, *menu);
    }
    drop_terms(kkt, model, &model->leader.body);
    drop_terms(kkt, model, &model->follower.body);
    log_info(&context->log, "Listed %ld responses for %d of the follower's %d blocks", responses, written->count,
             kkt->blocks.count);
    PUSH(*handlers, price_walk(written));
    return model;
}
