#include "solver/few_linking.h"

#include "linking/linking.h"
#include <string.h>

static double offer(void *court, const double *values) { return court_offer(court, values); }

/* Whoever chooses a reformulation, or how to branch, wants to see the tree at work. */
static bool tree_is_wanted(const SolveRequest *request) {
    const Options *options = &request->context->options, usual = options_default();
    return request->on_node || strcmp(options->mode, usual.mode) != 0 ||
           strcmp(options->branching, usual.branching) != 0 ||
           strcmp(options->node_selection, usual.node_selection) != 0;
}

static void report(const Court *court, const LinkingResult *found, Result *result) {
    log_info(&court->request->context->log, "Linking search: %s after %ld boxes, %ld pieces and %ld pivots",
             found->status == LINKING_COMPLETE ? "complete" : "given up", found->boxes, found->pieces, found->pivots);
    PUSH(result->statistics, (Statistic){"linking_boxes", (double)found->boxes});
    PUSH(result->statistics, (Statistic){"linking_pieces", (double)found->pieces});
    PUSH(result->statistics, (Statistic){"linking_pivots", (double)found->pivots});
}

bool settle_by_linking(Court *court, double *bound, Result *result) {
    const Context *context = court->request->context;
    if (!context->options.linking_search || tree_is_wanted(court->request))
        return false;
    LinkingResult found = linking_search(&(LinkingRequest){court->model, context, court->value, offer, court});
    if (found.status == LINKING_NOT_APPLICABLE)
        return false;
    report(court, &found, result);
    double value = court->value;
    /* A verified point below the bound would show that rounding misled the search. */
    if (value == -INFINITY || found.bound > value + 1e-6 * fmax(1, fabs(value)))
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
