/* Penalties (Driebeek): the rise of the bound in the first dual simplex step of a child, read from one tableau row. It
 * is a lower bound on the child's rise at a small part of a probe's cost, and holds for as long as the LP point does.
 */
#include "bnb/relaxation/relaxation_state.h"

static const double SHARE = 0.05, FIRST_WORK = 5e6;

static bool find_unit_costs(Search *search, int variable, struct UnitCosts *costs) {
    Relaxation *main = search->main;
    if (!relaxation_revive(search) || (variable < 0 && main->lp_row_of[~variable] < 0) ||
        !lp_tableau_row(main->lp, relaxation_variable(search, variable), &search->main->tableau_row))
        return false;
    *costs = (struct UnitCosts){main->point, INFINITY, INFINITY};
    FOR_EACH (term, search->main->tableau_row) {
        double size = fabs(term->value), reduced = lp_reduced_cost(main->lp, term->index);
        bool at_lower = lp_position(main->lp, term->index) == LP_AT_LOWER;
        double cost = (at_lower ? reduced : -reduced) - LP_TOLERANCE;
        if (cost >= costs->down * size && cost >= costs->up * size)
            continue;
        Interval bounds = lp_bounds(main->lp, term->index);
        if (bounds.lower == bounds.upper)
            continue;
        bool up = (term->value > 0) == at_lower;
        bool either_way = isinf(bounds.lower) && isinf(bounds.upper);
        cost = either_way ? 0 : fmax(cost, 0) / size;
        costs->up = up || either_way ? fmin(costs->up, cost) : costs->up;
        costs->down = !up || either_way ? fmin(costs->down, cost) : costs->down;
    }
    return true;
}

static void find_penalty(Search *search, Choice *choice, int child) {
    Literal literal = choice->candidate.child[child];
    Aggregation aggregation = search->layout->aggregation[literal.variable];
    struct UnitCosts *costs = &search->main->unit_costs[aggregation.base];
    if (search->layout->part_of[literal.variable] != MAIN_PART || choice->distance[child] <= 0 ||
        (costs->point != search->main->point && !find_unit_costs(search, aggregation.base, costs)))
        return;
    double distance = distance_to(search, literal) - slack_of(literal.value); /* reviving may have moved the point */
    if (distance <= 0)
        return;
    double unit = literal.at_most == (aggregation.factor > 0) ? costs->down : costs->up;
    choice->penalty[child] = distance / fabs(aggregation.factor) * unit;
    double bound = tree_round_bound(search->tree, search->main->bound + choice->penalty[child]);
    if (bound >= search->tree->limit)
        choice->bound[child] = INFINITY;
    else if (bound < search->tree->limit - 10 * slack_of(bound)) /* else the margins would show in the final gap */
        choice->bound[child] = fmax(choice->bound[child], bound);
}

/* They get a share of the work, and for each node at which they prune a child, what a node costs. */
void find_penalties(Search *search) {
    double start = search_work(search);
    if (search->main->penalty_work > FIRST_WORK + SHARE * start)
        return;
    int before = enter_phase(search, PHASE_BRANCHING);
    bool pruned = false;
    FOR_EACH (choice, search->choices)
        for (int child = 0; child < 2 && search->main->point_valid; child++) {
            find_penalty(search, choice, child);
            pruned |= choice->bound[child] == INFINITY;
        }
    search->main->penalty_work += search_work(search) - start - (pruned ? start / (1.0 + (double)search->nodes) : 0);
    enter_phase(search, before);
}
