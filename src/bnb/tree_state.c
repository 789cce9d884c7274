#include "bnb/tree_state.h"

#include "bnb/constraints/constraints.h"
#include "bnb/search.h"

/* Propagates the MPEC's own constraints, to learn what the LPs can leave out. */
static void narrow_layout(Tree *tree, bool reduce) {
    const Mpec *mpec = tree->request->mpec;
    void *no_states[2] = {NULL, NULL};
    Search scout = {.tree = tree,
                    .mpec = mpec,
                    .layout = &tree->layout,
                    .handler_states = no_states,
                    .domain = domain_create(mpec),
                    .values = BY_VARIABLE(double, mpec)};
    domain_load(&scout);
    if (reduce) {
        propagation_wake_all(&scout);
        propagate_changes(&scout);
    }
    for (int v = -mpec->rows.count; v < mpec->columns.count; v++) {
        bool fixed = v >= 0 && scout.domain.lower[v] == scout.domain.upper[v];
        tree->layout.bounds[v] = fixed ? (Interval){scout.domain.lower[v], scout.domain.upper[v]}
                                       : (Interval){scout.domain.hard_lower[v], scout.domain.hard_upper[v]};
    }
    domain_destroy(&scout.domain, mpec);
    RELEASE_BY_VARIABLE(scout.values, mpec);
}

static void add_handler(Tree *tree, Handler handler) {
    tree->curved |= handler.curved;
    if (handler.notice)
        PUSH(tree->noticing, tree->handlers.count);
    PUSH(tree->handlers, handler);
}

Tree *tree_create(const TreeRequest *request, bool keep_all) {
    int workers = (int)request->context->options.threads;
    Tree *tree = NEW(Tree, 1);
    *tree = (Tree){.request = request,
                   .layout = layout_create(request->mpec, &request->handlers, keep_all),
                   .worker_count = workers,
                   .pseudocosts = NEW(Pseudocost, pseudocost_count(request->mpec)),
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .wake = PTHREAD_COND_INITIALIZER,
                   .worker_bound = NEW(double, workers),
                   .worker_bytes = NEW(size_t, workers)};
    if (request->mpec->pairs.count)
        add_handler(tree, pair_handler());
    if (tree->layout.integers.count)
        add_handler(tree, integrality_handler());
    bool reduce = request->context->options.presolve && !keep_all;
    if (!keep_all)
        narrow_layout(tree, reduce);
    layout_aggregate(&tree->layout, reduce);
    layout_divide(&tree->layout);
    FOR_EACH (handler, request->handlers)
        add_handler(tree, *handler);
    return tree;
}

void tree_begin(Tree *tree, Goal goal) {
    const TreeRequest *request = tree->request;
    assert(!tree->root && !queue_size(&tree->queue));
    if (tree->layout.keeps_all)
        layout_read_bounds(&tree->layout);
    tree->goal = goal;
    tree->step = request->mpec->objective_step > 0 ? request->mpec->objective_step : objective_step(request->mpec);
    tree->root = node_create(NULL);
    tree->root->bound = tree->root->estimate = tree->known_bound = request->bound;
    tree->open_bound = tree->closed_bound = tree->unresolved_bound = INFINITY;
    for (int w = 0; w < tree->worker_count; w++)
        tree->worker_bound[w] = w ? INFINITY : request->bound;
    tree->busy = 1;
    tree->nodes = request->nodes_before;
    tree->stopped = tree->depth_first = false;
    tree_set_incumbent(tree, request->incumbent);
}

void tree_clear(Tree *tree) {
    queue_clear(&tree->queue);
    node_drop(tree->root);
    tree->root = NULL;
    FOR_EACH (cut, tree->root_cuts)
        cut_drop(*cut);
    tree->root_cuts.count = tree->root_costs.count = 0;
}

void tree_destroy(Tree *tree) {
    assert(!tree->root);
    layout_destroy(&tree->layout);
    queue_release(&tree->queue);
    RELEASE_ALL(tree->handlers.at, tree->noticing.at, tree->pseudocosts, tree->root_costs.at,
                (void *)tree->root_cuts.at, tree->worker_bound, tree->worker_bytes, tree->seconds, tree);
}

void tree_locked(Tree *tree, void (*body)(void *), void *argument) {
    if (tree->nested) { /* it has one worker */
        body(argument);
        return;
    }
    Failure failure;
    pthread_mutex_lock(&tree->lock);
    bool worked = guarded(&failure, body, argument);
    pthread_mutex_unlock(&tree->lock);
    if (!worked)
        fail_again(&failure);
}

double tree_bound(const Tree *tree) {
    double bound = fmin(queue_bound(&tree->queue), fmin(tree->closed_bound, tree->unresolved_bound));
    for (int w = 0; w < tree->worker_count; w++)
        bound = fmin(bound, tree->worker_bound[w]);
    return fmin(fmax(bound, tree->known_bound), tree->incumbent);
}

void tree_stop(Tree *tree, blb_status status) {
    if (!tree->stopped)
        tree->stop_status = status;
    tree->stopped = true;
    pthread_cond_broadcast(&tree->wake);
}

blb_status tree_status(const Tree *tree) {
    double incumbent = tree->incumbent;
    if (incumbent == -INFINITY)
        return BLB_STATUS_UNBOUNDED;
    if (isfinite(incumbent) && incumbent - tree_bound(tree) <= fmax(tree->goal.gap, 1e-9) * fmax(1, fabs(incumbent)))
        return BLB_STATUS_OPTIMAL;
    if (tree->stopped)
        return tree->stop_status;
    if (tree->unresolved_bound < tree->cutoff)
        return BLB_STATUS_NUMERICAL_TROUBLE;
    return isfinite(incumbent) ? BLB_STATUS_OPTIMAL : BLB_STATUS_INFEASIBLE;
}
