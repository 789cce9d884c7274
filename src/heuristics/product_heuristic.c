#include "heuristics/product_heuristic.h"

#include "heuristics/product.h"
#include <string.h>

static const double USUAL_SHARE = 0.03, HOPELESS_SHARE = 0.6, LONG_SEARCH = 2e9;
static const double LEAST_START = 5e5, LEAST_FIRST_START = 1e7;
static const double FAILURES_TO_HALVE = 15; /* the share */
static const double ROOTS_PER_START = 2;    /* a guess at the first start's work, in solves of the root */

typedef struct {
    const Model *model;
    Search *search;
    ProductSearch *product;
    double *columns;
    double start_work;             /* expected */
    double last;                   /* the search's work at the last start */
    double incumbent, improved_at; /* the latter in the search's work */
    int starts, failures;
} Runner;

static void *open_runner(void *shared, Search *search) {
    Runner *runner = NEW(Runner, 1);
    *runner = (Runner){.model = shared, .search = search, .incumbent = INFINITY};
    return runner;
}

static void offer(void *user, const Point *point) {
    Runner *runner = user;
    if (runner->model->leader.sense * point->objective >= search_incumbent(runner->search))
        return;
    memcpy(runner->columns, point->values, (size_t)runner->model->columns.count * sizeof(double));
    search_offer(runner->search, runner->columns, 'P');
}

/* A long search whose gap is wider than its objective will have little to show but its point. That is worth more
 * effort while it still improves. */
static double full_share(Runner *runner, const Search *search) {
    double incumbent = search_incumbent(search), work = search_work(search);
    if (incumbent + slack_of(incumbent) < runner->incumbent)
        runner->improved_at = work;
    runner->incumbent = incumbent;
    bool wide = !(incumbent - search_open_bound(search) < 1 + fabs(incumbent));
    return wide && work > LONG_SEARCH && work < 2 * runner->improved_at ? HOPELESS_SHARE : USUAL_SHARE;
}

/* Every fourth start is from the node's point. */
static void run_start(Runner *runner, Search *search) {
    if (!runner->product) {
        runner->product = product_search_create(runner->model, search_context(search), offer, runner);
        runner->columns = NEW(double, search_mpec(search)->columns.count);
    }
    double before = product_search_work(runner->product), incumbent = search_incumbent(search);
    product_search_start(runner->product, ++runner->starts % 4 == 0 ? search_values(search) : NULL,
                         before + 2 * full_share(runner, search) * search_work(search));
    double value = search_incumbent(search);
    runner->failures = value + 1e-6 * fmax(1, fabs(value)) < incumbent ? 0 : runner->failures + 1;
    runner->start_work = fmax(LEAST_START, product_search_work(runner->product) - before);
}

static void improve(void *state, Search *search) {
    Runner *runner = state;
    if (search_worker(search) > 0)
        return;
    double pause = runner->start_work * (1 + runner->failures / FAILURES_TO_HALVE) / full_share(runner, search);
    if (search_work(search) < runner->last + pause)
        return;
    if (runner->start_work == 0)
        runner->start_work = fmax(LEAST_FIRST_START, ROOTS_PER_START * search_work(search));
    else
        run_start(runner, search);
    runner->last = search_work(search);
}

Handler product_heuristic(const Model *model) {
    return (Handler){.name = "product heuristic", .shared = (void *)model, .open = open_runner, .improve = improve};
}
