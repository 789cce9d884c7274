#include "handlers/choices/responses_list.h"

#include "base/least_first.h"
#include "base/lookup.h"
#include "base/release_all.h"
#include "handlers/choices/paths.h"
#include "lp/lp.h"

typedef struct {
    Response best;
    Ints made, barred;
} Cell;

typedef struct {
    Lp *lp;
    Ints places; /* by choice: its column in the LP */
    Interval *bounds;
    double unit, work;
    ARRAY(Cell) cells;
    Terms open; /* those not yet taken, by cost */
    ResponseList list;
} Lister;

bool is_subset(const Ints *part, const Ints *whole) {
    int k = 0;
    FOR_EACH (choice, *part) {
        while (k < whole->count && whole->at[k] < *choice)
            k++;
        if (k == whole->count || whole->at[k] != *choice)
            return false;
    }
    return true;
}

static ConvexProblem block_problem(const Kkt *kkt, int b) {
    const Model *model = kkt->model;
    const Block *block = &kkt->blocks.at[b];
    ConvexProblem problem = {0};
    FOR_EACH (j, block->columns)
        convex_add_column(&problem, model->columns.at[*j].lower, model->columns.at[*j].upper, kkt->cost[*j]);
    Terms terms = {0};
    FOR_EACH (i, block->rows) {
        terms.count = 0;
        FOR_EACH (term, model->rows.at[*i].body.terms)
            terms_add(&terms, ints_position(&block->columns, term->index), term->value);
        convex_add_row(&problem, &terms, model->rows.at[*i].lower, model->rows.at[*i].upper);
    }
    RELEASE(terms);
    return problem;
}

static void confine(const Lister *lister, const Cell *cell, bool on) {
    for (int barred = 0; barred < 2; barred++)
        FOR_EACH (choice, *(barred ? &cell->barred : &cell->made)) {
            Interval bounds = lister->bounds[*choice];
            double value = barred ? 0 : lister->unit;
            lp_set_bounds(lister->lp, lister->places.at[*choice], on ? fmax(value, bounds.lower) : bounds.lower,
                          on ? fmin(value, bounds.upper) : bounds.upper);
        }
}

/* Fills in the cell's best response, whose cost is INFINITY if none is cheaper than the free one. */
static void solve_cell(Lister *lister, Cell *cell) {
    confine(lister, cell, true);
    LpStatus status = lp_solve_within(lister->lp, lister->list.free_cost, INT_MAX);
    bool empty = status == LP_INFEASIBLE || status == LP_CUT_OFF;
    cell->best.cost = empty ? INFINITY : lp_objective(lister->lp);
    lister->list.complete &= empty || (status == LP_OPTIMAL &&
                                       lp_bound(lister->lp) >= cell->best.cost - 1e-9 * fmax(1, fabs(cell->best.cost)));
    for (int k = 0; k < lister->places.count && !empty; k++) {
        double share = lp_value(lister->lp, lister->places.at[k]) / lister->unit;
        lister->list.complete &= fabs(share) < 1e-9 || fabs(share - 1) < 1e-9;
        if (share > 0.5)
            PUSH(cell->best.choices, k);
    }
    confine(lister, cell, false);
}

static void release_cell(Cell *cell) { RELEASE_ALL(cell->best.choices.at, cell->made.at, cell->barred.at); }

static void open_cell(Lister *lister, Cell cell) {
    solve_cell(lister, &cell);
    if (cell.best.cost == INFINITY) {
        release_cell(&cell);
        return;
    }
    least_first_push(&lister->open, lister->cells.count, cell.best.cost);
    PUSH(lister->cells, cell);
}

static Ints copy_with(const Ints *ints, int more) {
    Ints copy = {0};
    RESERVE(copy, ints->count + 1);
    FOR_EACH (value, *ints)
        PUSH(copy, *value);
    if (more >= 0)
        PUSH(copy, more);
    ints_sort(&copy);
    return copy;
}

/* The listed response within these choices that has the fewest beyond `made`, or NULL. */
static const Response *find_within(Lister *lister, const Ints *choices, const Ints *made) {
    const Response *best = NULL;
    int fewest = INT_MAX;
    lister->work += 6.0 * lister->list.at.count;
    FOR_EACH (response, lister->list.at) {
        if (!is_subset(&response->choices, choices))
            continue;
        int beyond = 0;
        FOR_EACH (choice, response->choices)
            beyond += !is_subset(&(Ints){choice, 1, 1}, made);
        best = beyond < fewest ? response : best;
        fewest = beyond < fewest ? beyond : fewest;
    }
    return best;
}

/* Whatever in the cell is not dominated lacks one of the choices of a listed response. */
static void expand(Lister *lister, Cell *cell) {
    const Response *within = find_within(lister, &cell->best.choices, &cell->made);
    if (!within) {
        PUSH(lister->list.at, (Response){cell->best.cost, copy_with(&cell->best.choices, -1)});
        within = &lister->list.at.at[lister->list.at.count - 1];
    }
    FOR_EACH (choice, within->choices) {
        if (is_subset(&(Ints){choice, 1, 1}, &cell->made))
            continue;
        open_cell(lister, (Cell){.made = copy_with(&cell->made, -1), .barred = copy_with(&cell->barred, *choice)});
        PUSH(cell->made, *choice);
        ints_sort(&cell->made);
        if (find_within(lister, &cell->made, &cell->made))
            return;
    }
}

static ResponseList list_by_cells(const ConvexProblem *problem, const Ints *choices, double unit,
                                  const Context *context, double *work) {
    Lister lister = {convex_linear_part(problem, context), *choices, NEW(Interval, choices->count), unit,
                     .list = {.complete = true, .free_cost = INFINITY}};
    ResponseList *list = &lister.list;
    Cell free = {0};
    for (int k = 0; k < choices->count; k++) {
        Interval bounds = lp_bounds(lister.lp, lister.places.at[k]);
        lister.bounds[k] = (Interval){fmax(bounds.lower, 0), fmin(bounds.upper, unit)};
        lp_set_bounds(lister.lp, lister.places.at[k], lister.bounds[k].lower, lister.bounds[k].upper);
        PUSH(free.barred, k);
    }
    solve_cell(&lister, &free);
    list->free_cost = free.best.cost;
    open_cell(&lister, (Cell){0});
    list->cheapest = !list->complete ? -INFINITY : lister.open.count ? lister.open.at[0].value : list->free_cost;
    while (lister.open.count) {
        Cell cell = lister.cells.at[least_first_pop(&lister.open).index];
        list->complete &= list->at.count < MOST_RESPONSES && lister.work + lp_work(lister.lp) < *work &&
                          !context_should_stop(context);
        if (list->complete)
            expand(&lister, &cell);
        release_cell(&cell);
    }
    if (list->free_cost < INFINITY && !find_within(&lister, &(Ints){0}, &(Ints){0}))
        PUSH(list->at, (Response){.cost = list->free_cost});
    *work -= lister.work + lp_work(lister.lp);
    release_cell(&free);
    lp_destroy(lister.lp);
    RELEASE_ALL(lister.bounds, lister.cells.at, lister.open.at);
    return *list;
}

ResponseList list_responses(const Kkt *kkt, int block, const Ints *choices, double unit, const Context *context,
                            double *work) {
    ConvexProblem problem = block_problem(kkt, block);
    Ints places = {0};
    FOR_EACH (j, *choices)
        PUSH(places, ints_position(&kkt->blocks.at[block].columns, *j));
    Route route = {0};
    ResponseList list = context->options.shortest_paths && route_read(&problem, unit, &route)
                            ? list_paths(&route, &places, context, work)
                            : list_by_cells(&problem, &places, unit, context, work);
    RELEASE_ALL(route.arcs.at, places.at);
    convex_problem_release(&problem);
    return list;
}
