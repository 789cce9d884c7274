/* One worker's state, private to this folder. Each module keeps its own part behind its header. */
#ifndef BNB_SEARCH_H
#define BNB_SEARCH_H

#include "base/random.h"
#include "bnb/branching/branching.h"
#include "bnb/domain/domain.h"
#include "bnb/known_optimum.h"
#include "bnb/relaxation/relaxation.h"
#include "bnb/tree_state.h"
#include <assert.h>

enum { PHASE_TREE, PHASE_LP, PHASE_MULTIPLIERS, PHASE_PROPAGATION, PHASE_BRANCHING, PHASE_JUDGE, PHASE_FIRST_HANDLER };

struct Search {
    Tree *tree;
    const Mpec *mpec;
    const Layout *layout;
    const Context *context;
    int worker;
    void **handler_states, *judge_state;
    Domain domain;
    Relaxation *main;
    ARRAY(struct Step {
        Node *node;
        int trail_mark;
    })
    path; /* from the root to the node */
    /* Of the node at hand: */
    Node *node;
    double bound;
    double *values, *ray; /* by variable */
    bool on_ray;
    bool without_lp; /* a handler has bounded the node, so a probe can tell nothing */
    int round, trial_depth;
    double tolerance; /* see search_tolerance */
    long changes;     /* counts cuts and hard bounds, to see whether a callback did anything */
    ARRAY(Choice) choices;
    bool follows_optimum;
    /* Of the search so far: */
    bool exhausted; /* the root has become empty */
    Random random;
    ARRAY(Node *) recent; /* these two are backtracking.h's */
    long stay_until;
    long nodes, cuts, probes;
    double probe_work, own_work; /* the latter is all work outside LPs */
    double work_before;          /* in earlier searches of the same tree */
    double work_credit;          /* of earlier runs, and counted in own_work */
    int phase;
    double phase_start, *seconds; /* by phase; NULL if nobody asks */
};

/* How far the LP point, or the far end of its ray, is from meeting the literal; never negative. */
static inline double distance_to(const Search *search, Literal literal) {
    double excess = literal_excess(literal, search->values[literal.variable]);
    excess = excess > 0 ? excess : 0;
    if (!search->on_ray)
        return excess;
    double rate = literal.at_most ? search->ray[literal.variable] : -search->ray[literal.variable];
    return rate > 0 ? excess + 1 + 1e3 * rate : excess;
}

/* Charges the time from now on to this phase, and returns the one before. */
static inline int enter_phase(Search *search, int phase) {
    int before = search->phase;
    if (phase != before && search->seconds) {
        double now = clock_seconds();
        search->seconds[before] += now - search->phase_start;
        search->phase_start = now;
    }
    search->phase = phase;
    return before;
}

#define CALL_HANDLER(search, index, hook)                                                                              \
    if ((search)->tree->handlers.at[index].hook) {                                                                     \
        int before_ = enter_phase(search, PHASE_FIRST_HANDLER + (index));                                              \
        (search)->tree->handlers.at[index].hook((search)->handler_states[index], search);                              \
        enter_phase(search, before_);                                                                                  \
    }

/* Calls one hook of every handler, while the node is not empty. */
#define CALL_HANDLERS(search, hook)                                                                                    \
    for (int k_ = 0; k_ < (search)->tree->handlers.count && !(search)->domain.empty; k_++)                             \
    CALL_HANDLER(search, k_, hook)

#endif
