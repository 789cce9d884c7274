/* From a saved frontier into a tree. The root is not solved again: every worker starts as a second thread would. */
#include "bnb/frontier/keeping.h"

#include "model/fingerprint.h"

static const double SMALL_WORK = 5e9; /* a few seconds' */

/* A basis refers to the layout, and the meaning of a handler's columns to the handler. */
static Shape shape_of(const Tree *tree) {
    const Mpec *mpec = tree->request->mpec;
    const Part *part = &tree->layout.parts.at[MAIN_PART];
    Bytes bytes = {0};
    put_mpec(&bytes, mpec);
    put_ints(&bytes, &part->columns);
    put_ints(&bytes, &part->rows);
    FOR_EACH (handler, tree->handlers)
        if (handler->columns.count)
            put_ints(&bytes, &handler->columns);
    uint64_t fingerprint = hash_of(bytes.at, (size_t)bytes.count);
    RELEASE(bytes);
    return (Shape){fingerprint, mpec->rows.count, mpec->columns.count, pseudocost_count(mpec),
                   part->columns.count + part->rows.count};
}

/* What was set aside at this value keeps the search from closing its gap. */
static bool leaves_gap(const Tree *tree, double value) {
    double reach = fmin(tree->incumbent, tree->goal.cutoff);
    return value < reach && !(reach - value <= fmax(tree->goal.gap, 1e-9) * fmax(1, fabs(reach)) && isfinite(reach));
}

static const char *misfit(const Tree *tree, const Frontier *frontier) {
    const Keeper *keeper = tree->keeping->keeper;
    if (!same_shape(frontier->shape, tree->keeping->shape))
        return "the model is reformulated differently now, because of other options or another machine's rounding";
    if (keeper->share != SHARE_WHOLE)
        return NULL;
    if (frontier->gap > tree->goal.gap && leaves_gap(tree, frontier->closed_bound))
        return "it was pruned for a wider gap";
    if (!keeper->lenient && leaves_gap(tree, frontier->ceiling))
        return "it was pruned by a cut-off or a point that no longer holds";
    return NULL;
}

/* Side searches have a share of the tree's work, and begin anew in every run. With the work of earlier runs to draw on
 * they get as far as in one long run. That takes time, so it is granted only when the search has grown enough. */
static void settle_credit(struct Keeping *keeping, const Frontier *frontier) {
    Share share = keeping->keeper->share;
    double growth = frontier->work < SMALL_WORK ? 1.1 : 2;
    keeping->credited = share == SHARE_SIDE || (share == SHARE_WHOLE && !keeping->keeper->lenient &&
                                                (double)frontier->nodes > growth * (double)frontier->nodes_at_credit);
    keeping->nodes_at_credit = keeping->credited ? frontier->nodes : frontier->nodes_at_credit;
    keeping->work = frontier->work;
    keeping->nodes += frontier->nodes;
}

static void adopt_learning(Tree *tree, Frontier *frontier) {
    struct Keeping *keeping = tree->keeping;
    keeping->gap = fmax(keeping->gap, frontier->gap);
    keeping->ceiling = frontier->ceiling;
    tree->known_bound = fmax(tree->known_bound, frontier->known_bound);
    tree->closed_bound = fmin(frontier->closed_bound, frontier->ceiling < tree->limit ? frontier->ceiling : INFINITY);
    tree->unresolved_bound = frontier->unresolved_bound;
    tree->root_value = frontier->root_value;
    for (int note = 0; note < NOTE_COUNT; note++)
        tree->notes[note] = frontier->notes[note];
    tree->nodes_at_incumbent = tree->nodes - (long)frontier->notes[NOTE_QUIET_NODES];
    FOR_EACH (cost, frontier->root_costs)
        PUSH(tree->root_costs, *cost);
    FOR_EACH (cut, frontier->pool)
        PUSH(tree->root_cuts, HOLD(*cut));
    for (int k = 0; k < frontier->shape.pseudocosts; k++)
        for (int child = 0; child < 2; child++) {
            tree->pseudocosts[k].sum[child] = frontier->history[k].sum[child];
            tree->pseudocosts[k].count[child] = frontier->history[k].count[child];
        }
}

/* The newest node was in a worker's hands, so the search goes on there. */
static Node *adopt_nodes(Tree *tree, const Frontier *frontier) {
    const blb_node_selector *selector = tree->request->node_selector;
    if (!frontier->open.count)
        return NULL;
    Node *first = frontier->open.at[frontier->open.count - 1], *root = first;
    while (root->parent)
        root = root->parent;
    node_drop(tree->root);
    tree->root = HOLD(root);
    for (int k = 0; k < frontier->open.count - 1; k++) {
        Node *node = frontier->open.at[k];
        double priority = selector->priority(selector->user, node);
        node->priority = isnan(priority) ? node->bound : priority;
        queue_push(&tree->queue, HOLD(node));
    }
    return HOLD(first);
}

static Node *first_node(Tree *tree) {
    Keeper *keeper = tree->keeping->keeper;
    if (!keeper->saved->count)
        return HOLD(tree->root);
    Frontier frontier = frontier_read(keeper->saved, keeper->name, tree->worker_count);
    const char *reason = misfit(tree, &frontier);
    if (reason) {
        keeper->refused(keeper->user, reason);
        frontier_release(&frontier);
        return HOLD(tree->root);
    }
    settle_credit(tree->keeping, &frontier);
    adopt_learning(tree, &frontier);
    Node *first = adopt_nodes(tree, &frontier);
    frontier_release(&frontier);
    tree->open_bound = queue_bound(&tree->queue);
    tree->worker_bound[0] = first ? first->bound : INFINITY;
    tree->busy = first != NULL;
    return first;
}

Node *keeping_restore(Tree *tree) {
    if (!tree->request->keeper)
        return HOLD(tree->root);
    tree->keeping = NEW(struct Keeping, 1);
    *tree->keeping = (struct Keeping){.keeper = tree->request->keeper,
                                      .shape = shape_of(tree),
                                      .in_hand = NEW(Node *, tree->worker_count),
                                      .searches = NEW(Search *, tree->worker_count),
                                      .workers = tree->worker_count,
                                      .gap = tree->goal.gap,
                                      .ceiling = INFINITY,
                                      .nodes = -tree->nodes};
    Node *first = first_node(tree);
    tree->keeping->in_hand[0] = first ? HOLD(first) : NULL;
    tree->keeping->start = context_elapsed(tree->request->context);
    return first;
}

void keeping_add_worker(Search *search) {
    struct Keeping *keeping = search->tree->keeping;
    if (!keeping)
        return;
    keeping->searches[search->worker] = search;
    if (keeping->credited && !search->worker) {
        search->own_work += keeping->work;
        search->nodes = keeping->nodes + search->tree->nodes;
        search->work_credit = keeping->work;
    }
}
