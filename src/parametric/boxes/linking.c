#include "parametric/boxes/linking.h"

#include "bnb/rules.h"
#include "parametric/boxes/box.h"
#include "parametric/boxes/box_handler.h"
#include "parametric/boxes/evolution.h"

static const double SAMPLING_WORK = 2e8;

typedef struct {
    LinkingRequest request; /* its callback returns to the caller's heap */
    const LinkingRequest *stated;
    Heap *outer;
    LinkingResult result;
} Run;

static double offer_outside(void *user, const double *values) {
    const Run *run = user;
    Heap *inner = heap_switch(run->outer);
    double incumbent = run->stated->offer(run->stated->user, values);
    heap_switch(inner);
    return incumbent;
}

/* The surveys hold the points, and the first has them verified in its own time. */
static double best_of_crew(void *crew, const double *columns) {
    (void)columns;
    return ((Crew *)crew)->best;
}

static TreeResult search_boxes(Survey *survey, LinkingResult *result) {
    const LinkingRequest *request = survey->request;
    Mpec mpec = box_problem(survey);
    Crew crew = crew_create(survey);
    TreeRequest tree = request->tree;
    tree.mpec = &mpec;
    tree.context = request->context;
    tree.judge = (Judge){.shared = &crew, .evaluate = best_of_crew};
    tree.incumbent = request->incumbent;
    tree.bound = -INFINITY;
    tree.sense = request->model->leader.sense;
    if (!tree.branching_rule)
        tree.branching_rule = builtin_branching_rule_named(options_default().branching);
    if (!tree.node_selector)
        tree.node_selector = builtin_node_selector_named(options_default().node_selection);
    PUSH(tree.handlers, box_handler(&crew));
    TreeResult found = tree_search(&tree);
    if (crew.finder != survey)
        survey_note(survey, crew.best_shared, crew.best);
    result->pieces = crew.pieces;
    result->pivots = crew.pivots;
    return found;
}

/* Pieces multiply with each dimension. And the pairs have a much better chance on a linear follower than on a curved
 * one, so there they get their turn sooner. So they do under a curved leader, whose nodes are exact, unless there are
 * many more pairs than a box has corners. */
static double usual_budget(const Survey *survey) {
    const Parametric *follower = &survey->follower;
    static const double curved[] = {0, 5e10, 5e10, 3e10, 2e10, 1e10, 2e9}, linear[] = {0, 1e9, 1e9, 2e8, 5e7};
    if (follower->parameters >= (int)(sizeof curved / sizeof *curved))
        return 2e7;
    bool exact_nodes = survey->stated.problem.products.count && survey->context->options.quadratic_nodes &&
                       follower->pairs <= 4 << follower->parameters;
    if (exact_nodes && follower->parameters > 3)
        return 2e7;
    return (follower->curvature.count ? curved : linear)[follower->parameters];
}

/* The first solve takes about a pivot for each pair, and a pivot looks at every pair. */
static bool can_start(const Survey *survey, double work) {
    return 3.0 * survey->follower.pairs * survey->follower.pairs < work;
}

static void run_search(void *argument) {
    Run *run = argument;
    const LinkingRequest *request = &run->request;
    LinkingResult *result = &run->result;
    Survey survey;
    if (!survey_open(&survey, request))
        return;
    result->status = LINKING_GAVE_UP;
    double work = isinf(request->work) ? usual_budget(&survey) : request->work;
    Keeper *keeper = request->tree.keeper;
    survey_allow(&survey, work - (keeper ? keeper->outside_work : 0));
    if (survey.follower.parameters <= MOST_BOX_PARAMETERS && can_start(&survey, work)) {
        TreeResult found = search_boxes(&survey, result);
        if (found.status == BLB_STATUS_OPTIMAL || found.status == BLB_STATUS_INFEASIBLE ||
            found.status == BLB_STATUS_NUMERICAL_TROUBLE)
            result->status = LINKING_COMPLETE;
        result->bound = found.bound;
        result->boxes = found.nodes;
    }
    if (keeper)
        keeper->outside_work += result->status == LINKING_GAVE_UP && !keeper->paused ? INFINITY : survey_work(&survey);
    bool goes_on_later = keeper && (keeper->paused || keeper->share != SHARE_WHOLE);
    if (result->status == LINKING_GAVE_UP && request->sample && !goes_on_later &&
        (isfinite(request->work) || survey.follower.curvature.count) && can_start(&survey, SAMPLING_WORK)) {
        survey_allow(&survey, SAMPLING_WORK);
        sampling_search(&survey, SAMPLING_WORK);
    }
    survey_offer(&survey);
    result->pieces += survey.pieces;
    result->pivots += survey.pivoting.pivots;
    result->work = survey_work(&survey);
    leader_close(survey.leader);
}

/* The search has a heap of its own, so that what follows starts without its memory. */
LinkingResult linking_search(const LinkingRequest *request) {
    Run run = {*request, request, heap_current(), {LINKING_NOT_APPLICABLE, .bound = -INFINITY}};
    run.request.offer = offer_outside;
    run.request.user = &run;
    run_in_inner_heap(run_search, &run);
    return run.result;
}
