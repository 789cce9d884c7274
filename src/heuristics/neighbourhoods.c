#include "heuristics/neighbourhoods.h"

#include "bnb/subsearch.h"
#include "heuristics/flood.h"
#include <assert.h>
#include <string.h>

enum { ANY, DIFFERING, KINDS, MOST_NODES = 200 };
static const double FIRST_SIZE = 30, GROWTH = 1.25;
/* Its share of the tree's work falls by the factor with each failure, and is whole again after a success. */
static const double GREATEST_SHARE = 1, LEAST_SHARE = 0.04, FALL = 0.88;
static const double FIRST_TURN = 5e7, LEAST_WORK = 2e7;
/* What a sub-problem's own count leaves out, by the MPEC's variables and entries: setting it up, and judging a point.
 */
static const double SETTING_UP[] = {1000, 50}, JUDGING[] = {300, 50};

/* What the best point says of one pair or integer column. */
typedef struct {
    Literal kept[2];
    bool differs, open;
} Decision;

typedef struct {
    const Handlers *handlers;
    Search *search;
    Heap *heap; /* the search's own */
    Random random;
    Flood flood;
    ARRAY(Decision) decisions;
    Ints *decisions_of; /* by variable */
    double *best;       /* by column */
    double size[KINDS], share, due;
    double earlier_work; /* of the runs before this one */
    bool resumed;
    int runs;
    SubsearchResult result;
    int offers;
} Walker;

static void *open_walker(void *handlers, Search *search) {
    Walker walker = {
        handlers,         search, heap_current(), .size = {FIRST_SIZE, FIRST_SIZE}, .share = GREATEST_SHARE / 2,
        .due = FIRST_TURN};
    walker.random.state = (uint64_t)(search_context(search)->options.seed + search_node_count(search));
    return COPY(Walker, &walker, 1);
}

static void add_decision(Walker *walker, Literal first, Literal second, int partner) {
    const double *values = search_values(walker->search);
    bool differs = fmax(literal_excess(first, values[first.variable]), literal_excess(second, values[first.variable])) >
                   FEASIBILITY_TOLERANCE;
    PUSH(walker->decisions_of[first.variable], walker->decisions.count);
    if (partner != first.variable)
        PUSH(walker->decisions_of[partner], walker->decisions.count);
    PUSH(walker->decisions, (Decision){{first, second}, differs, false});
}

/* The judge knows no multipliers, so a pair goes by its slack. An integer column may stand for a continuous one that is
 * either zero or not. */
static void list_decisions(Walker *walker) {
    const Mpec *mpec = search_mpec(walker->search);
    const double *lower = search_global_lower(walker->search), *upper = search_global_upper(walker->search);
    for (int v = -mpec->rows.count; v < mpec->columns.count; v++)
        walker->decisions_of[v].count = 0;
    walker->decisions.count = 0;
    FOR_EACH (pair, mpec->pairs) {
        const Literal *side = pair->side;
        double slack = literal_excess(side[SLACK_SIDE], mpec_value(mpec, side[SLACK_SIDE].variable, walker->best));
        if (isnan(slack) || literal_holds_within(side[0], lower, upper) || literal_holds_within(side[1], lower, upper))
            continue;
        int kept = slack > slack_of(side[SLACK_SIDE].value) ? MULTIPLIER_SIDE : SLACK_SIDE;
        add_decision(walker, side[kept], side[kept], side[!kept].variable);
    }
    for (int j = 0; j < mpec->columns.count; j++) {
        if (!mpec->columns.at[j].integer || lower[j] == upper[j] || isnan(walker->best[j]))
            continue;
        double value = fmax(lower[j], fmin(upper[j], ceil(walker->best[j] - FEASIBILITY_TOLERANCE)));
        add_decision(walker, at_least(j, value), at_most(j, value), j);
    }
}

/* From a decision that differs, where there is one. Returns how many are open. */
static int open_decisions(Walker *walker, int kind) {
    int seen = 0, opened = 0, variable = 0;
    const Decision *seed = &walker->decisions.at[random_integer(&walker->random, 0, walker->decisions.count - 1)];
    FOR_EACH (decision, walker->decisions)
        seed = decision->differs && !random_integer(&walker->random, 0, seen++) ? decision : seed;
    flood_start(&walker->flood, seed->kept[0].variable);
    while (opened < walker->size[kind] &&
           flood_next(&walker->flood, &walker->random, search_global_lower(walker->search),
                      search_global_upper(walker->search), &variable))
        FOR_EACH (index, walker->decisions_of[variable]) {
            Decision *decision = &walker->decisions.at[*index];
            opened += !decision->open && (kind == ANY || decision->differs);
            decision->open |= kind == ANY || decision->differs;
        }
    return opened;
}

static Mpec narrowed_mpec(const Walker *walker) {
    Mpec mpec = *search_mpec(walker->search);
    const double *lower = search_global_lower(walker->search), *upper = search_global_upper(walker->search);
    mpec.columns.at = COPY(MpecColumn, mpec.columns.at, mpec.columns.count);
    mpec.rows.at = COPY(MpecRow, mpec.rows.at, mpec.rows.count);
    for (int j = 0; j < mpec.columns.count; j++)
        if (mpec.columns.at[j].integer || lower[j] == upper[j]) {
            mpec_impose(&mpec, at_least(j, lower[j]));
            mpec_impose(&mpec, at_most(j, upper[j]));
        }
    FOR_EACH (decision, walker->decisions)
        for (int k = 0; k < 2 && !decision->open; k++)
            mpec_impose(&mpec, decision->kept[k]);
    return mpec;
}

static double offer_outside(void *state, const double *columns) {
    Walker *walker = state;
    Heap *inner = heap_switch(walker->heap);
    double value = search_offer(walker->search, columns, 'N');
    heap_switch(inner);
    walker->offers++;
    return value;
}

static void solve_neighbourhood(void *state) {
    Walker *walker = state;
    Mpec mpec = narrowed_mpec(walker);
    Context context = *search_context(walker->search);
    context.options.heuristics = false;
    Subsearch *subsearch = subsearch_create(
        (SubsearchRequest){&mpec, &context, *walker->handlers, .judge = {walker, .evaluate = offer_outside}});
    double incumbent = search_incumbent(walker->search);
    Goal goal = {.cutoff = fmin(search_cutoff(walker->search), incumbent - 10 * slack_of(incumbent)),
                 .target = -INFINITY,
                 .gap = 1e-4,
                 .work = LEAST_WORK + 0.05 * (walker->earlier_work + search_work(walker->search)),
                 .nodes = MOST_NODES};
    walker->result = subsearch_solve(subsearch, goal, NULL);
    subsearch_destroy(subsearch);
}

static double work_by_size(const Mpec *mpec, const double rates[2]) {
    double work = rates[0] * (mpec->rows.count + mpec->columns.count);
    FOR_EACH (row, mpec->rows)
        work += rates[1] * row->body.terms.count;
    return work;
}

static void run_once(Walker *walker) {
    Search *search = walker->search;
    const Mpec *mpec = search_mpec(search);
    int kind = ++walker->runs % KINDS;
    double incumbent = search_incumbent(search);
    for (int j = 0; j < mpec->columns.count; j++)
        walker->best[j] = NAN;
    search_recall(search, walker->best);
    list_decisions(walker);
    if (!walker->decisions.count) {
        walker->due = INFINITY;
        return;
    }
    int opened = open_decisions(walker, kind);
    walker->offers = 0;
    double judged = search_judging_work(search);
    run_in_inner_heap(solve_neighbourhood, walker);
    double judging = fmax(search_judging_work(search) - judged, walker->offers * work_by_size(mpec, JUDGING));
    bool solved = walker->result.status != BLB_STATUS_NODE_LIMIT;
    bool gained = search_incumbent(search) < incumbent - 10 * slack_of(incumbent);
    walker->size[kind] = solved ? fmin(GROWTH * walker->size[kind], 2.0 * opened + 1) : fmax(opened / GROWTH, 5);
    walker->share = gained ? GREATEST_SHARE : fmax(LEAST_SHARE, FALL * walker->share);
    walker->due += (walker->result.work + work_by_size(mpec, SETTING_UP) + judging) / walker->share;
}

enum { NOTE_SIZES = NOTE_NEIGHBOURHOODS, NOTE_SHARE = NOTE_SIZES + KINDS, NOTE_WAIT, NOTE_WORK, NOTE_RUNS };

static_assert((int)NOTE_RUNS < NOTE_COUNT, "too few notes");

static void take_notes(Walker *walker, const Search *search) {
    walker->resumed = true;
    if (search_note(search, NOTE_SHARE) == 0)
        return;
    for (int kind = 0; kind < KINDS; kind++)
        walker->size[kind] = fmax(search_note(search, NOTE_SIZES + kind), 1);
    walker->share = fmax(search_note(search, NOTE_SHARE), LEAST_SHARE);
    walker->due = search_work(search) + search_note(search, NOTE_WAIT);
    walker->earlier_work = fmax(search_note(search, NOTE_WORK) - search_work(search), 0);
    walker->runs = (int)fmod(search_note(search, NOTE_RUNS), KINDS);
    walker->random.state += (uint64_t)(search_note(search, NOTE_WORK) + search_work(search));
}

static void leave_notes(const Walker *walker, Search *search) {
    for (int kind = 0; kind < KINDS; kind++)
        search_set_note(search, NOTE_SIZES + kind, walker->size[kind]);
    search_set_note(search, NOTE_SHARE, walker->share);
    search_set_note(search, NOTE_WAIT, walker->due - search_work(search));
    search_set_note(search, NOTE_WORK, walker->earlier_work + search_work(search));
    search_set_note(search, NOTE_RUNS, walker->runs);
}

static void run_while_due(Walker *walker, Search *search) {
    if (search_work(search) < walker->due || !isfinite(search_incumbent(search)))
        return;
    if (!walker->best) {
        walker->flood = flood_create(search_mpec(search));
        walker->decisions_of = BY_VARIABLE(Ints, search_mpec(search));
        walker->best = NEW(double, search_mpec(search)->columns.count);
    }
    while (search_work(search) >= walker->due && search_bound(search) < search_cutoff(search) &&
           !context_should_stop(search_context(search)))
        run_once(walker);
}

static void improve(void *state, Search *search) {
    Walker *walker = state;
    if (search_thread(search))
        return;
    if (!walker->resumed)
        take_notes(walker, search);
    run_while_due(walker, search);
    leave_notes(walker, search);
}

Handler neighbourhood_heuristic(const Handlers *handlers) {
    Handlers copy = {COPY(Handler, handlers->at, handlers->count), handlers->count, handlers->count};
    return (Handler){
        .name = "neighbourhoods", .shared = COPY(Handlers, &copy, 1), .open = open_walker, .improve = improve};
}
