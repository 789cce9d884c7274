#include "solver/apart.h"

#include "presolve/splitting.h"
#include "solver/first_point.h"

enum { FEW_PROBLEMS = 20 }; /* so that a verification of the whole costs about what one of theirs does */
static const double FIRST_NODES = 500, GROWTH = 16, LEAST_GAP = 1e-9;

/* Values are minimised. */
typedef struct {
    Component component;
    double value, bound;
    double gap_reached; /* the gap with which its search last ended by itself */
} Problem;

typedef struct {
    Court *court;
    Result *result;
    Heap *heap;
    ARRAY(Problem) problems;
    double *values; /* by column of the prepared model: the best of each problem */
    /* Of the turn at hand: */
    Problem *problem;
    double gap, nodes;
    bool eager;                      /* each better point is offered at once */
    double other_value, other_bound; /* of the other problems, if anyone watches the nodes */
    blb_status status;
} Turns;

typedef struct {
    double value, bound;
    double size; /* what the problems' relative gaps are shares of */
} Sum;

static Sum sum_without(const Turns *turns, const Problem *left_out) {
    Sum sum = {0};
    FOR_EACH (problem, turns->problems)
        if (problem != left_out)
            sum =
                (Sum){sum.value + problem->value, sum.bound + problem->bound, sum.size + fmax(1, fabs(problem->value))};
    return sum;
}

static void offer(const Turns *turns) {
    Heap *inner = heap_switch(turns->heap);
    court_offer_prepared(turns->court, turns->values);
    heap_switch(inner);
}

/* The court's follower belongs to one thread. */
static void take_point(void *user, const Point *point) {
    Turns *turns = user;
    const Component *component = &turns->problem->component;
    if (!(component->model.leader.sense * point->objective < turns->problem->value))
        return;
    turns->problem->value = component->model.leader.sense * point->objective;
    for (int j = 0; j < component->columns.count; j++)
        turns->values[component->columns.at[j]] = point->values[j];
    if (turns->eager && pthread_equal(pthread_self(), turns->court->thread))
        offer(turns);
}

static void pass_node_on(void *user, const blb_node_record *own) {
    const Turns *turns = user;
    blb_sense sense = turns->court->model->leader.sense;
    blb_node_record record = *own;
    record.number += turns->result->nodes;
    record.parent += record.parent < 0 ? 0 : turns->result->nodes;
    record.node_bound += isinf(own->node_bound) ? 0 : sense * turns->other_bound;
    record.global_bound += isinf(own->global_bound) ? 0 : sense * turns->other_bound;
    record.incumbent += sense * turns->other_value;
    turns->court->request->on_node(turns->court->request->user, &record);
}

static SolveRequest request_for(Turns *turns, const Context *context) {
    const Component *component = &turns->problem->component;
    const SolveRequest *whole = turns->court->request;
    const Reduction *reduction = turns->court->reduction;
    double *start = NEW(double, component->columns.count);
    for (int j = 0; j < component->columns.count; j++)
        start[j] = turns->values[component->columns.at[j]];
    Ints *rows = NEW(Ints, 1);
    FOR_EACH (i, component->rows)
        PUSH(*rows, !reduction ? *i : *i < reduction->rows.count ? reduction->rows.at[*i] : -1);
    return (SolveRequest){.model = &component->model,
                          .context = context,
                          .start = turns->court->has_point || isfinite(turns->problem->value) ? start : NULL,
                          .start_is_last_point = true,
                          .branching_rule = whole->branching_rule,
                          .node_selector = whole->node_selector,
                          .on_incumbent = take_point,
                          .on_node = whole->on_node ? pass_node_on : NULL,
                          .user = turns,
                          .stated_rows = rows};
}

static void take_turn(void *argument) {
    Turns *turns = argument;
    Context context = *turns->court->request->context;
    context.log = (Log){0};
    context.options.cutoff = NAN;
    context.options.gap = turns->gap;
    context.options.node_limit -= turns->result->nodes;
    if (turns->nodes < (double)context.options.node_limit)
        context.options.node_limit = (long)turns->nodes;
    SolveRequest request = request_for(turns, &context);
    Result found = solve_component(&request);
    turns->problem->bound = fmax(turns->problem->bound, request.model->leader.sense * found.bound);
    turns->status = found.status;
    turns->result->nodes += found.nodes;
    Heap *inner = heap_switch(turns->heap);
    FOR_EACH (statistic, found.statistics)
        statistics_add(&turns->result->statistics, *statistic);
    heap_switch(inner);
}

static bool is_open(const Problem *problem, double gap) {
    return problem->gap_reached > gap &&
           !(isfinite(problem->value) && problem->value - problem->bound <= gap * fmax(1, fabs(problem->value)));
}

/* The user's limit, or a status of the last turn that holds for the whole; else BLB_STATUS_UNKNOWN. */
static blb_status reason_to_end(const Turns *turns) {
    const Context *context = turns->court->request->context;
    if (turns->status == BLB_STATUS_INFEASIBLE || turns->status == BLB_STATUS_MEMORY_LIMIT)
        return turns->status;
    if (context_should_stop(context))
        return context_interrupted(context) ? BLB_STATUS_INTERRUPTED : BLB_STATUS_TIME_LIMIT;
    return turns->result->nodes >= context->options.node_limit ? BLB_STATUS_NODE_LIMIT : BLB_STATUS_UNKNOWN;
}

/* False if no problem was left to work on. */
static bool run_round(Turns *turns) {
    int open = 0;
    FOR_EACH (problem, turns->problems)
        open += is_open(problem, turns->gap);
    turns->nodes = open > 1 ? turns->nodes : INFINITY;
    FOR_EACH (problem, turns->problems) {
        if (!is_open(problem, turns->gap) || reason_to_end(turns))
            continue;
        Sum others = turns->court->request->on_node ? sum_without(turns, problem) : (Sum){0};
        turns->problem = problem;
        turns->other_value = others.value;
        turns->other_bound = others.bound;
        run_in_inner_heap(take_turn, turns);
        if (turns->status != BLB_STATUS_NODE_LIMIT)
            problem->gap_reached = turns->gap;
    }
    return open > 0;
}

static bool run_rounds(Turns *turns, double *bound) {
    const Court *court = turns->court;
    const Context *context = court->request->context;
    double gap = fmax(context->options.gap, LEAST_GAP);
    turns->gap = gap / 2;
    turns->nodes = court->has_point ? FIRST_NODES : 1; /* a first point needs one of each */
    turns->eager = court->has_point && turns->problems.count <= FEW_PROBLEMS;
    while (run_round(turns)) {
        offer(turns);
        Sum sum = sum_without(turns, NULL);
        *bound = turns->status == BLB_STATUS_INFEASIBLE ? INFINITY : fmax(*bound, fmin(sum.bound, court->value));
        double value = court->value, allowed = gap * fmax(1, fabs(value));
        log_info(&context->log, "After %.2f s and %ld nodes: objective %.9g, bound %.9g", context_elapsed(context),
                 turns->result->nodes, court->model->leader.sense * value, court->model->leader.sense * *bound);
        bool closed = isfinite(value) && value - *bound <= allowed;
        turns->result->status = closed ? BLB_STATUS_OPTIMAL : reason_to_end(turns);
        if (turns->result->status)
            return true;
        if (isfinite(sum.value))
            turns->gap = fmax(fmin(turns->gap, 0.5 * gap * fmax(1, fabs(sum.value)) / sum.size), LEAST_GAP);
        turns->nodes = fmax(GROWTH * turns->nodes, FIRST_NODES);
        turns->eager = true;
    }
    return false;
}

bool settle_apart(Court *court, double *bound, Result *result) {
    const Model *model = court->prepared->model;
    const Context *context = court->request->context;
    Components components = split_model(model);
    if (!components.count)
        return false;
    log_info(&context->log, "The model holds %d independent problems", components.count);
    Turns turns = {court, result, heap_current(), .values = NEW(double, model->columns.count)};
    FOR_EACH (component, components)
        PUSH(turns.problems, (Problem){*component, INFINITY, -INFINITY, INFINITY});
    if (context->options.heuristics)
        offer_plain_decisions(court);
    if (court->has_point)
        court_prepared_best(court, turns.values);
    return run_rounds(&turns, bound);
}
