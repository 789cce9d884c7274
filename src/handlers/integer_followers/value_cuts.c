#include "handlers/integer_followers/value_cuts.h"

#include "bnb/milp/grid.h"

static const double ROUNDING = 1e-9;
static const double LEAST_LACK = 1e-5; /* less may be rounding, which tightening would blow up */

void value_bound_add(ValueBound *bound, int column, bool state, double factor) {
    terms_add(&bound->terms, column, state ? factor : -factor);
    bound->constant += state ? 0 : factor;
}

Interval value_range(const IntegerBlock *block, const Search *search) {
    const double *lower = search_global_lower(search), *upper = search_global_upper(search);
    const Mpec *mpec = search_mpec(search);
    Interval range = {lower[block->value], upper[block->value]};
    double rest = mpec->constant, own = 0;
    FOR_EACH (term, mpec->objective.terms) {
        if (term->index == block->value)
            own = term->value;
        else
            rest += term->value * (term->value > 0 ? lower : upper)[term->index];
    }
    double needed = (search_incumbent(search) - rest) / own;
    if (own < 0 && isfinite(needed))
        range.lower = fmax(range.lower, grid_floor(needed, block->cost_grid) + block->cost_grid);
    return range;
}

/* terms >= lower over binaries: no coefficient needs to exceed what the least activity lacks. */
static void tighten_coefficients(Terms *terms, double *lower) {
    double lacking = *lower;
    FOR_EACH (term, *terms)
        lacking -= fmin(term->value, 0);
    if (lacking <= LEAST_LACK * terms_largest(terms))
        return;
    FOR_EACH (term, *terms) {
        if (fabs(term->value) <= lacking)
            continue;
        *lower -= term->value < 0 ? term->value + lacking : 0;
        term->value = copysign(lacking, term->value);
    }
}

/* To beat the incumbent the bound must reach the least value, which is a cut on the binary columns alone. */
static bool covering_cut(const ValueBound *bound, double least, Search *search) {
    Terms terms = terms_copy(&bound->terms);
    double lower = least - bound->constant, loose = lower;
    tighten_coefficients(&terms, &lower);
    bool tighter = lower != loose || terms_largest(&terms) < terms_largest(&bound->terms);
    bool added = tighter && lower - terms_dot(&terms, search_values(search)) > 1e-3 * terms_largest(&terms) &&
                 search_add_cut(search, &terms, lower, INFINITY, CUT_GLOBAL);
    RELEASE(terms);
    return added;
}

bool value_bound_cut(const IntegerBlock *block, ValueBound *bound, Search *search) {
    Interval range = value_range(block, search);
    terms_merge(&bound->terms);
    bool covered = isfinite(range.lower) && covering_cut(bound, range.lower, search);
    double lower = -bound->constant;
    if (isfinite(range.upper)) {
        lower += range.upper;
        tighten_coefficients(&bound->terms, &lower);
        lower -= range.upper;
    }
    terms_add(&bound->terms, block->value, -1);
    bool added = search_add_cut(search, &bound->terms, lower, INFINITY, CUT_GLOBAL);
    RELEASE(bound->terms);
    return added || covered;
}

/* The values of the row's linking part at which the answer satisfies it. */
static Interval room_left(const BlockRow *row, const double *answer) {
    double used = terms_dot(&row->own, answer);
    return (Interval){row->lower - used, row->upper - used};
}

bool answer_exits(const IntegerBlock *block, const double *answer, const Search *search, Exits *exits) {
    exits->count = 0;
    /* This exit is not strict, so it must not look closed when the value is held at the answer's cost. */
    double cost = block_cost(block, answer);
    PUSH(*exits, (Exit){at_most(block->value, block->cost_grid > 0 ? cost : cost + ROUNDING * (1 + fabs(cost))),
                        block->cost_grid, NULL});
    FOR_EACH (row, block->rows) {
        Interval room = room_left(row, answer);
        double grid = row->linking_grid;
        if (row->linking.count && isfinite(room.upper))
            PUSH(*exits, (Exit){at_least(0, grid_floor(room.upper, grid) + grid), grid, &row->linking});
        if (row->linking.count && isfinite(room.lower))
            PUSH(*exits, (Exit){at_most(0, grid_ceiling(room.lower, grid) - grid), grid, &row->linking});
    }
    FOR_EACH (exit, *exits)
        if (exit_is_taken(exit, search_values(search)))
            return false;
    return true;
}
