/* From a tree to its frontier. The search is left as it is, so saving never changes its course. */
#include "bnb/frontier/keeping.h"

#include <stdlib.h>

typedef struct {
    Tree *tree;
    const Search *caller; /* between two nodes while others may work on; NULL at the end */
    Bytes bytes;
} Capture;

void keeping_hold(Search *search, Node *node) {
    struct Keeping *keeping = search->tree->keeping;
    if (!keeping)
        return;
    node_drop(keeping->in_hand[search->worker]);
    keeping->in_hand[search->worker] = node ? HOLD(node) : NULL;
}

void keeping_leave_off(Search *search, Node *child) {
    if (!search->tree->keeping || !child || child->parent != search->node)
        return;
    child->basis = relaxation_save_basis(search);
}

static int by_arrival(const void *a, const void *b) {
    long first = (*(Node *const *)a)->arrival, second = (*(Node *const *)b)->arrival;
    return (first > second) - (first < second);
}

/* While a worker is at a node, only what its parent gave it may be read. That describes a larger set, but what it adds
 * belongs to the sibling. A copy is borrowed throughout and never dropped: it ends with the capture's heap. */
static Node *copy_in_hand(const Capture *capture, int worker) {
    const Node *node = capture->tree->keeping->in_hand[worker];
    Node *copy = NEW(Node, 1);
    *copy = (Node){.parent = node->parent,
                   .decision = node->decision,
                   .bound = fmax(node->bound, capture->tree->worker_bound[worker]),
                   .estimate = node->estimate,
                   .hint = node->hint,
                   .pseudocost = -1};
    if (!capture->caller || capture->caller->worker == worker) {
        copy->deductions = node->deductions;
        copy->assumptions = node->assumptions;
        copy->rows = node->rows;
        copy->basis = node->basis;
        copy->pseudocost = node->pseudocost;
        copy->child = node->child;
        copy->distance = node->distance;
        copy->parent_value = node->parent_value;
    }
    return copy;
}

static void list_open_nodes(const Capture *capture, Nodes *open) {
    const Tree *tree = capture->tree;
    if (tree->keeping->in_hand[0] != tree->root) /* else a limit may have left one of its children there */
        FOR_EACH (node, tree->queue.heap[BY_BOUND])
            if ((*node)->bound < tree->limit)
                PUSH(*open, *node);
    if (open->count > 1)
        qsort((void *)open->at, (size_t)open->count, sizeof(Node *), by_arrival);
    for (int w = tree->keeping->workers - 1; w >= 0; w--)
        if (tree->keeping->in_hand[w])
            PUSH(*open, copy_in_hand(capture, w));
}

static void write_frontier(void *argument) {
    Capture *capture = argument;
    const Tree *tree = capture->tree;
    const struct Keeping *keeping = tree->keeping;
    const Search *search = capture->caller ? capture->caller : keeping->searches[0];
    Frontier frontier = {.shape = keeping->shape,
                         .gap = keeping->gap,
                         .ceiling = fmin(keeping->ceiling, fmin(tree->incumbent, tree->goal.cutoff)),
                         .known_bound = tree->known_bound,
                         .closed_bound = tree->closed_bound,
                         .unresolved_bound = tree->unresolved_bound,
                         .work = keeping->work + tree->work,
                         .nodes = keeping->nodes + tree->nodes,
                         .nodes_at_credit = keeping->nodes_at_credit,
                         .root_value = tree->root_value,
                         .root_costs = tree->root_costs,
                         .history = NEW(History, keeping->shape.pseudocosts)};
    if (capture->caller)
        frontier.work += (search_work(search) - search->work_credit) * tree->worker_count;
    for (int k = 0; k < keeping->shape.pseudocosts; k++)
        for (int child = 0; child < 2; child++) {
            frontier.history[k].sum[child] = tree->pseudocosts[k].sum[child];
            frontier.history[k].count[child] = tree->pseudocosts[k].count[child];
        }
    for (int note = 0; note < NOTE_COUNT; note++)
        frontier.notes[note] = tree->notes[note];
    frontier.notes[NOTE_QUIET_NODES] = fmax(0, fmin((double)(tree->nodes - tree->nodes_at_incumbent), LARGEST_NOTE));
    if (search)
        relaxation_hold_pool(search, &frontier.pool);
    else
        frontier.pool = tree->root_cuts;
    list_open_nodes(capture, &frontier.open);
    capture->bytes = frontier_write(&frontier);
    for (int k = 0; search && k < frontier.pool.count; k++)
        cut_drop(frontier.pool.at[k]);
}

static void deliver(void *argument) {
    const Capture *capture = argument;
    const Tree *tree = capture->tree;
    const Keeper *keeper = tree->keeping->keeper;
    keeper->save(keeper->user,
                 &(TreeSnapshot){capture->bytes.count ? &capture->bytes : NULL,
                                 fmin(tree_bound(tree), tree->goal.cutoff), tree->nodes, !capture->caller});
}

/* A limit that has been reached refuses every allocation in the solve's heap, so this has its own. */
static void save(Tree *tree, const Search *caller) {
    Capture capture = {tree, caller, {0}};
    Failure failure;
    Heap *heap = heap_create();
    if (!heap)
        fail(BLB_ERROR_MEMORY, "out of memory");
    Heap *before = heap_switch(heap);
    guarded(&failure, write_frontier, &capture);
    bool delivered = guarded(&failure, deliver, &capture);
    heap_switch(before);
    heap_destroy(heap);
    if (!delivered)
        fail_again(&failure);
}

void keeping_after_node(Search *search) {
    Tree *tree = search->tree;
    if (!tree->keeping || tree->stopped || !(tree->busy || queue_size(&tree->queue)))
        return;
    const Keeper *keeper = tree->keeping->keeper;
    double now = context_elapsed(search->context);
    if (now - tree->keeping->start >= keeper->seconds)
        tree_stop(tree, BLB_STATUS_NODE_LIMIT);
    else if (now >= keeper->next_save && !(keeper->lenient && search->worker))
        save(tree, search);
}

/* A handler that sees the clock run out gives the search up in the same way as one that is at a loss. */
static blb_status pausing_limit(const Tree *tree) {
    const Context *context = tree->request->context;
    blb_status status = tree_status(tree);
    if (status == BLB_STATUS_UNKNOWN && context_should_stop(context))
        return context_interrupted(context) ? BLB_STATUS_INTERRUPTED : BLB_STATUS_TIME_LIMIT;
    return status >= BLB_STATUS_TIME_LIMIT && status <= BLB_STATUS_INTERRUPTED ? status : BLB_STATUS_UNKNOWN;
}

void keeping_finish(Tree *tree) {
    if (!tree->keeping)
        return;
    tree->keeping->keeper->paused = pausing_limit(tree);
    save(tree, NULL);
}
