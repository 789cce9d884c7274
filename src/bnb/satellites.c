/* The LPs of the multipliers. Each minimises the sum of slack * multiplier at the main part's point, which for a linear
 * follower is its duality gap: zero if the point is the follower's answer, and else spread over few pairs. */
#include "bnb/search.h"

void satellites_open(Search *search) { search->satellites = NEW(Satellite, search->layout->parts.count); }

static void set_sides(const Search *search, const Satellite *satellite, int row) {
    int place = search->layout->place[~row];
    Interval sides = hard_bounds(search, ~row);
    lp_set_bounds(satellite->lp, ~place, sides.lower - satellite->offsets[place],
                  sides.upper - satellite->offsets[place]);
}

static void build(Search *search, int number) {
    const Part *part = &search->layout->parts.at[number];
    Satellite *satellite = &search->satellites[number];
    satellite->lp = lp_create(search->context);
    satellite->offsets = NEW(double, part->rows.count);
    part_add_columns(search, part, satellite->lp);
    for (int k = 0; k < part->rows.count; k++) {
        satellite->offsets[k] = part_terms(search, number, row_terms(search, part->rows.at[k]));
        lp_add_row(satellite->lp, &search->placed, -INFINITY, INFINITY);
        set_sides(search, satellite, part->rows.at[k]);
    }
    lp_scale(satellite->lp);
}

void satellite_sync(Search *search, int variable) {
    const Satellite *satellite = &search->satellites[search->layout->part_of[variable]];
    int base = search->layout->image[variable].base;
    if (satellite->lp && base < 0) {
        set_sides(search, satellite, ~variable);
    } else if (satellite->lp) {
        Interval bounds = part_column_bounds(search, base);
        lp_set_bounds(satellite->lp, search->layout->place[base], bounds.lower, bounds.upper);
    }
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
    FOR_EACH (alias, part->aliases)
        if (!within_bounds(search, *alias))
            return false;
    return true;
}

static void add_cost(const Layout *layout, double *costs, int column, double cost) {
    Image image = layout->image[column];
    if (image.factor != 0)
        costs[layout->place[image.base]] += cost * image.factor;
}

static void set_costs(Search *search, const Part *part, Lp *lp) {
    const Layout *layout = search->layout;
    double *costs = NEW(double, part->columns.count);
    FOR_EACH (index, part->pairs) {
        const Literal *side = search->mpec->pairs.at[*index].side;
        double slack = distance_to(search, side[SLACK_SIDE]);
        Literal multiplier = side[MULTIPLIER_SIDE];
        if (slack <= 1e-9)
            continue;
        double weight = multiplier.at_most ? slack : -slack;
        if (layout->image[multiplier.variable].base >= 0)
            add_cost(layout, costs, multiplier.variable, weight);
        else
            FOR_EACH (term, *row_terms(search, ~multiplier.variable))
                add_cost(layout, costs, term->index, weight * term->value);
    }
    for (int k = 0; k < part->columns.count; k++)
        lp_set_cost(lp, k, costs[k]);
    release(costs);
}

static LpStatus solve_satellite(Search *search, int number) {
    const Part *part = &search->layout->parts.at[number];
    Satellite *satellite = &search->satellites[number];
    if (!satellite->lp)
        build(search, number);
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
        search->values[~part->rows.at[k]] = lp_value(lp, ~k) + satellite->offsets[k];
    part_fill_aliases(search, part, search->values, false);
    satellite->solved |= !search->trials.count;
    return LP_OPTIMAL;
}

LpStatus satellites_solve(Search *search) {
    int before = enter_phase(search, search->trials.count ? search->phase : PHASE_MULTIPLIERS);
    LpStatus status = LP_OPTIMAL;
    for (int k = MAIN_PART + 1; k < search->layout->parts.count && status == LP_OPTIMAL; k++) {
        const Part *part = &search->layout->parts.at[k];
        if (!search->satellites[k].solved || !still_fits(search, part))
            status = solve_satellite(search, k);
    }
    enter_phase(search, before);
    if (status == LP_INFEASIBLE)
        optimum_check_bound(search, INFINITY);
    return status;
}
