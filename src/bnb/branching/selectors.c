/* The built-in node selectors. They see what a user's selector sees; bnb/backtracking.h adds to "plunging". */
#include "bnb/rules.h"

#include "base/failure.h"
#include <math.h>
#include <string.h>

static double by_bound(void *unused, const blb_node *node) {
    (void)unused;
    return blb_node_bound(node);
}

static double by_depth(void *unused, const blb_node *node) {
    (void)unused;
    return -blb_node_depth(node);
}

static double by_estimate(void *unused, const blb_node *node) {
    (void)unused;
    return blb_node_estimate(node);
}

static int always(void *unused, const blb_node *child, double best_bound, double cutoff) {
    (void)unused, (void)child, (void)best_bound, (void)cutoff;
    return 1;
}

static int while_promising(void *unused, const blb_node *child, double best_bound, double cutoff) {
    (void)unused;
    return isinf(cutoff) || isinf(best_bound) || blb_node_bound(child) <= best_bound + 0.5 * (cutoff - best_bound);
}

static const blb_node_selector selectors[] = {
    {"best-bound", "the node of least bound", by_bound, NULL, NULL},
    {"depth-first", "the deepest node", by_depth, always, NULL},
    {"best-estimate", "the node whose best point the pseudocosts expect to be best", by_estimate, NULL, NULL},
    {"plunging", "dives, stays in the subtree while the incumbent stands, then takes the least bound", by_bound,
     while_promising, NULL},
};

const blb_node_selector *builtin_node_selector(int index) {
    return index >= 0 && index < (int)(sizeof selectors / sizeof *selectors) ? &selectors[index] : NULL;
}

const blb_node_selector *builtin_node_selector_named(const char *name) {
    for (int k = 0; builtin_node_selector(k); k++)
        if (!strcmp(selectors[k].name, name))
            return &selectors[k];
    fail(BLB_ERROR_ARGUMENT, "there is no node selector '%s'", name);
}
