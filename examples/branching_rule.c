/* A complete plugin with one branching rule:
 *
 *     cc -shared -fPIC -Iinclude examples/branching_rule.c -o rule.so
 *     build/bilevelbnb instances/random.mps.gz --plugin rule.so --branching example
 */
#include <bilevelbnb/bilevelbnb.h>

/* How much a child will raise the bound: probed near the root, where it matters most, and from history below. */
static double rise(blb_branching *node, int candidate, int child) {
    if (blb_branching_depth(node) < 3)
        return blb_candidate_probe(node, candidate, child, 20);
    return blb_candidate_pseudocost(node, candidate, child);
}

/* Takes the candidate whose two children both promise most. */
static int choose(void *user, blb_branching *node) {
    (void)user;
    int best = 0;
    double best_score = -1;
    for (int candidate = 0; candidate < blb_branching_candidate_count(node); candidate++) {
        double score = (rise(node, candidate, 0) + 1e-6) * (rise(node, candidate, 1) + 1e-6);
        if (score > best_score) {
            best = candidate;
            best_score = score;
        }
    }
    return best;
}

blb_error blb_plugin_register(blb_solver *solver) {
    return blb_register_branching_rule(solver, "example", "probes near the root, pseudocosts below", choose, 0);
}
