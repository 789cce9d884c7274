#include "duality/duality_rows.h"

#include "duality/few_shared.h"
#include <stdlib.h>
#include <string.h>

enum { MOST_PROPOSALS = 4 };

typedef struct {
    Interval multiplier, t;
} Box;

/* One product, multiplier * t. Where both are bounded, it is its first estimate on the widest box plus `excess`. */
typedef struct {
    int multiplier;
    Terms t;
    Box widest;
    int excess, row;        /* a column and the first of two local rows; or -1 */
    const Balance *balance; /* of which the multiplier is an own one, or NULL */
} Link;

typedef struct {
    int row;
    Terms linear;
    double constant;
    ARRAY(Link) links;
    int first_link; /* counted over all blocks */
    bool has_hubs;  /* shared multipliers that are worth splitting */
} Gap;

typedef struct {
    ARRAY(Gap) gaps;
    int link_count, first_multiplier;
} Duality;

typedef struct {
    const Duality *duality;
    Box *written; /* by link */
    Terms terms;

    double *blame; /* by column */
    Ints blamed;
} Worker;

static void *open_worker(void *shared, Search *search) {
    Worker *worker = NEW(Worker, 1);
    worker->duality = shared;
    worker->written = NEW(Box, worker->duality->link_count);
    for (int k = 0; k < worker->duality->link_count; k++)
        worker->written[k].t.lower = NAN;
    worker->blame = NEW(double, search_mpec(search)->columns.count);
    return worker;
}

static bool is_bounded(Interval range) { return isfinite(range.upper - range.lower); }

/* A factor fixed at an end of its global range makes the global estimates exact, so the row need not change. */
static Box box_of(const Link *link, const Search *search) {
    const double *lower = search_lower(search), *upper = search_upper(search);
    const double *global_lower = search_global_lower(search), *global_upper = search_global_upper(search);
    int m = link->multiplier;
    Box box = {{lower[m], upper[m]}, terms_range(&link->t, lower, upper)};
    Box global = {{global_lower[m], global_upper[m]}, terms_range(&link->t, global_lower, global_upper)};
    bool at_end = box.t.upper == global.t.lower || box.t.lower == global.t.upper ||
                  box.multiplier.upper == global.multiplier.lower || box.multiplier.lower == global.multiplier.upper;
    return at_end && link->row >= 0 && is_bounded(global.t) ? global : box;
}

/* Adds factor * (multiplier * t, linearised at the corner (a, l)); returns its constant. */
static double add_corner(Terms *terms, const Link *link, double a, double l, double factor) {
    if (a != 0)
        terms_add_scaled(terms, &link->t, factor * a);
    terms_add(terms, link->multiplier, factor * l);
    return -factor * a * l;
}

static void write_excess_row(Worker *worker, Search *search, const Link *link, int row, double a, double l) {
    Terms *terms = &worker->terms;
    double constant = -INFINITY;
    terms->count = 0;
    if (a != link->widest.multiplier.lower || l != link->widest.t.lower) {
        constant = add_corner(terms, link, a, l, 1) +
                   add_corner(terms, link, link->widest.multiplier.lower, link->widest.t.lower, -1);
        terms_add(terms, link->excess, -1);
        terms_merge(terms);
    }
    search_write_row(search, row, terms, -INFINITY, -constant);
}

/* Returns -INFINITY if the product has no estimate. */
static double add_estimate(Terms *terms, const Link *link, Box box) {
    if (link->excess >= 0) {
        terms_add(terms, link->excess, 1);
        box = link->widest;
    }
    if (box.t.lower == box.t.upper && !is_bounded(box.multiplier))
        return add_corner(terms, link, 0, box.t.lower, 1);
    if (box.multiplier.lower == box.multiplier.upper && !is_bounded(box.t))
        return add_corner(terms, link, box.multiplier.lower, 0, 1);
    if (isfinite(box.multiplier.lower + box.t.lower))
        return add_corner(terms, link, box.multiplier.lower, box.t.lower, 1);
    if (isfinite(box.multiplier.upper + box.t.upper))
        return add_corner(terms, link, box.multiplier.upper, box.t.upper, 1);
    return -INFINITY;
}

static bool same_box(Box a, Box b) {
    return a.t.lower == b.t.lower && a.t.upper == b.t.upper && a.multiplier.lower == b.multiplier.lower &&
           a.multiplier.upper == b.multiplier.upper;
}

static void write_gap(Worker *worker, Search *search, const Gap *gap) {
    Box *written = worker->written + gap->first_link;
    bool changed = !gap->links.count;
    for (int k = 0; k < gap->links.count; k++) {
        Box box = box_of(&gap->links.at[k], search);
        if (same_box(box, written[k]))
            continue;
        const Link *link = &gap->links.at[k];
        changed |= link->row < 0 || isnan(written[k].t.lower);
        written[k] = box;
        if (link->row >= 0) {
            write_excess_row(worker, search, link, link->row, box.multiplier.lower, box.t.lower);
            write_excess_row(worker, search, link, link->row + 1, box.multiplier.upper, box.t.upper);
        }
    }
    if (!changed)
        return;
    Terms *terms = &worker->terms;
    terms->count = 0;
    terms_add_scaled(terms, &gap->linear, 1);
    double constant = gap->constant, size = fabs(constant);
    for (int k = 0; k < gap->links.count; k++) {
        double own = add_estimate(terms, &gap->links.at[k], written[k]);
        constant += own;
        size += fabs(own);
    }
    terms_merge(terms);
    search_write_row(search, gap->row, terms, -INFINITY, 1e-12 * size - constant);
}

static void relax(void *state, Search *search) {
    Worker *worker = state;
    FOR_EACH (gap, worker->duality->gaps)
        write_gap(worker, search, gap);
}

static void blame(Worker *worker, int column, double share) {
    if (column < worker->duality->first_multiplier || !(share > 0))
        return;
    if (worker->blame[column] == 0)
        PUSH(worker->blamed, column);
    worker->blame[column] += share;
}

/* Shares each estimate's error out among the multipliers whose ranges make up the width of the link's. */
static void blame_hubs(Worker *worker, const Search *search, const Link *link, Box box) {
    const double *values = search_values(search), *lower = search_lower(search), *upper = search_upper(search);
    double multiplier = values[link->multiplier], t = terms_dot(&link->t, values);
    double error = fmin((multiplier - box.multiplier.lower) * (t - box.t.lower),
                        (box.multiplier.upper - multiplier) * (box.t.upper - t));
    if (!(error > 1e-6) || isinf(error))
        return;
    if (!link->balance) {
        blame(worker, link->multiplier, error);
        return;
    }
    Interval range = terms_range(&link->balance->shared, lower, upper);
    FOR_EACH (term, link->balance->shared)
        blame(worker, term->index,
              error * fabs(term->value) * (upper[term->index] - lower[term->index]) / (range.upper - range.lower));
}

static void propose_split(Search *search, int column, double violation) {
    double lower = search_lower(search)[column], upper = search_upper(search)[column];
    if (upper - lower < 1e-3 * fmax(fabs(lower), fabs(upper)) || upper - lower < 1e-5)
        return;
    double point = 0.5 * search_values(search)[column] + 0.25 * (lower + upper);
    search_add_candidate(
        search, (Candidate){BLB_CANDIDATE_SPATIAL, {at_most(column, point), at_least(column, point)}, violation, -1});
}

static void propose(void *state, Search *search) {
    Worker *worker = state;
    if (!search_candidate_count(search))
        return;
    FOR_EACH (gap, worker->duality->gaps)
        for (int k = 0; k < gap->links.count && gap->has_hubs; k++)
            blame_hubs(worker, search, &gap->links.at[k], worker->written[gap->first_link + k]);
    for (int round = 0; round < MOST_PROPOSALS && worker->blamed.count; round++) {
        int worst = worker->blamed.at[0];
        FOR_EACH (column, worker->blamed)
            worst = worker->blame[*column] > worker->blame[worst] ? *column : worst;
        if (worker->blame[worst] > 0)
            propose_split(search, worst, worker->blame[worst]);
        worker->blame[worst] = 0;
    }
    FOR_EACH (column, worker->blamed)
        worker->blame[*column] = 0;
    worker->blamed.count = 0;
}

/* The rows follow from the pairs. */
static bool any_ray_holds(void *state, Search *search, const double *ray) {
    (void)state, (void)search, (void)ray;
    return true;
}

static int by_multiplier(const void *a, const void *b) {
    const Product *first = a, *second = b;
    return first->second != second->second ? first->second - second->second : first->first - second->first;
}

static Gap read_gap(const Kkt *kkt, Expression *body, double constant, const Link *owners) {
    Gap gap = {.linear = body->terms, .constant = constant};
    if (body->products.count)
        qsort(body->products.at, (size_t)body->products.count, sizeof(Product), by_multiplier);
    FOR_EACH (product, body->products) {
        Interval range = mpec_bounds(&kkt->mpec, product->second);
        if (range.lower == 0 && range.upper == 0)
            continue;
        if (!gap.links.count || gap.links.at[gap.links.count - 1].multiplier != product->second) {
            Link link = owners[product->second];
            link.multiplier = product->second;
            link.excess = link.row = -1;
            PUSH(gap.links, link);
        }
        terms_add(&gap.links.at[gap.links.count - 1].t, product->first, product->value);
    }
    return gap;
}

static bool is_two_valued(const Mpec *mpec, const Terms *t) {
    const MpecColumn *column = &mpec->columns.at[t->at[0].index];
    return t->count == 1 && column->integer && column->upper - column->lower <= 1;
}

static bool is_exact(const Mpec *mpec, const Gap *gap) {
    FOR_EACH (link, gap->links)
        if (!is_two_valued(mpec, &link->t))
            return false;
    return true;
}

/* The estimates are close only where a link is one leader column and its multiplier is bounded. */
static bool has_simple_links(const Mpec *mpec, const Gap *gap) {
    FOR_EACH (link, gap->links)
        if (link->t.count > 1 || !is_bounded(mpec_bounds(mpec, link->multiplier)) ||
            !is_bounded(mpec_bounds(mpec, link->t.at[0].index)))
            return false;
    return true;
}

static Interval range_of(const Mpec *mpec, const Terms *terms) {
    Interval range = {0, 0};
    FOR_EACH (term, *terms) {
        Interval bounds = mpec_bounds(mpec, term->index);
        range.lower += term->value * (term->value > 0 ? bounds.lower : bounds.upper);
        range.upper += term->value * (term->value > 0 ? bounds.upper : bounds.lower);
    }
    return range;
}

static void lift(Mpec *mpec, Gap *gap, Plugin *plugin) {
    gap->row = mpec_add_local_row(mpec);
    FOR_EACH (term, gap->linear)
        PUSH(plugin->columns, term->index);
    FOR_EACH (link, gap->links) {
        PUSH(plugin->columns, link->multiplier);
        FOR_EACH (term, link->t)
            PUSH(plugin->columns, term->index);
        link->widest = (Box){mpec_bounds(mpec, link->multiplier), range_of(mpec, &link->t)};
        if (!is_bounded(link->widest.multiplier) || !is_bounded(link->widest.t))
            continue;
        link->excess =
            mpec_add_column(mpec, text_format("excess_%s", mpec->columns.at[link->multiplier].name), 0, INFINITY);
        link->row = mpec_add_local_row(mpec);
        mpec_add_local_row(mpec);
        PUSH(plugin->columns, link->excess);
    }
}

void add_duality_rows(Kkt *kkt, const Context *context, Plugins *plugins) {

    Mpec *mpec = &kkt->mpec;
    Duality *duality = NEW(Duality, 1);
    duality->first_multiplier = kkt->model->columns.count;
    Plugin plugin = {.name = "duality rows",
                     .shared = duality,
                     .open = open_worker,

                     .relax = relax,
                     .propose = propose,
                     .follow_ray = any_ray_holds};
    const Balances *balances = kkt_balances(kkt);
    Link *owners = NEW(Link, mpec->columns.count);
    bool *lifted = NEW(bool, kkt->blocks.count);
    bool *exact = NEW(bool, kkt->blocks.count);
    for (int b = 0; b < kkt->blocks.count; b++) {
        Expression body;
        double constant = 0;
        if (!context->options.duality_rows || !kkt->block[b].linear || !balances[b].count ||
            !kkt_duality_gap(kkt, b, &body, &constant))
            continue;
        FOR_EACH (balance, balances[b])
            FOR_EACH (term, balance->own)
                owners[term->index] = (Link){.balance = balance};
        Gap gap = read_gap(kkt, &body, constant, owners);
        gap.has_hubs = few_shared_multipliers(kkt, &balances[b]).count > 0;
        exact[b] = is_exact(mpec, &gap);
        /* With few shared multipliers, their polytope does the same work on a much smaller LP. */
        if (!has_simple_links(mpec, &gap) || (gap.has_hubs && !exact[b])) {
            exact[b] = false;
            continue;
        }
        lift(mpec, &gap, &plugin);
        lifted[b] = true;
        gap.first_link = duality->link_count;
        duality->link_count += gap.links.count;
        PUSH(duality->gaps, gap);
    }
    FOR_EACH (pair, mpec->pairs)
        pair->implied |= pair->block >= 0 && exact[pair->block];
    if (context->options.shared_multipliers)
        add_few_shared(kkt, balances, lifted, plugins);
    if (duality->gaps.count)
        PUSH(*plugins, plugin);
}
