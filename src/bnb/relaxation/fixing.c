/* Reduced-cost fixing: a nonbasic variable cannot move further than (limit - LP value) / (its reduced cost). */
#include "bnb/relaxation/relaxation_state.h"

static void read_costs(Search *search, ReducedCosts *costs) {
    const Relaxation *main = search->main;
    const Part *part = &search->layout->parts.at[MAIN_PART];
    costs->count = 0;
    for (int k = -main->lp_rows.count; k < part->columns.count; k++) {
        int row = k < 0 ? main->lp_rows.at[~k].row : 0;
        if (k < 0 && (row < 0 || !search->layout->pairs_of[~row].count))
            continue;
        int variable = k < 0 ? ~row : part->columns.at[k];
        if (search->domain.lower[variable] == search->domain.upper[variable])
            continue;
        double rate = lp_reduced_cost(main->lp, k), value = search->values[variable];
        Interval bounds = lp_bounds(main->lp, k);
        if (fabs(rate) <= 1e-6 || lp_value(main->lp, k) != (rate > 0 ? bounds.lower : bounds.upper))
            continue;
        PUSH(*costs, (ReducedCost){{variable, rate > 0, value}, fabs(rate) - LP_TOLERANCE});
        if (k >= 0)
            FOR_EACH (alias, search->layout->aliases_of[variable]) {
                double factor = search->layout->aggregation[*alias].factor;
                PUSH(*costs, (ReducedCost){{*alias, rate * factor > 0, search->values[*alias]},
                                           (fabs(rate) - LP_TOLERANCE) / fabs(factor)});
            }
    }
}

void fix_within(Search *search, Literal reach, bool as_it_is) {
    int v = reach.variable;
    if (as_it_is || (v >= 0 && search->mpec->columns.at[v].integer))
        search_tighten(search, reach);
    FOR_EACH (index, search->layout->pairs_of[v]) {
        const Literal *side = search->mpec->pairs.at[*index].side;
        int own = side[0].variable != v;
        if (side[own].at_most != reach.at_most && literal_excess(side[own], reach.value) > slack_of(side[own].value) &&
            !literal_holds(&search->domain, side[!own]))
            search_tighten(search, side[!own]);
    }
}

static void fix(Search *search, const ReducedCosts *costs, double value) {
    const Domain *domain = &search->domain;
    double room = search->tree->limit - value + 0.01 * slack_of(value);
    if (isinf(room) || room < 0)
        return;
    FOR_EACH (cost, *costs) {
        Literal reach = cost->at;
        int v = reach.variable;
        reach.value += (reach.at_most ? 1 : -1) * room / cost->rate;
        double gain = literal_excess(reach, (reach.at_most ? domain->upper : domain->lower)[v]);
        if (!(gain > slack_of(reach.value)))
            continue;
        fix_within(search, reach,
                   v >= 0 && search->layout->listed[v] && gain >= 0.3 * (domain->upper[v] - domain->lower[v]) &&
                       fabs(reach.value) < 1e7 && fabs(reach.value - cost->at.value) > 1e-4);
    }
}

void fix_by_reduced_costs(Search *search) {
    Tree *tree = search->tree;
    bool root = search->node == tree->root;
    if (!search->context->options.reduced_cost_fixing || !search->main->solution_live || !search->main->point_valid ||
        (!root && isinf(tree->limit)))
        return;
    ReducedCosts *costs = root ? &tree->root_costs : &search->main->costs;
    read_costs(search, costs);
    if (root)
        tree->root_value = search->main->bound;
    fix(search, costs, search->main->bound);
}

bool root_costs_are_due(const Search *search) {
    return search->main->limit_seen > search->tree->limit && search->tree->root_costs.count;
}

void fix_by_root_costs(Search *search) {
    search->main->limit_seen = search->tree->limit;
    fix(search, &search->tree->root_costs, search->tree->root_value);
}
