/* The loop at one node, as handler.h describes it. */
#include "bnb/progress.h"

enum { ROOT_ROUNDS = 200, NODE_ROUNDS = 3, STALLED_ROUNDS = 3, MOST_FIXING_ROUNDS = 40, MOST_ENFORCEMENTS = 2000 };
enum { MOST_LAST_RESORTS = 10 };
static const double FINEST_TOLERANCE = 1e-11;

/* What a step of the loop asks for, when it is not an Outcome. */
enum { GO_ON = -1, AGAIN = -2 };

typedef struct {
    int passes, fixing_rounds, enforcements, last_resorts, stalled;
    double value_before; /* of the LP, when `separate` last ran */
    double first_value;
    bool improved;
} Visit;

static bool closed(const Search *search) { return search->bound >= search->tree->cutoff; }

/* Whether a callback ended the node or changed its LP. */
static int after_callback(Search *search, long changes) {
    if (search->domain.empty)
        return INFEASIBLE;
    if (closed(search))
        return PRUNED;
    return search->changes != changes ? AGAIN : GO_ON;
}

static void learn_from_first_solve(Search *search, LpStatus status) {
    const Node *node = search->node;
    if (node->pseudocost >= 0 && (status == LP_OPTIMAL || status == LP_CUT_OFF))
        pseudocost_record(search, node->pseudocost, node->child, node->distance,
                          relaxation_value(search) - node->parent_value);
    if (status == LP_OPTIMAL)
        relaxation_age_rows(search);
}

static LpStatus solve_all_parts(Search *search, Visit *visit) {
    if (!visit->passes)
        conflicts_apply(search);
    LpStatus status = propagate(search) ? relaxation_solve(search, INT_MAX) : LP_INFEASIBLE;
    if (!visit->passes++) {
        learn_from_first_solve(search, status);
        visit->first_value = relaxation_value(search);
    }
    if ((status != LP_OPTIMAL && status != LP_UNBOUNDED) || closed(search))
        return status;
    /* The follower may accept the root's point as it is, and then no multipliers are needed. */
    if (status == LP_OPTIMAL && visit->passes == 1 && !search->node->parent && search->context->options.heuristics) {
        search_offer(search, search->values, 'R');
        if (closed(search))
            return status;
    }
    LpStatus multipliers = relaxation_solve_multipliers(search);
    return multipliers == LP_OPTIMAL ? status : multipliers;
}

/* Rounds go on while they raise the bound by a fair part of the gap, or of what they have brought so far. */
static bool worth_separating(Search *search, Visit *visit) {
    bool root = !search->node->parent;
    double value = relaxation_value(search), gap = search->tree->cutoff - value;
    if (search->round) {
        double scale = isfinite(gap) ? gap : value - visit->first_value;
        bool rose = value - visit->value_before > fmax((root ? 0.005 : 0.05) * scale, 1e-9 * fabs(value));
        visit->stalled = rose ? 0 : visit->stalled + 1;
        if (root)
            relaxation_age_rows(search);
    }
    visit->value_before = value;
    return search->round < (root ? ROOT_ROUNDS : NODE_ROUNDS) && visit->stalled < (root ? STALLED_ROUNDS : 1);
}

static int strengthen(Search *search, Visit *visit) {
    long changes = search->changes;
    if (visit->fixing_rounds < MOST_FIXING_ROUNDS)
        fix_by_reduced_costs(search);
    if (!visit->improved && search->context->options.heuristics) {
        visit->improved = true;
        CALL_HANDLERS(search, improve);
    }
    if (visit->stalled >= 0 && !closed(search) && worth_separating(search, visit)) {
        long before = search->changes;
        CALL_HANDLERS(search, separate);
        search->round++;
        if (search->changes == before)
            visit->stalled = -1;
    } else {
        visit->stalled = -1;
        visit->fixing_rounds += search->changes != changes;
    }
    return after_callback(search, changes);
}

static bool handlers_follow_ray(Search *search) {
    const Handlers *handlers = &search->tree->handlers;
    bool all = true;
    for (int k = 0; k < handlers->count && !search->domain.empty; k++) {
        const Handler *handler = &handlers->at[k];
        all &= handler->follow_ray ? handler->follow_ray(search->handler_states[k], search, search->ray)
                                   : handler->disjunctive || (!handler->enforce && !handler->propose);
    }
    return all;
}

static void gather_offers(Search *search, bool only_disjunctive, double tolerance) {
    search->tolerance = tolerance;
    for (int k = 0; k < search->tree->handlers.count && !search->domain.empty; k++)
        if (!only_disjunctive || search->tree->handlers.at[k].disjunctive)
            CALL_HANDLER(search, k, propose);
}

/* No handler has proposed a branching for the point, or the ray. */
static int settle(Search *search, Visit *visit) {
    long changes = search->changes;
    bool ray_holds = search->on_ray && handlers_follow_ray(search);
    bool patient = visit->enforcements++ < MOST_ENFORCEMENTS;
    if (patient && !ray_holds && search->changes == changes && !search->choices.count)
        CALL_HANDLERS(search, enforce);
    int verdict = after_callback(search, patient ? changes : search->changes);
    if (verdict != GO_ON || search->choices.count)
        return verdict;
    double value = search_offer(search, search->values, '*');
    if (value == -INFINITY)
        return UNBOUNDED;
    if (closed(search))
        return FEASIBLE;
    if (relaxation_set_sharp(search, true))
        return AGAIN;
    gather_offers(search, true, FINEST_TOLERANCE);
    if (ray_holds && isfinite(value) && !search->choices.count)
        return UNBOUNDED;
    return GO_ON;
}

static int find_candidates(Search *search, Visit *visit, LpStatus status) {
    search->choices.count = 0;
    if (status != LP_FAILED) {
        long changes = search->changes;
        gather_offers(search, search->on_ray, FEASIBILITY_TOLERANCE);
        int verdict = after_callback(search, visit->enforcements < MOST_ENFORCEMENTS ? changes : search->changes);
        visit->enforcements += verdict == AGAIN;
        if (verdict == GO_ON && !search->choices.count)
            verdict = settle(search, visit);
        if (verdict != GO_ON)
            return verdict;
    }
    int rows = search->node->rows.count;
    for (int k = 0; k < search->tree->handlers.count && !search->choices.count && !search->domain.empty; k++)
        CALL_HANDLER(search, k, split);
    if (search->domain.empty)
        return INFEASIBLE;
    if (closed(search))
        return PRUNED;
    if (search->node->rows.count > rows && visit->last_resorts++ < MOST_LAST_RESORTS)
        return AGAIN;
    return search->choices.count ? GO_ON : UNRESOLVED;
}

/* A child that a probe has pruned leaves only its sibling. */
static int use_probes(Search *search, Visit *visit) {
    long changes = search->changes;
    FOR_EACH (choice, search->choices) {
        double least = fmin(choice->bound[0], choice->bound[1]);
        if (least == INFINITY)
            search_prune(search);
        else if (least > search->bound)
            search_raise_bound(search, least);
        for (int child = 0; child < 2 && visit->fixing_rounds < MOST_FIXING_ROUNDS; child++)
            if (choice->bound[child] == INFINITY)
                enter_child(search, choice, !child);
    }
    visit->fixing_rounds += search->changes != changes;
    return after_callback(search, changes);
}

static int bound_without_lp(Search *search, const Choice **chosen) {
    search->choices.count = 0;
    search->without_lp = false;
    CALL_HANDLERS(search, bound);
    int verdict = search->tree->stopped ? STOPPED : after_callback(search, search->changes);
    if (verdict != GO_ON || !search->choices.count)
        return verdict == GO_ON && search->without_lp ? UNRESOLVED : verdict;
    search->without_lp = true;
    *chosen = choose_candidate(search);
    return BRANCHED;
}

Outcome process_node(Search *search, const Choice **chosen) {
    int early = bound_without_lp(search, chosen);
    if (early != GO_ON)
        return (Outcome)early;
    Visit visit = {0};
    search->round = 0;
    relaxation_set_sharp(search, false);
    for (;;) {
        if (context_should_stop(search->context) || search->tree->stopped)
            return STOPPED;
        assert(!search->trial_depth && search->path.at[search->path.count - 1].node == search->node);
        LpStatus status = solve_all_parts(search, &visit);
        if (status == LP_STOPPED)
            return STOPPED;
        if (status == LP_INFEASIBLE)
            return INFEASIBLE;
        if (status == LP_CUT_OFF)
            search->bound = INFINITY;
        if (closed(search))
            return PRUNED;
        if (!search->node->parent)
            report_root(search);
        int verdict = status == LP_OPTIMAL ? strengthen(search, &visit) : GO_ON;
        if (verdict == GO_ON)
            verdict = find_candidates(search, &visit, status == LP_UNFINISHED ? LP_FAILED : status);
        if (verdict == GO_ON && status == LP_OPTIMAL && search->context->options.penalties) {
            find_penalties(search);
            verdict = use_probes(search, &visit);
        }
        if (verdict == GO_ON) {
            *chosen = choose_candidate(search);
            verdict = use_probes(search, &visit);
        }
        if (verdict != AGAIN)
            return verdict == GO_ON ? BRANCHED : (Outcome)verdict;
    }
}
