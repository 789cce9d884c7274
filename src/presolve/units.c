/* One connected component at a time, alternating means bring the coefficients near 1 (least squares, after Curtis and
 * Reid). That leaves one factor free, the size of the values. It is read from the sides, the bounds and the terms of
 * integer columns, whose outliers are mostly huge: a big M, or 1e9 for infinity. A quadratic objective takes part
 * through its gradient, as one more row for each column that it multiplies. */
#include "presolve/units.h"

#include "base/components.h"
#include "base/release_all.h"
#include <stdlib.h>

enum { PASSES = 40 };
/* Logarithms within these need no scaling. */
static const double WIDEST_COEFFICIENT = 8, LEAST_SIZE = -5, GREATEST_SIZE = 11;
static const double WANTED_SIZE = 3;
/* Sizes above a gap this wide are outliers, if at least that share lies below it. */
static const double WIDE_GAP = 7, LEAST_SHARE = 0.12;

typedef struct {
    int row, column, other; /* items; `other` is a product's second column, or -1 */
    double logarithm;
} Entry;

/* Items are the columns, the rows, and the gradients. */
typedef struct {
    const Model *model;
    int count, first_gradient;
    ARRAY(Entry) entries;
    Terms sizes; /* by item: the logarithm of a value that it takes */
    double *shift;
    bool *pinned;
    int *component;
    bool *wanted; /* by component */
    int *tied;    /* as components: the members of a cone share one factor */
} Units;

static bool is_whole(const Model *model, const Expression *body) {
    FOR_EACH (term, body->terms)
        if (!model->columns.at[term->index].integer || term->value != floor(term->value))
            return false;
    return body->terms.count && expression_is_linear(body);
}

static void pin_columns(Units *units) {
    const Model *model = units->model;
    for (int j = 0; j < model->columns.count; j++)
        units->pinned[j] = model->columns.at[j].integer;
    FOR_EACH (set, model->sets)
        FOR_EACH (member, set->members)
            units->pinned[member->index] = true;
    FOR_EACH (cone, model->cones)
        FOR_EACH (member, cone->members) {
            components_join(units->tied, cone->members.at[0], *member);
            components_join(units->component, cone->members.at[0], *member);
            units->pinned[*member] |= model->columns.at[*member].price_of >= 0;
        }
    for (int j = 0; j < model->columns.count; j++) {
        units->tied[j] = components_find(units->tied, j);
        units->pinned[units->tied[j]] |= units->pinned[j];
    }
    for (int j = 0; j < model->columns.count; j++)
        units->pinned[j] = units->pinned[units->tied[j]];
}

/* A price's unit follows from its row's and the follower objective's. If one must keep its unit, so must they. */
static bool prices_may_move(const Units *units) {
    for (int j = 0; j < units->model->columns.count; j++)
        if (units->model->columns.at[j].price_of >= 0 && units->pinned[j])
            return false;
    return true;
}

static void pin_rows(Units *units) {
    const Model *model = units->model;
    bool *pinned = units->pinned + model->columns.count, movable = prices_may_move(units);
    for (int i = 0; i < model->rows.count; i++)
        pinned[i] = is_whole(model, &model->rows.at[i].body);
    FOR_EACH (column, model->columns)
        if (column->price_of >= 0 && !movable)
            pinned[column->price_of] = true;
}

static void add_size(Units *units, int item, double value) {
    if (isfinite(value) && value != 0)
        terms_add(&units->sizes, item, log2(fabs(value)));
}

static void add_entry(Units *units, int row, int column, int other, double value) {
    const Column *columns = units->model->columns.at;
    if (columns[column].price_of >= 0 || (other >= 0 && columns[other].price_of >= 0))
        return;
    if (other >= 0 && units->pinned[other])
        other = -1;
    if (units->pinned[column] && other >= 0) {
        column = other;
        other = -1;
    }
    if (units->pinned[column]) {
        add_size(units, row, value);
        return;
    }
    PUSH(units->entries, (Entry){row, column, other, log2(fabs(value))});
    components_join(units->component, row, column);
    if (other >= 0)
        components_join(units->component, row, other);
}

static void list_gradients(Units *units, const Expression *objective, int first) {
    bool *multiplied = NEW(bool, units->model->columns.count);
    FOR_EACH (product, objective->products)
        for (int k = 0; k < 2; k++) {
            int own = k ? product->second : product->first, other = k ? product->first : product->second;
            if (!units->pinned[other])
                add_entry(units, first + own, other, -1, product->value);
            multiplied[own] |= !units->pinned[other] && units->model->columns.at[other].price_of < 0;
        }
    FOR_EACH (term, objective->terms)
        if (multiplied[term->index])
            add_size(units, first + term->index, term->value);
    release(multiplied);
}

static void list_evidence(Units *units) {
    const Model *model = units->model;
    for (int j = 0; j < model->columns.count; j++) {
        const Column *column = &model->columns.at[j];
        if (units->pinned[j] || column->price_of >= 0)
            continue;
        add_size(units, j, column->lower);
        add_size(units, j, column->upper);
    }
    for (int i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.at[i];
        int item = model->columns.count + i;
        FOR_EACH (term, row->body.terms)
            add_entry(units, item, term->index, -1, term->value);
        FOR_EACH (product, row->body.products)
            add_entry(units, item, product->first, product->second, product->value);
        add_size(units, item, row->lower);
        add_size(units, item, row->upper);
    }
    list_gradients(units, &model->leader.body, units->first_gradient);
    list_gradients(units, &model->follower.body, units->first_gradient + model->columns.count);
    for (int k = 0; k < units->count; k++)
        units->component[k] = components_find(units->component, k);
}

/* Moves the items from `first` to `end` to where their entries average 0. Returns the longest move. */
static double centre(const Units *units, double *shift, double weight, int first, int end) {
    double *sum = NEW(double, units->count), longest = 0;
    int *count = NEW(int, units->count);
    FOR_EACH (entry, units->entries) {
        double error = weight * entry->logarithm + shift[entry->row] + shift[entry->column];
        error += entry->other < 0 ? 0 : shift[entry->other];
        int item = first ? entry->row : units->tied[entry->column];
        sum[item] += error;
        count[item]++;
        if (!first && entry->other >= 0) { /* each factor of a product takes half of the move */
            sum[units->tied[entry->other]] += error;
            count[units->tied[entry->other]] += 2;
            count[item]++;
        }
    }
    for (int k = first; k < end; k++)
        if (count[k] && !units->pinned[k] && (units->wanted[units->component[k]] || k >= units->first_gradient)) {
            shift[k] -= sum[k] / count[k];
            longest = fmax(longest, fabs(sum[k] / count[k]));
        }
    for (int j = first; j < units->model->columns.count; j++)
        shift[j] = shift[units->tied[j]];
    RELEASE_ALL(sum, count);
    return longest;
}

static void balance(const Units *units, double *shift, double weight, double precision, const Context *context) {
    int columns = units->model->columns.count;
    for (int pass = 0; pass < PASSES && !context_should_stop(context); pass++) {
        double move = centre(units, shift, weight, columns, units->count);
        if (move + centre(units, shift, weight, 0, columns) < precision)
            break;
    }
}

static int by_index_and_value(const void *a, const void *b) {
    const Term *first = a, *second = b;
    if (first->index != second->index)
        return first->index - second->index;
    return (first->value > second->value) - (first->value < second->value);
}

static void sort_terms(Terms *terms) {
    if (terms->count)
        qsort(terms->at, (size_t)terms->count, sizeof(Term), by_index_and_value);
}

typedef struct {
    double all, usual; /* medians: of all, and of those below the outliers */
} Medians;

static Medians medians_of(const Term *sorted, int count) {
    int usual = 1;
    while (usual < count && (usual < LEAST_SHARE * count || sorted[usual].value - sorted[usual - 1].value < WIDE_GAP))
        usual++;
    return (Medians){sorted[(count - 1) / 2].value, sorted[(usual - 1) / 2].value};
}

/* By component: how far the sizes are above WANTED_SIZE, in steps along `direction`, or in plain logarithms. */
static Medians *excess_sizes(const Units *units, const double *direction) {
    Terms excesses = {0};
    FOR_EACH (size, units->sizes) {
        int k = size->index;
        double sign = k < units->model->columns.count ? 1 : -1, rate = direction ? sign * direction[k] : 1;
        if (rate > 0.1)
            terms_add(&excesses, units->component[k], (size->value - sign * units->shift[k] - WANTED_SIZE) / rate);
    }
    sort_terms(&excesses);
    Medians *medians = NEW(Medians, units->count);
    for (int first = 0, end = 0; first < excesses.count; first = end) {
        while (end < excesses.count && excesses.at[end].index == excesses.at[first].index)
            end++;
        medians[excesses.at[first].index] = medians_of(excesses.at + first, end - first);
    }
    RELEASE(excesses);
    return medians;
}

static bool is_far(double excess) { return excess + WANTED_SIZE < LEAST_SIZE || excess + WANTED_SIZE > GREATEST_SIZE; }

/* Squares double the spread of their columns' units. */
static bool find_uneven_squares(Units *units, const Expression *objective) {
    Interval sizes = {INFINITY, -INFINITY};
    FOR_EACH (product, objective->products)
        if (product->first == product->second && !units->pinned[product->first])
            sizes = (Interval){fmin(sizes.lower, fabs(product->value)), fmax(sizes.upper, fabs(product->value))};
    bool uneven = sizes.upper > exp2(WIDEST_COEFFICIENT) * sizes.lower;
    FOR_EACH (product, objective->products)
        units->wanted[units->component[product->first]] |= uneven;
    return uneven;
}

static bool find_badly_scaled(Units *units) {
    centre(units, units->shift, 1, units->first_gradient, units->count);
    Medians *medians = excess_sizes(units, NULL);
    bool any = false;
    for (int k = 0; k < units->count; k++)
        any |= units->wanted[k] = is_far(medians[k].all) && is_far(medians[k].usual);
    FOR_EACH (entry, units->entries)
        if (entry->row < units->first_gradient && fabs(entry->logarithm) > WIDEST_COEFFICIENT)
            any = units->wanted[units->component[entry->row]] = true;
    any |= find_uneven_squares(units, &units->model->leader.body);
    any |= find_uneven_squares(units, &units->model->follower.body);
    release(medians);
    return any;
}

/* The free factor moves all columns alike unless rows hold products. Balancing without the coefficients finds it. */
static void choose_sizes(Units *units, const Context *context) {
    double *direction = NEW(double, units->count);
    for (int k = 0; k < units->count; k++)
        if (!units->pinned[k] && units->wanted[units->component[k]])
            direction[k] = k < units->model->columns.count ? 1 : -1;
    balance(units, direction, 0, 1e-3, context);
    Medians *medians = excess_sizes(units, direction);
    for (int k = 0; k < units->count; k++)
        units->shift[k] += direction[k] * medians[units->component[k]].usual;
    centre(units, units->shift, 1, units->model->columns.count, units->count);
    RELEASE_ALL(direction, medians);
}

/* Brings the follower's usual cost near 1 if it is far from it. Whole costs of integer columns stay whole. */
static double follower_shift(const Units *units) {
    const Model *model = units->model;
    const double *shift = units->shift;
    Terms costs = {0};
    bool whole = false;
    FOR_EACH (term, model->follower.body.terms) {
        whole |= model->columns.at[term->index].integer && model->columns.at[term->index].follower;
        if (model->columns.at[term->index].follower)
            terms_add(&costs, 0, log2(fabs(term->value)) + shift[term->index]);
    }
    FOR_EACH (product, model->follower.body.products)
        terms_add(&costs, 0, log2(fabs(product->value)) + shift[product->first] + shift[product->second]);
    sort_terms(&costs);
    double usual = costs.count && !whole && prices_may_move(units) ? medians_of(costs.at, costs.count).usual : 0;
    RELEASE(costs);
    return fabs(usual) > WIDEST_COEFFICIENT ? -round(usual) : 0;
}

Shifts find_units(const Model *model, const Context *context) {
    int columns = model->columns.count, first_gradient = columns + model->rows.count;
    int count =
        first_gradient + (model->leader.body.products.count || model->follower.body.products.count) * 2 * columns;
    Units units = {.model = model,
                   .count = count,
                   .first_gradient = first_gradient,
                   .shift = NEW(double, count),
                   .pinned = NEW(bool, count),
                   .component = components_create(count),
                   .wanted = NEW(bool, count),
                   .tied = components_create(count)};
    pin_columns(&units);
    pin_rows(&units);
    list_evidence(&units);
    if (find_badly_scaled(&units)) {
        balance(&units, units.shift, 1, 0.05, context);
        choose_sizes(&units, context);
    }
    for (int k = 0; k < first_gradient; k++)
        units.shift[k] = round(units.shift[k]);
    Shifts shifts = {units.shift, units.shift + columns, follower_shift(&units)};
    for (int j = 0; j < columns; j++)
        if (model->columns.at[j].price_of >= 0)
            shifts.columns[j] = shifts.rows[model->columns.at[j].price_of] - shifts.follower;
    RELEASE_ALL(units.entries.at, units.sizes.at, units.pinned, units.component, units.wanted, units.tied);
    return shifts;
}
