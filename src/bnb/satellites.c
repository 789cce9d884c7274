/* The LPs of the multipliers. Each minimises the sum of slack * multiplier at the main part's point, which for a linear
 * follower is its duality gap: zero if the point is the follower's answer, and else spread over few pairs. */
#include "bnb/search.h"

void satellites_open(Search *search) { search->satellites = NEW(Satellite, search->layout->parts.count); }

enum { FIRST_PATIENCE = 4, LEAST_LAZY_TERMS = 500 };

static void set_sides(const Search *search, const Satellite *satellite, int row) {
    const struct SatelliteRow *own = &satellite->rows[search->layout->place[~row]];
    Interval sides = hard_bounds(search, ~row);
    if (own->slot >= 0)
        lp_set_bounds(satellite->lp, ~own->slot, sides.lower - own->offset, sides.upper - own->offset);
}

static void add_row(Search *search, int number, int place) {
    Satellite *satellite = &search->satellites[number];
    int row = search->layout->parts.at[number].rows.at[place];
    struct SatelliteRow *own = &satellite->rows[place];
    own->offset = part_terms(search, number, row_terms(search, row));
    own->slot = lp_add_row(satellite->lp, &search->placed, -INFINITY, INFINITY);
    own->idle = 0;
    own->patience += own->patience < 1 << 20 ? FIRST_PATIENCE + own->patience / 2 : 0;
    set_sides(search, satellite, row);
}

static void build(Search *search, int number) {
    const Part *part = &search->layout->parts.at[number];
    Satellite *satellite = &search->satellites[number];
    satellite->lp = lp_create(search->context);
    satellite->rows = NEW(struct SatelliteRow, part->rows.count);
    part_add_columns(search, part, satellite->lp);
    for (int k = 0; k < part->rows.count; k++)
        add_row(search, number, k);
    lp_scale(satellite->lp);
}

/* As in the main LP, rows that stay slack leave, once there are enough to be worth it. */
static void drop_idle_rows(Search *search, const Part *part, Satellite *satellite) {
    Ints going = {0};
    int terms = 0, count = lp_row_count(satellite->lp);
    for (int k = 0; k < part->rows.count; k++) {
        struct SatelliteRow *own = &satellite->rows[k];
        if (own->slot < 0)
            continue;
        own->idle = lp_position(satellite->lp, ~own->slot) == LP_BASIC ? own->idle + 1 : 0;
        if (own->idle >= own->patience) {
            PUSH(going, own->slot);
            terms += row_terms(search, part->rows.at[k])->count;
        }
    }
    if (terms >= LEAST_LAZY_TERMS && going.count * 8 > count) {
        ints_sort(&going);
        lp_delete_rows(satellite->lp, &going);
        int *moved = NEW(int, count);
        for (int slot = 0, gone = 0; slot < count; slot++)
            moved[slot] = gone < going.count && going.at[gone] == slot ? (gone++, -1) : slot - gone;
        for (int k = 0; k < part->rows.count; k++)
            satellite->rows[k].slot = satellite->rows[k].slot < 0 ? -1 : moved[satellite->rows[k].slot];
        release(moved);
    }
    RELEASE(going);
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

bool satellite_fits(const Search *search, const Part *part) {
    FOR_EACH (index, part->pairs) {
        const Literal *side = search->mpec->pairs.at[*index].side;
        if (distance_to(search, side[MULTIPLIER_SIDE]) > 1e-9 && distance_to(search, side[SLACK_SIDE]) > 1e-9)
            return false;
    }
    return true;
}

static bool is_feasible(const Search *search, const Part *part) {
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

/* Without the row, its cost would have no floor. */
static void add_row_cost(Search *search, double *costs, int row, double cost) {
    int number = search->layout->part_of[~row], place = search->layout->place[~row];
    if (search->satellites[number].rows[place].slot < 0)
        add_row(search, number, place);
    FOR_EACH (term, *row_terms(search, row))
        add_cost(search->layout, costs, term->index, cost * term->value);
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
            add_row_cost(search, costs, ~multiplier.variable, weight);
    }
    for (int k = 0; k < part->columns.count; k++)
        lp_set_cost(lp, k, costs[k]);
    release(costs);
}

/* Reads the point, and brings back the rows that it violates, or all of them. Returns their number. */
static int read_point(Search *search, int number, bool all) {
    const Part *part = &search->layout->parts.at[number];
    const Satellite *satellite = &search->satellites[number];
    trial_keep_values(search);
    for (int k = 0; k < part->columns.count; k++)
        search->values[part->columns.at[k]] = lp_value(satellite->lp, k);
    part_fill_aliases(search, part, search->values, false);
    int returned = 0;
    for (int k = 0; k < part->rows.count; k++) {
        const struct SatelliteRow *own = &satellite->rows[k];
        int row = part->rows.at[k];
        search->values[~row] = own->slot >= 0 ? lp_value(satellite->lp, ~own->slot) + own->offset
                                              : terms_dot(row_terms(search, row), search->values);
        if (own->slot < 0 && (all || !within_bounds(search, ~row))) {
            add_row(search, number, k);
            returned++;
        }
    }
    return returned;
}

static LpStatus solve_satellite(Search *search, int number, bool feasible) {
    const Part *part = &search->layout->parts.at[number];
    Satellite *satellite = &search->satellites[number];
    if (!satellite->lp)
        build(search, number);
    Lp *lp = satellite->lp;
    double work = lp_work(lp);
    set_costs(search, part, lp);
    if (feasible)
        lp_prefer_primal(lp);
    /* The costs are bounded below, so with every row in, an unbounded LP is one of rounding, and its point serves. */
    LpStatus status = LP_OPTIMAL;
    do
        status = lp_solve(lp);
    while ((status == LP_OPTIMAL || status == LP_UNBOUNDED) && read_point(search, number, status == LP_UNBOUNDED));
    search->satellite_work += lp_work(lp) - work;
    if (status != LP_OPTIMAL && status != LP_UNBOUNDED) {
        satellite->solved = false;
        return status;
    }
    if (search->context->options.lazy_rows)
        drop_idle_rows(search, part, satellite);
    satellite->solved |= !search->trials.count;
    return LP_OPTIMAL;
}

LpStatus satellites_solve(Search *search) {
    int before = enter_phase(search, search->trials.count ? search->phase : PHASE_MULTIPLIERS);
    LpStatus status = LP_OPTIMAL;
    for (int k = MAIN_PART + 1; k < search->layout->parts.count && status == LP_OPTIMAL; k++) {
        const Part *part = &search->layout->parts.at[k];
        bool feasible = search->satellites[k].solved && is_feasible(search, part);
        if (!feasible || !satellite_fits(search, part))
            status = solve_satellite(search, k, feasible);
    }
    enter_phase(search, before);
    if (status == LP_INFEASIBLE)
        optimum_check_bound(search, INFINITY);
    return status;
}

int satellite_variable(Search *search, int variable) {
    int number = search->layout->part_of[variable];
    int base = search->layout->image[variable].base, place = search->layout->place[base];
    if (base < 0 && search->satellites[number].rows[place].slot < 0)
        add_row(search, number, place);
    return base < 0 ? ~search->satellites[number].rows[place].slot : place;
}
