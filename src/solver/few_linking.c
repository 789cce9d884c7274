#include "solver/few_linking.h"

#include "kkt/modes/reformulate.h"
#include "parametric/boxes/linking.h"
#include "parametric/pivoting/admission.h"
#include <string.h>

static double offer(void *court, const double *values) { return court_offer_prepared(court, values); }

static bool has_products(const Model *model) {
    return model->leader.body.products.count || model->follower.body.products.count;
}

/* Every other mode names a reformulation of the pairs. */
static bool search_is_wanted(const Court *court) {
    const Context *context = court->request->context;
    return context->options.linking_search && chosen_mode(context) == BLB_MODE_AUTO &&
           numbers_are_moderate(court->prepared->model);
}

/* A verified point below the bound would show that rounding misled the search. */
static bool is_credible(double bound, double incumbent) {
    return incumbent > -INFINITY && bound <= incumbent + 1e-6 * fmax(1, fabs(incumbent));
}

static void report(const Court *court, const LinkingResult *found, Result *result) {
    log_info(&court->request->context->log, "Linking search: %s after %ld boxes, %ld pieces and %ld pivots",
             found->status == LINKING_COMPLETE ? "complete" : "given up", found->boxes, found->pieces, found->pivots);
    statistics_add(&result->statistics, (Statistic){"linking_boxes", (double)found->boxes});
    statistics_add(&result->statistics, (Statistic){"linking_pieces", (double)found->pieces});
    statistics_add(&result->statistics, (Statistic){"linking_pivots", (double)found->pivots});
}

bool settle_by_linking(Court *court, const TreeRequest *tree, double *bound, Result *result) {
    const Context *context = court->request->context;
    if (!search_is_wanted(court) || !has_products(court->prepared->model))
        return false;
    LinkingResult found = linking_search(&(LinkingRequest){court->prepared->model, context, court->value, offer, court,
                                                           INFINITY, context->options.heuristics, *tree});
    if (found.status == LINKING_NOT_APPLICABLE)
        return false;
    report(court, &found, result);
    result->nodes = found.boxes;
    double value = court->value;
    if (!is_credible(found.bound, value))
        return false;
    *bound = fmax(*bound, fmin(found.bound, value));
    if (!court->has_point) {
        bool none = *bound == INFINITY || !meets_cutoff(&context->options, court->model->leader.sense, *bound);
        if (none)
            result->status = BLB_STATUS_INFEASIBLE;
        return none;
    }
    if (value - *bound > fmax(context->options.gap, 1e-9) * fmax(1, fabs(value)))
        return false;
    result->status = BLB_STATUS_OPTIMAL;
    return true;
}

enum { NODES_BEFORE_FIRST_TURN = 300 };

typedef struct {
    const Court *court;
    TreeRequest tree; /* the user's rule and selector */
    Search *search;
    double next_work; /* the tree's, at which the next turn is due */
} Turns;

static void *open_turns(void *shared, Search *search) {
    Turns *turns = COPY(Turns, shared, 1);
    turns->search = search;
    turns->next_work = search_worker(search) ? INFINITY : 2e7;
    return turns;
}

static double offer_to_tree(void *user, const double *values) {
    const Turns *turns = user;
    double *columns = NEW(double, search_mpec(turns->search)->columns.count);
    memcpy(columns, values, (size_t)turns->court->prepared->model->columns.count * sizeof(double));
    search_offer(turns->search, columns, 'K');
    release(columns);
    return search_incumbent(turns->search);
}

/* Each turn starts afresh, with a share of the tree's work so far. */
static void take_turn(void *state, Search *search) {
    Turns *turns = state;
    double work = search_work(search);
    if (work < turns->next_work || search_node_count(search) < NODES_BEFORE_FIRST_TURN)
        return;
    Context quiet = context_for_part(search_context(search));
    LinkingResult found =
        linking_search(&(LinkingRequest){turns->court->prepared->model, &quiet, search_incumbent(search), offer_to_tree,
                                         turns, work / 3, false, turns->tree});
    turns->next_work = found.status == LINKING_GAVE_UP ? 4 * work : INFINITY;
    if (is_credible(found.bound, search_incumbent(search)))
        search_raise_global_bound(search, fmin(found.bound, search_incumbent(search)));
}

void attach_linking_turns(Court *court, const TreeRequest *tree, Handlers *handlers) {
    Turns turns = {court, .tree = {.branching_rule = tree->branching_rule, .node_selector = tree->node_selector}};
    if (search_is_wanted(court) && !has_products(court->prepared->model))
        PUSH(*handlers, (Handler){.name = "linking search",
                                  .shared = COPY(Turns, &turns, 1),
                                  .open = open_turns,
                                  .separate = take_turn});
}
