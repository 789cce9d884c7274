#include "bnb/backtracking.h"

#include "bnb/rules.h"

enum { LONGEST_STAY = 400, QUIET_NODES_A_STEP = 10 };

void backtracking_clear(Search *search) {
    FOR_EACH (node, search->recent)
        node_drop(*node);
    search->recent.count = 0;
    search->stay_until = 0;
}

void backtracking_begin(Search *search) {
    const Tree *tree = search->tree;
    backtracking_clear(search);
    long stay = (tree->nodes - tree->nodes_at_incumbent) / QUIET_NODES_A_STEP;
    if (isfinite(tree->incumbent) && tree->request->node_selector == builtin_node_selector_named("plunging"))
        search->stay_until = search->nodes + (stay < LONGEST_STAY ? stay : LONGEST_STAY);
}

void backtracking_note(Search *search, Node *child) {
    if (search->nodes < search->stay_until && !search->without_lp)
        PUSH(search->recent, HOLD(child));
}

Node *backtracking_next(Search *search) {
    while (search->recent.count && search->nodes < search->stay_until) {
        Node *node = search->recent.at[--search->recent.count];
        bool open = node->bound < search->tree->cutoff && queue_remove(&search->tree->queue, node);
        node_drop(node);
        if (open)
            return node;
    }
    return NULL;
}
