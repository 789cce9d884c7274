/* The LPs of the multipliers. Each minimises the sum of slack * multiplier at the main part's point, which for a linear
 * follower is its duality gap: zero if the point is the follower's answer, and else spread over few pairs. */
#include "bnb/relaxation/relaxation_state.h"

enum { FIRST_PATIENCE = 4, LEAST_LAZY_TERMS = 500 };

static void set_sides(const Search *search, const MultiplierLp *multipliers, int row) {
    const struct MultiplierRow *own = &multipliers->rows[search->layout->place[~row]];
    Interval sides = hard_bounds(search, ~row);
    if (own->lp_row < 0)
        return;
    lp_set_noise(multipliers->lp, ~own->lp_row, (LpNoise){.bounds = OFFSET_ROUNDING * fabs(own->offset)});
    lp_set_bounds(multipliers->lp, ~own->lp_row, sides.lower - own->offset, sides.upper - own->offset);
}

static void add_row(Search *search, int number, int place) {
    MultiplierLp *multipliers = &search->main->multiplier_lps[number];
    int row = search->layout->parts.at[number].rows.at[place];
    struct MultiplierRow *own = &multipliers->rows[place];
    own->offset = part_terms(search, number, row_terms(search, row));
    own->lp_row = lp_add_row(multipliers->lp, &search->main->placed, -INFINITY, INFINITY);
    own->idle = 0;
    own->patience += own->patience < 1 << 20 ? FIRST_PATIENCE + own->patience / 2 : 0;
    set_sides(search, multipliers, row);
}

static void build(Search *search, int number) {
    const Part *part = &search->layout->parts.at[number];
    MultiplierLp *multipliers = &search->main->multiplier_lps[number];
    multipliers->lp = lp_create(search->context);
    multipliers->rows = NEW(struct MultiplierRow, part->rows.count);
    part_add_columns(search, part, multipliers->lp);
    for (int k = 0; k < part->rows.count; k++)
        add_row(search, number, k);
    lp_scale(multipliers->lp);
}

/* As in the main LP, rows that stay slack leave, once there are enough to be worth it. */
static void drop_idle_rows(Search *search, const Part *part, MultiplierLp *multipliers) {
    Ints going = {0};
    int terms = 0, count = lp_row_count(multipliers->lp);
    for (int k = 0; k < part->rows.count; k++) {
        struct MultiplierRow *own = &multipliers->rows[k];
        if (own->lp_row < 0)
            continue;
        own->idle = lp_position(multipliers->lp, ~own->lp_row) == LP_BASIC ? own->idle + 1 : 0;
        if (own->idle >= own->patience) {
            PUSH(going, own->lp_row);
            terms += row_terms(search, part->rows.at[k])->count;
        }
    }
    if (terms >= LEAST_LAZY_TERMS && going.count * 8 > count) {
        ints_sort(&going);
        lp_delete_rows(multipliers->lp, &going);
        int *moved = NEW(int, count);
        for (int lp_row = 0, gone = 0; lp_row < count; lp_row++)
            moved[lp_row] = gone < going.count && going.at[gone] == lp_row ? (gone++, -1) : lp_row - gone;
        for (int k = 0; k < part->rows.count; k++)
            multipliers->rows[k].lp_row = multipliers->rows[k].lp_row < 0 ? -1 : moved[multipliers->rows[k].lp_row];
        release(moved);
    }
    RELEASE(going);
}

void multiplier_lps_set_sharp(Search *search) {
    for (int k = MAIN_PART + 1; k < search->layout->parts.count; k++)
        search->main->multiplier_lps[k].solved &= !search->main->sharp;
}

void multiplier_lp_sync(Search *search, int variable) {
    const MultiplierLp *multipliers = &search->main->multiplier_lps[search->layout->part_of[variable]];
    int base = search->layout->aggregation[variable].base;
    if (multipliers->lp && base < 0) {
        set_sides(search, multipliers, ~variable);
    } else if (multipliers->lp) {
        Interval bounds = part_column_bounds(search, base);
        lp_set_bounds(multipliers->lp, search->layout->place[base], bounds.lower, bounds.upper);
    }
}

static bool within_bounds(const Search *search, int variable) {
    double tolerance = search->main->sharp ? 1e-12 : 1e-9;
    return search->values[variable] >= search->domain.hard_lower[variable] - tolerance &&
           search->values[variable] <= search->domain.hard_upper[variable] + tolerance;
}

bool multiplier_lp_fits(const Search *search, const Part *part) {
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
    Aggregation aggregation = layout->aggregation[column];
    if (aggregation.factor != 0)
        costs[layout->place[aggregation.base]] += cost * aggregation.factor;
}

/* Without the row, its cost would have no floor. */
static void add_row_cost(Search *search, double *costs, int row, double cost) {
    int number = search->layout->part_of[~row], place = search->layout->place[~row];
    if (search->main->multiplier_lps[number].rows[place].lp_row < 0)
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
        if (layout->aggregation[multiplier.variable].base >= 0)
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
    const MultiplierLp *multipliers = &search->main->multiplier_lps[number];
    trial_keep_values(search);
    for (int k = 0; k < part->columns.count; k++)
        search->values[part->columns.at[k]] = lp_value(multipliers->lp, k);
    part_fill_aliases(search, part, search->values, false);
    int returned = 0;
    for (int k = 0; k < part->rows.count; k++) {
        const struct MultiplierRow *own = &multipliers->rows[k];
        int row = part->rows.at[k];
        search->values[~row] = own->lp_row >= 0 ? lp_value(multipliers->lp, ~own->lp_row) + own->offset
                                                : terms_dot(row_terms(search, row), search->values);
        if (own->lp_row < 0 && (all || !within_bounds(search, ~row))) {
            add_row(search, number, k);
            returned++;
        }
    }
    return returned;
}

static LpStatus solve_part(Search *search, int number, bool feasible) {
    const Part *part = &search->layout->parts.at[number];
    MultiplierLp *multipliers = &search->main->multiplier_lps[number];
    if (!multipliers->lp)
        build(search, number);
    Lp *lp = multipliers->lp;
    lp_set_rigour(lp, search->main->sharp ? LP_SHARP : LP_POINT_ONLY);
    double work = lp_work(lp);
    set_costs(search, part, lp);
    if (feasible)
        lp_prefer_primal(lp);
    /* The costs are bounded below, so with every row in, an unbounded LP is one of rounding, and its point serves. */
    LpStatus status = LP_OPTIMAL;
    do
        status = lp_solve(lp);
    while ((status == LP_OPTIMAL || status == LP_UNBOUNDED) && read_point(search, number, status == LP_UNBOUNDED));
    search->main->multiplier_work += lp_work(lp) - work;
    if (status != LP_OPTIMAL && status != LP_UNBOUNDED) {
        if (status == LP_INFEASIBLE)
            conflicts_learn_from_multipliers(search, number);
        multipliers->solved = false;
        return status;
    }
    if (search->context->options.lazy_rows)
        drop_idle_rows(search, part, multipliers);
    multipliers->solved = (multipliers->solved || !search->trial_depth) && !search->main->sharp;
    return LP_OPTIMAL;
}

LpStatus relaxation_solve_multipliers(Search *search) {
    int before = enter_phase(search, search->trial_depth ? search->phase : PHASE_MULTIPLIERS);
    LpStatus status = LP_OPTIMAL;
    for (int k = MAIN_PART + 1; k < search->layout->parts.count && status == LP_OPTIMAL; k++) {
        const Part *part = &search->layout->parts.at[k];
        bool feasible = search->main->multiplier_lps[k].solved && is_feasible(search, part);
        if (!feasible || !multiplier_lp_fits(search, part))
            status = solve_part(search, k, feasible);
    }
    enter_phase(search, before);
    if (status == LP_INFEASIBLE)
        optimum_check_bound(search, INFINITY);
    return status;
}

int multiplier_lp_variable(Search *search, int variable) {
    int number = search->layout->part_of[variable];
    int base = search->layout->aggregation[variable].base, place = search->layout->place[base];
    if (base < 0 && search->main->multiplier_lps[number].rows[place].lp_row < 0)
        add_row(search, number, place);
    return base < 0 ? ~search->main->multiplier_lps[number].rows[place].lp_row : place;
}
