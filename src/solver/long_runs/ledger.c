#include "solver/long_runs/ledger.h"

#include "bnb/frontier/keeper.h"
#include <string.h>

enum { SIDE_NODES = 16 }; /* enough that one of them is not pruned at once */

static void enqueue(Ledger *ledger, const Nodes *nodes) {
    FOR_EACH (node, *nodes) {
        double priority = ledger->selector->priority(ledger->selector->user, *node);
        (*node)->priority = isnan(priority) ? (*node)->bound : priority;
        queue_push(&ledger->queue, HOLD(*node));
    }
}

static void drop_all(Nodes *nodes) {
    FOR_EACH (node, *nodes)
        node_drop(*node);
    release((void *)nodes->at);
    *nodes = (Nodes){0};
}

static void set_point(Checkpoint *state, const Checkpoint *source) {
    RESERVE(state->point, source->point.count);
    state->point.count = 0;
    FOR_EACH (value, source->point)
        PUSH(state->point, *value);
    state->value = source->value;
}

Ledger *ledger_create(const Checkpoint *checkpoint, const blb_node_selector *selector) {
    Ledger *ledger = NEW(Ledger, 1);
    *ledger = (Ledger){.state = *checkpoint, .has_frontier = checkpoint->frontier.count > 0, .selector = selector};
    ledger->state.point = (Doubles){0};
    ledger->state.frontier = (Bytes){0};
    set_point(&ledger->state, checkpoint);
    double now = clock_seconds(); /* an outcome of another search must find no loan here */
    ledger->last_ticket = hash_of(&now, sizeof now);
    if (ledger->has_frontier) {
        ledger->frontier = frontier_read(&checkpoint->frontier, "the search", 0);
        enqueue(ledger, &ledger->frontier.open);
        drop_all(&ledger->frontier.open);
    }
    return ledger;
}

/* By the frontier, whether or not its reformulation is proven. */
static double ledger_bound(const Ledger *ledger) {
    const Frontier *frontier = &ledger->frontier;
    if (!ledger->has_frontier)
        return ledger->state.bound;
    double bound = fmin(queue_bound(&ledger->queue), fmin(frontier->closed_bound, frontier->unresolved_bound));
    FOR_EACH (loan, ledger->loans)
        bound = fmin(bound, loan->bound);
    return fmin(fmax(fmin(bound, frontier->ceiling), fmax(frontier->known_bound, ledger->state.bound)),
                ledger->state.value);
}

double ledger_proven_bound(const Ledger *ledger) {
    return ledger->state.assumes ? ledger->state.bound : ledger_bound(ledger);
}

static double cutoff_of(const Ledger *ledger) {
    double value = ledger->state.value;
    return isinf(value) ? value : value - (1 - 1e-6) * fmax(ledger->frontier.gap, 1e-9) * fmax(1, fabs(value));
}

bool ledger_is_divisible(const Ledger *ledger) {
    return (queue_size(&ledger->queue) || ledger->loans.count) && ledger_bound(ledger) < cutoff_of(ledger) &&
           !(ledger->state.of_boxes && isinf(ledger->state.box_work));
}

long ledger_lent(const Ledger *ledger) {
    long count = 0;
    FOR_EACH (loan, ledger->loans)
        count += loan->nodes.count;
    return count;
}

/* The first of `nodes` is written last, because a tree starts with the newest. */
static Checkpoint with_nodes(const Ledger *ledger, const Nodes *nodes) {
    Frontier frontier = ledger->frontier;
    Checkpoint checkpoint = ledger->state;
    for (int k = nodes->count - 1; k >= 0; k--)
        PUSH(frontier.open, nodes->at[k]);
    checkpoint.frontier = frontier_write(&frontier);
    release((void *)frontier.open.at);
    return checkpoint;
}

Checkpoint ledger_whole(const Ledger *ledger) {
    if (!ledger->has_frontier)
        return ledger->state;
    Nodes nodes = {0};
    FOR_EACH (loan, ledger->loans)
        FOR_EACH (node, loan->nodes)
            PUSH(nodes, *node);
    FOR_EACH (node, ledger->queue.heap[BY_PRIORITY])
        PUSH(nodes, *node);
    Checkpoint whole = with_nodes(ledger, &nodes);
    release((void *)nodes.at);
    whole.bound = ledger_proven_bound(ledger);
    return whole;
}

static Checkpoint as_part(const Ledger *ledger, const Nodes *nodes, Share share, uint64_t ticket) {
    Checkpoint part = with_nodes(ledger, nodes);
    part.share = share;
    part.ticket = ticket;
    part.nodes = 0;
    part.seconds = 0;
    return part;
}

/* Every second node goes back, down to `most`. Else the next worker would get only poor nodes, and soon be idle. */
static void share_with_next(Ledger *ledger, Nodes *nodes, long most) {
    long surplus = nodes->count - most;
    int kept = 0;
    for (int k = 0; k < nodes->count; k++)
        if (k % 2 && surplus-- > 0)
            queue_push(&ledger->queue, nodes->at[k]);
        else
            nodes->at[kept++] = nodes->at[k];
    nodes->count = kept;
}

Checkpoint ledger_lend(Ledger *ledger, long nodes) {
    Frontier *frontier = &ledger->frontier;
    if (!ledger_is_divisible(ledger))
        return (Checkpoint){0};
    Loan loan = {.ticket = ++ledger->last_ticket,
                 .bound = INFINITY,
                 .history = COPY(History, frontier->history, frontier->shape.pseudocosts),
                 .work = frontier->work,
                 .box_work = ledger->state.box_work};
    long drawn = nodes <= queue_size(&ledger->queue) / 2 ? 2 * nodes : queue_size(&ledger->queue);
    RESERVE(loan.nodes, drawn);
    RESERVE(ledger->loans, ledger->loans.count + 1L); /* so that no failure comes between the queue and the loan */
    while (loan.nodes.count < drawn && queue_size(&ledger->queue)) {
        Node *node = queue_pop(&ledger->queue);
        if (node->bound < cutoff_of(ledger)) {
            PUSH(loan.nodes, node);
        } else {
            frontier->closed_bound = fmin(frontier->closed_bound, node->bound);
            node_drop(node);
        }
    }
    share_with_next(ledger, &loan.nodes, nodes);
    FOR_EACH (node, loan.nodes)
        loan.bound = fmin(loan.bound, (*node)->bound);
    if (!loan.nodes.count) {
        RELEASE_ALL((void *)loan.nodes.at, loan.history);
        return (Checkpoint){0};
    }
    PUSH(ledger->loans, loan);
    return as_part(ledger, &loan.nodes, SHARE_PART, loan.ticket);
}

Checkpoint ledger_lend_side(const Ledger *ledger) {
    int count = queue_size(&ledger->queue) < SIDE_NODES ? queue_size(&ledger->queue) : SIDE_NODES;
    if (!count || ledger->state.of_boxes || !ledger_is_divisible(ledger))
        return (Checkpoint){0};
    return as_part(ledger, &(Nodes){ledger->queue.heap[BY_BOUND].at, count, count}, SHARE_SIDE, 0);
}

static void add_history(History *total, const History *now, const History *before, int count) {
    for (int k = 0; k < count; k++)
        for (int child = 0; child < 2; child++) {
            int gained = now[k].count[child] - before[k].count[child];
            if (gained <= 0 || gained > MOST_OBSERVATIONS - total[k].count[child])
                continue;
            total[k].count[child] += gained;
            total[k].sum[child] += fmax(0, now[k].sum[child] - before[k].sum[child]);
        }
}

/* A part's pool and notes began as the ledger's and have aged since, so they take their place. */
static void settle_loan(Ledger *ledger, Loan *loan, const Checkpoint *outcome, Frontier *left) {
    Frontier *frontier = &ledger->frontier;
    enqueue(ledger, &left->open);
    frontier->gap = fmax(frontier->gap, left->gap);
    frontier->ceiling = fmin(frontier->ceiling, left->ceiling);
    frontier->closed_bound = fmin(frontier->closed_bound, left->closed_bound);
    frontier->unresolved_bound = fmin(frontier->unresolved_bound, left->unresolved_bound);
    frontier->work += fmax(0, left->work - loan->work);
    frontier->nodes += outcome->nodes;
    if (outcome->of_boxes)
        ledger->state.box_work += outcome->box_work - loan->box_work;
    add_history(frontier->history, left->history, loan->history, frontier->shape.pseudocosts);
    memcpy(frontier->notes, left->notes, sizeof left->notes);
    Cuts pool = frontier->pool;
    frontier->pool = left->pool;
    left->pool = pool;
    drop_all(&loan->nodes);
    release(loan->history);
    *loan = ledger->loans.at[--ledger->loans.count];
}

void ledger_take_back(Ledger *ledger, const Checkpoint *outcome) {
    Frontier left = frontier_read(&outcome->frontier, "the outcome", 0);
    if (outcome->value < ledger->state.value && (outcome->point.count || outcome->value == -INFINITY))
        set_point(&ledger->state, outcome);
    ledger->state.nodes += outcome->nodes;
    if (ledger->has_frontier && same_shape(left.shape, ledger->frontier.shape)) {
        ledger->frontier.known_bound = fmax(ledger->frontier.known_bound, fmin(left.known_bound, left.ceiling));
        for (int k = 0; k < ledger->loans.count && outcome->share == SHARE_PART; k++)
            if (ledger->loans.at[k].ticket == outcome->ticket)
                settle_loan(ledger, &ledger->loans.at[k], outcome, &left);
    }
    frontier_release(&left);
}
