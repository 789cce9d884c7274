/* The LPs of the multipliers. Each minimises the sum of slack * multiplier at the main part's point, which for a linear
 * follower is its duality gap: zero if the point is the follower's answer, and else spread over few pairs. */
#include "bnb/search.h"

void satellites_open(Search *search) { search->satellites = NEW(Satellite, search->layout->parts.count); }

static int lp_variable(const Layout *layout, int variable) {
    return variable < 0 ? ~layout->place[variable] : layout->place[variable];
}

static Lp *build(Search *search, const Part *part) {
    const Domain *domain = &search->domain;
    Lp *lp = lp_create(search->context);
    FOR_EACH (column, part->columns)
        lp_add_column(lp, domain->hard_lower[*column], domain->hard_upper[*column], 0);
    Terms placed = {0};
    FOR_EACH (row, part->rows) {
        placed.count = 0;
        FOR_EACH (term, search->mpec->rows.at[*row].body.terms)
            terms_add(&placed, search->layout->place[term->index], term->value);
        lp_add_row(lp, &placed, domain->hard_lower[~*row], domain->hard_upper[~*row]);
    }
    RELEASE(placed);
    lp_scale(lp);
    return lp;
}

void satellite_sync(Search *search, int variable) {
    Satellite *satellite = &search->satellites[search->layout->part_of[variable]];
    if (satellite->lp)
        lp_set_bounds(satellite->lp, lp_variable(search->layout, variable), search->domain.hard_lower[variable],
                      search->domain.hard_upper[variable]);
}

static bool within_bounds(const Search *search, int variable) {
    return search->values[variable] >= search->domain.hard_lower[variable] - 1e-9 &&
           search->values[variable] <= search->domain.hard_upper[variable] + 1e-9;
}

/* The last multipliers are feasible still, and zero wherever there is slack. */
static bool still_fits(const Search *search, const Part *part) {
    FOR_EACH (index, part->pairs) {
        const Literal *side = search->mpec->pairs.at[*index].side;
        if (distance_to(search, side[MULTIPLIER_SIDE]) > 1e-9 && distance_to(search, side[SLACK_SIDE]) > 1e-9)
            return false;
    }
    FOR_EACH (column, part->columns)
        if (!within_bounds(search, *column))
            return false;
    FOR_EACH (row, part->rows)
        if (!within_bounds(search, ~*row))
            return false;
    return true;
}

static void set_costs(Search *search, const Part *part, Lp *lp) {
    const int *place = search->layout->place;
    double *costs = NEW(double, part->columns.count);
    FOR_EACH (index, part->pairs) {
        const Literal *side = search->mpec->pairs.at[*index].side;
        double slack = distance_to(search, side[SLACK_SIDE]);
        Literal multiplier = side[MULTIPLIER_SIDE];
        if (slack <= 1e-9)
            continue;
        double weight = multiplier.at_most ? slack : -slack;
        if (multiplier.variable >= 0)
            costs[place[multiplier.variable]] += weight;
        else
            FOR_EACH (term, search->mpec->rows.at[~multiplier.variable].body.terms)
                costs[place[term->index]] += weight * term->value;
    }
    for (int k = 0; k < part->columns.count; k++)
        lp_set_cost(lp, k, costs[k]);
    release(costs);
}

static LpStatus solve_satellite(Search *search, const Part *part, Satellite *satellite) {
    if (!satellite->lp)
        satellite->lp = build(search, part);
    Lp *lp = satellite->lp;
    double work = lp_work(lp);
    set_costs(search, part, lp);
    LpStatus status = lp_solve(lp);
    search->satellite_work += lp_work(lp) - work;
    /* The costs are bounded below, so an unbounded LP is one of rounding, and its point serves. */
    if (status != LP_OPTIMAL && status != LP_UNBOUNDED)
        return status;
    trial_keep_values(search);
    for (int k = 0; k < part->columns.count; k++)
        search->values[part->columns.at[k]] = lp_value(lp, k);
    for (int k = 0; k < part->rows.count; k++)
        search->values[~part->rows.at[k]] = lp_value(lp, ~k);
    satellite->solved |= !search->trials.count;
    return LP_OPTIMAL;
}

LpStatus satellites_solve(Search *search) {
    int before = enter_phase(search, search->trials.count ? search->phase : PHASE_MULTIPLIERS);
    LpStatus status = LP_OPTIMAL;
    for (int k = MAIN_PART + 1; k < search->layout->parts.count && status == LP_OPTIMAL; k++) {
        const Part *part = &search->layout->parts.at[k];
        if (!search->satellites[k].solved || !still_fits(search, part))
            status = solve_satellite(search, part, &search->satellites[k]);
    }
    enter_phase(search, before);
    if (status == LP_INFEASIBLE)
        optimum_check_bound(search, INFINITY);
    return status;
}
