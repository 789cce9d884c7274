/* One worker: takes nodes from the queue, solves them, and dives or hands their children back. */
#include "bnb/worker.h"

#include "bnb/backtracking.h"
#include "bnb/frontier/keeping.h"
#include "bnb/progress.h"
#include "lp/environment.h"

enum { NODES_A_MEMORY_CHECK = 16 };

void search_leave_node(Search *search) { search->without_lp = true; }

void search_stop(Search *search) {
    pthread_mutex_lock(&search->tree->lock);
    tree_stop(search->tree, BLB_STATUS_UNKNOWN);
    pthread_mutex_unlock(&search->tree->lock);
}

static void check_memory(Search *search) {
    Tree *tree = search->tree;
    double allowed = search->context->options.memory_limit * 1024 * 1024;
    if (isinf(allowed) || tree->nested || search->nodes % NODES_A_MEMORY_CHECK != 1)
        return;
    tree->worker_bytes[search->worker] = lp_environment_bytes();
    double used = (double)heap_bytes(heap_current());
    for (int w = 0; w < tree->worker_count; w++)
        used += (double)tree->worker_bytes[w];
    if (used > allowed) {
        tree_stop(tree, BLB_STATUS_MEMORY_LIMIT);
    } else if (used > 0.8 * allowed && !tree->depth_first) {
        log_info(&search->context->log, "Memory is near its limit: the search goes depth first from here.");
        tree->depth_first = true;
        queue_prefer_depth(&tree->queue);
    }
}

static void check_limits(Search *search) {
    Tree *tree = search->tree;
    const Context *context = tree->request->context;
    if (tree->incumbent == -INFINITY)
        tree_stop(tree, BLB_STATUS_UNBOUNDED);
    else if (tree->known_bound >= tree->cutoff)
        tree_stop(tree, isfinite(tree->incumbent) ? BLB_STATUS_OPTIMAL : BLB_STATUS_INFEASIBLE);
    else if (context_should_stop(context))
        tree_stop(tree, context_interrupted(context) ? BLB_STATUS_INTERRUPTED : BLB_STATUS_TIME_LIMIT);
    else if (tree->nodes >= tree->goal.nodes || search_work(search) - search->work_before >= tree->goal.work ||
             tree->incumbent < tree->goal.target)
        tree_stop(tree, BLB_STATUS_NODE_LIMIT);
}

static Node *make_child(Search *search, const Choice *choice, int child) {
    Node *node = node_create(search->node);
    node->decision = choice->candidate.child[child];
    FOR_EACH (literal, *child_extras(search, &choice->candidate, child))
        if (!literal_holds(&search->domain, *literal))
            PUSH(node->deductions, *literal);
    node->assumptions = node->deductions.count;
    if (choice->rows)
        PUSH(node->rows, node_row_create(search, &choice->rows[child]));
    node->bound = fmax(search->bound, choice->bound[child]);
    node->hint = choice->hint[child];
    optimum_check_child(search, node);
    double gain = isnan(choice->gain[child]) ? pseudocost_predict(search, choice, child) : choice->gain[child];
    node->estimate = isfinite(search->bound) ? fmax(node->bound, search->bound + gain) : node->bound;
    if (isnan(choice->gain[child]) && relaxation_has_point(search)) {
        node->pseudocost = pseudocost_index(search, &choice->candidate);
        node->child = child;
        node->distance = choice_distance(choice, child);
        node->parent_value = relaxation_value(search);
    }
    return node;
}

/* What passes between a worker and the tree at the end of each node. */
typedef struct {
    Search *search;
    Outcome outcome;
    const Choice *chosen;
    long iterations;
    Node *children[2]; /* for the queue */
    Node *next;
} Turn;

static void plan_children(Turn *turn) {
    Search *search = turn->search;
    const Tree *tree = search->tree;
    const blb_node_selector *selector = tree->request->node_selector;
    Node *made[] = {make_child(search, turn->chosen, 0), make_child(search, turn->chosen, 1)};
    int first = made[0]->hint != made[1]->hint ? made[1]->hint < made[0]->hint : made[1]->estimate < made[0]->estimate;
    if (isinf(tree->limit) && turn->chosen->candidate.kind == BLB_CANDIDATE_PAIR && made[SLACK_SIDE]->bound < INFINITY)
        first = SLACK_SIDE; /* tight rows lead to a first point soonest */
    bool plunge = tree->depth_first ||
                  (selector->plunge &&
                   selector->plunge(selector->user, made[first], fmin(tree->open_bound, search->bound), tree->cutoff));
    turn->children[0] = made[!first];
    *(plunge ? &turn->next : &turn->children[1]) = made[first];
    for (int k = 0; k < 2; k++) {
        Node *child = turn->children[k];
        if (child && child->bound < tree->cutoff) {
            child->basis = relaxation_save_basis(search);
            child->priority = tree->depth_first ? -child->depth : selector->priority(selector->user, child);
            child->priority = isnan(child->priority) ? child->bound : child->priority;
        }
    }
}

/* Drops the node if the gap closes it. */
static Node *unless_closed(Tree *tree, Node *node) {
    if (!node || node->bound < tree->cutoff)
        return node;
    if (node->bound < tree->limit)
        tree->closed_bound = fmin(tree->closed_bound, node->bound);
    node_drop(node);
    return NULL;
}

static void hand_in(void *argument) {
    Turn *turn = argument;
    Search *search = turn->search;
    Tree *tree = search->tree;
    Outcome outcome = turn->outcome;
    if ((outcome == PRUNED || outcome == FEASIBLE) && search->bound < tree->limit)
        tree->closed_bound = fmin(tree->closed_bound, search->bound);
    if (outcome == UNRESOLVED)
        tree->unresolved_bound = fmin(tree->unresolved_bound, search->bound);
    if (outcome == UNBOUNDED)
        tree_set_incumbent(tree, -INFINITY);
    for (int k = 0; k < 2; k++)
        if (unless_closed(tree, turn->children[k])) {
            queue_push(&tree->queue, turn->children[k]);
            backtracking_note(search, turn->children[k]);
        }
    turn->next = unless_closed(tree, turn->next);
    if (!turn->next && outcome != STOPPED)
        turn->next = backtracking_next(search);
    if (outcome == STOPPED) { /* the node stays in the worker's hands */
        tree->worker_bound[search->worker] = search->bound;
    } else {
        tree->worker_bound[search->worker] = turn->next ? turn->next->bound : INFINITY;
        keeping_hold(search, turn->next);
    }
    tree->open_bound = queue_bound(&tree->queue);
    tree->busy -= !turn->next;
    assert(tree->busy >= 0 && tree->busy <= tree->worker_count);
    if (tree->worker_count > 1)
        pthread_cond_broadcast(&tree->wake);
    if (outcome != STOPPED) {
        search->node->number = tree->nodes++;
        search->nodes++;
        if (tree->request->on_node)
            report_node(search, outcome, turn->chosen, turn->iterations);
    }
    if (outcome == STOPPED || outcome == UNBOUNDED || tree->busy || queue_size(&tree->queue)) {
        check_limits(search);
        check_memory(search);
    }
    if (outcome == STOPPED)
        tree_stop(tree, BLB_STATUS_UNKNOWN);
    keeping_after_node(search);
    report_progress(tree, '.');
}

static void take_next(void *argument) {
    Turn *turn = argument;
    Tree *tree = turn->search->tree;
    while (!turn->next && !tree->stopped && (queue_size(&tree->queue) || tree->busy)) {
        if (queue_size(&tree->queue))
            turn->next = unless_closed(tree, queue_pop(&tree->queue));
        else
            pthread_cond_wait(&tree->wake, &tree->lock);
    }
    if (turn->next) {
        tree->worker_bound[turn->search->worker] = turn->next->bound;
        keeping_hold(turn->search, turn->next);
        tree->busy++;
        backtracking_begin(turn->search);
    } else {
        pthread_cond_broadcast(&tree->wake);
    }
}

Node *worker_solve(Search *search, Node *node) {
    Turn turn = {.search = search, .outcome = INFEASIBLE, .iterations = -relaxation_iterations(search)};
    if (path_enter(search, node))
        turn.outcome = process_node(search, &turn.chosen);
    if (turn.outcome == UNRESOLVED && context_should_stop(search->context))
        turn.outcome = STOPPED; /* the stop may be what kept it from being resolved */
    turn.iterations += relaxation_iterations(search);
    if (turn.outcome == BRANCHED)
        plan_children(&turn);
    tree_locked(search->tree, hand_in, &turn);
    if (!turn.next)
        search->node = NULL;
    node_drop(node);
    return turn.next;
}

void worker_run(Search *search, Node *next) {
    while (!search->tree->stopped) {
        Turn turn = {.search = search, .next = next};
        if (!next)
            tree_locked(search->tree, take_next, &turn);
        if (!turn.next)
            return;
        next = worker_solve(search, turn.next);
    }
    keeping_leave_off(search, next);
    node_drop(next);
}
