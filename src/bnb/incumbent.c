/* Offering points to the judge, and the limits that follow from the best one. */
#include "bnb/progress.h"

/* The least gap that floating point can prove. */
#define LEAST_GAP 1e-9

double tree_round_bound(const Tree *tree, double bound) {
    if (tree->step == 0 || !isfinite(bound))
        return bound;
    double constant = tree->layout.mpec->constant, steps = (bound - constant) / tree->step;
    return fmax(bound, constant + tree->step * ceil(steps - 10 * slack_of(1e-2 * steps)));
}

static double wanted_limit(const Options *options, blb_sense sense) {
    double wanted = sense * options->cutoff;
    return isnan(wanted) ? INFINITY : isfinite(wanted) ? wanted + slack_of(wanted) : wanted;
}

Goal goal_of_options(const Options *options, blb_sense sense) {
    Goal goal = goal_optimum();
    goal.cutoff = wanted_limit(options, sense);
    goal.gap = options->gap;
    goal.nodes = options->node_limit;
    return goal;
}

bool meets_cutoff(const Options *options, blb_sense sense, double value) {
    return value <= wanted_limit(options, sense);
}

void tree_set_incumbent(Tree *tree, double value) {
    double limit = value, cutoff = value;
    if (isfinite(value)) {
        double size = fmax(1, fabs(value));
        /* The next better value is a step away; bounds within the tolerance of it must survive. */
        double gap_to_next =
            tree->step - 20 * tree->step * slack_of(1e-2 * (value - tree->layout.mpec->constant) / tree->step);
        limit -= fmax(LEAST_GAP * size, tree->step > 0 ? gap_to_next : 0);
        cutoff = fmin(limit, value - (1 - 1e-6) * tree->goal.gap * size);
    }
    limit = fmin(limit, tree->goal.cutoff);
    tree->incumbent = value;
    tree->nodes_at_incumbent = tree->nodes;
    tree->limit = limit;
    tree->cutoff = fmin(cutoff, limit);
}

typedef struct {
    Search *search;
    double value;
    char source;
} Offer;

static void keep_if_best(void *argument) {
    const Offer *offer = argument;
    Tree *tree = offer->search->tree;
    if (!(offer->value < tree->incumbent - 1e-6 * slack_of(isfinite(offer->value) ? offer->value : 0)) ||
        offer->value > tree->goal.cutoff)
        return;
    if (tree->request->judge.keep)
        tree->request->judge.keep(offer->search->judge_state);
    tree_set_incumbent(tree, offer->value);
    if (isfinite(offer->value))
        report_progress(tree, offer->source);
}

bool search_check(Search *search, const double *columns) {
    const Mpec *mpec = search->mpec;
    search->own_work += 5.0 * (mpec->rows.count + mpec->columns.count);
    for (int v = mpec->columns.count - 1; v >= -mpec->rows.count; v--) {
        double value = mpec_value(mpec, v, columns);
        Interval bounds = mpec_bounds(mpec, v);
        if (!(value >= bounds.lower - slack_of(value) && value <= bounds.upper + slack_of(value)))
            return false;
    }
    for (int k = 0; k < search->tree->handlers.count; k++) {
        const Handler *handler = &search->tree->handlers.at[k];
        if (handler->check && !handler->check(search->handler_states[k], search, columns))
            return false;
    }
    return true;
}

double search_judging_work(const Search *search) {
    const Judge *judge = &search->tree->request->judge;
    return judge->work ? judge->work(search->judge_state) : 0;
}

double search_offer(Search *search, const double *columns, char source) {
    Tree *tree = search->tree;
    int before = enter_phase(search, PHASE_JUDGE);
    Offer offer = {search, tree->request->judge.evaluate(search->judge_state, columns), source};
    if (offer.value < tree->incumbent)
        tree_locked(tree, keep_if_best, &offer);
    enter_phase(search, before);
    return offer.value;
}

void search_recall(Search *search, double *columns) {
    Tree *tree = search->tree;
    pthread_mutex_lock(&tree->lock);
    if (tree->request->judge.recall)
        tree->request->judge.recall(search->judge_state, columns);
    pthread_mutex_unlock(&tree->lock);
}

void search_raise_global_bound(Search *search, double bound) {
    pthread_mutex_lock(&search->tree->lock);
    search->tree->known_bound = fmax(search->tree->known_bound, tree_round_bound(search->tree, bound));
    pthread_mutex_unlock(&search->tree->lock);
}
