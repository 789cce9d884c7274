/* Penalties (Driebeek): the rise of the bound in the first dual simplex step of a child, read from one tableau row. It
 * is a lower bound on the child's rise at a small part of a probe's cost. */
#include "bnb/search.h"

/* The least cost of moving the basic variable down, and up, by one unit. */
static bool unit_costs(Search *search, int variable, double costs[2]) {
    Relaxation *main = &search->main;
    costs[0] = costs[1] = INFINITY;
    if (!lp_tableau_row(main->lp, variable, &search->tableau_row))
        return false;
    FOR_EACH (term, search->tableau_row) {
        Interval bounds = lp_bounds(main->lp, term->index);
        if (bounds.lower == bounds.upper || fabs(term->value) < 1e-11)
            continue;
        double cost = fmax(fabs(lp_reduced_cost(main->lp, term->index)) - LP_TOLERANCE, 0) / fabs(term->value);
        bool up = (term->value > 0) == (lp_position(main->lp, term->index) == LP_AT_LOWER);
        costs[up] = fmin(costs[up], cost);
        if (isinf(bounds.lower) && isinf(bounds.upper))
            costs[!up] = fmin(costs[!up], cost);
    }
    return true;
}

void find_penalties(Search *search) {
    if (!relaxation_revive(search))
        return;
    int before = enter_phase(search, PHASE_BRANCHING);
    FOR_EACH (choice, search->choices) {
        double costs[2];
        int known = INT_MAX;
        for (int child = 0; child < 2; child++) {
            Literal literal = choice->candidate.child[child];
            Image image = search->layout->image[literal.variable];
            int v = image.base;
            /* Reviving the LP may have moved its point. */
            double distance = distance_to(search, literal) - slack_of(literal.value);
            if (search->layout->part_of[literal.variable] != MAIN_PART || (v < 0 && search->main.slot_of[~v] < 0) ||
                distance <= 0)
                continue;
            if (v != known && !unit_costs(search, relaxation_variable(search, v), costs))
                continue;
            known = v;
            choice->penalty[child] = distance / fabs(image.factor) * costs[literal.at_most == (image.factor < 0)];
            double bound = tree_round_bound(search->tree, search->main.value + choice->penalty[child]);
            if (bound >= search->tree->limit)
                choice->bound[child] = INFINITY;
            else if (bound <
                     search->tree->limit - 10 * slack_of(bound)) /* else the margins would show in the final gap */
                choice->bound[child] = fmax(choice->bound[child], bound);
        }
    }
    enter_phase(search, before);
}
