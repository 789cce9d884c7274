/* The main LP. Rows that stay slack leave it and come back when they are violated, and it is not solved again while
 * its last point still fits, as it does after most branches on a multiplier. */
#include "bnb/relaxation/relaxation_state.h"

enum { POOL_ROUNDS = 5 };

static const Part *main_part(const Search *search) { return &search->layout->parts.at[MAIN_PART]; }

double relaxation_set_costs(Search *search, const Terms *terms, double factor) {
    double constant = part_terms(search, MAIN_PART, terms);
    FOR_EACH (term, search->main->placed)
        lp_set_cost(search->main->lp, term->index, factor * term->value);
    return constant;
}

int relaxation_variable(const Search *search, int variable) {
    return variable < 0 ? ~search->main->lp_row_of[~variable] : search->layout->place[variable];
}

static bool outside_bounds(const Search *search, int variable, double tolerance) {
    double value = search->values[variable], slack = tolerance * (1 + 1e-3 * fabs(value));
    Interval bounds = hard_bounds(search, variable);
    return value < bounds.lower - slack || value > bounds.upper + slack;
}

static void sync_main(Search *search, int variable) {
    Relaxation *main = search->main;
    if (variable < 0 && search->mpec->rows.at[~variable].local)
        return;
    bool violated = outside_bounds(search, variable, 1e-11);
    int base = search->layout->aggregation[variable].base;
    if (base >= 0) {
        Interval bounds = part_column_bounds(search, base);
        lp_set_bounds(main->lp, search->layout->place[base], bounds.lower, bounds.upper);
    } else if (main->lp_row_of[~variable] >= 0) {
        lp_rows_set_sides(search, main->lp_row_of[~variable]);
    } else if (violated) {
        lp_rows_add_row(search, ~variable);
    }
    main->point_valid &= !violated;
}

void relaxation_sync(Search *search) {
    Domain *domain = &search->domain;
    FOR_EACH (variable, domain->stale) {
        domain->is_stale[*variable] = false;
        if (search->layout->part_of[*variable] == MAIN_PART)
            sync_main(search, *variable);
        else if (search->layout->part_of[*variable] != NO_PART)
            multiplier_lp_sync(search, *variable);
    }
    domain->stale.count = 0;
}

static bool same_terms(const Terms *a, const Terms *b) {
    if (a->count != b->count)
        return false;
    for (int k = 0; k < a->count; k++)
        if (a->at[k].index != b->at[k].index || a->at[k].value != b->at[k].value)
            return false;
    return true;
}

void search_write_row(Search *search, int row, const Terms *terms, double lower, double upper) {
    Relaxation *main = search->main;
    assert(search->mpec->rows.at[row].local && !isnan(lower) && !isnan(upper));
    struct Written *written = &main->written[row];
    bool same = same_terms(&written->terms, terms), first = !written->terms.at;
    if (same && written->sides.lower == lower && written->sides.upper == upper)
        return;
    optimum_check_row(search, terms, lower, upper);
    trial_note_move(search);
    written->sides = (Interval){lower, upper};
    written->terms.count = 0;
    terms_add_scaled(&written->terms, terms, 1);
    search->values[~row] = terms_dot(terms, search->values);
    int lp_row = main->lp_row_of[row];
    if (lp_row >= 0) {
        if (!same) {
            lp_rows_place_terms(search, &main->lp_rows.at[lp_row], terms);
            lp_set_row(main->lp, lp_row, &search->main->placed);
        }
        lp_rows_set_sides(search, lp_row);
    } else if (main->point_valid ? outside_bounds(search, ~row, 1e-9) : first && terms->count) {
        lp_rows_add_row(search, row);
    } else {
        return;
    }
    main->point_valid = main->solution_live = false;
    search->changes++;
}

/* Reads the point, and brings back the rows that it violates. Returns their number. */
static int read_point(Search *search) {
    const Part *part = main_part(search);
    Relaxation *main = search->main;
    for (int k = 0; k < part->columns.count; k++)
        search->values[part->columns.at[k]] = lp_value(main->lp, k);
    part_fill_aliases(search, part, search->values, false);
    int returned = 0;
    FOR_EACH (row, part->rows) {
        int lp_row = main->lp_row_of[*row];
        search->values[~*row] = lp_row >= 0 ? lp_value(main->lp, ~lp_row) + main->lp_rows.at[lp_row].offset
                                            : terms_dot(row_terms(search, *row), search->values);
        if (lp_row < 0 && outside_bounds(search, ~*row, main->sharp ? 1e-12 : 1e-9)) {
            lp_rows_add_row(search, *row);
            main->patience[*row] += main->patience[*row] < 1 << 20 ? main->patience[*row] / 2 : 0;
            returned++;
        }
    }
    return returned + node_rows_restore(search, false);
}

static int add_absent_rows(Search *search) {
    int before = search->main->lp_rows.count;
    FOR_EACH (row, main_part(search)->rows)
        if (search->main->lp_row_of[*row] < 0)
            lp_rows_add_row(search, *row);
    node_rows_restore(search, true);
    return search->main->lp_rows.count - before;
}

static bool read_ray(Search *search) {
    const Part *part = main_part(search);
    double *direction = NEW(double, part->columns.count), largest = 0;
    bool found = lp_ray(search->main->lp, direction);
    for (int k = 0; k < part->columns.count; k++)
        largest = fmax(largest, fabs(direction[k]));
    for (int k = 0; k < part->columns.count && largest > 0; k++)
        search->ray[part->columns.at[k]] = direction[k] / largest;
    part_fill_aliases(search, part, search->ray, true);
    FOR_EACH (row, part->rows) {
        const Expression *body = &search->mpec->rows.at[*row].body;
        double rate = terms_dot(&body->terms, search->ray);
        search->ray[~*row] = fabs(rate) > 1e-13 * expression_size(body, search->ray) ? rate : 0;
    }
    release(direction);
    return found && largest > 0;
}

LpStatus relaxation_run(Search *search, double cutoff, int iteration_limit) {
    Relaxation *main = search->main;
    trial_note_move(search);
    if (!main->started && !main->basis)
        lp_crash(main->lp);
    main->started = true;
    lp_rows_load_basis(search);
    main->point_valid = main->solution_live = search->on_ray = false;
    for (int round = 0;; round++) {
        LpStatus status = lp_solve_within(main->lp, cutoff, iteration_limit);
        if (status == LP_UNBOUNDED && add_absent_rows(search))
            continue;
        if (status != LP_OPTIMAL && status != LP_UNBOUNDED)
            return status;
        if (read_point(search))
            continue;
        if (status == LP_UNBOUNDED || search->trial_depth || round >= POOL_ROUNDS || !pool_separate(search))
            return status;
    }
}

static bool solve_by_handler(Search *search) {
    Relaxation *main = search->main;
    const Handlers *handlers = &search->tree->handlers;
    for (int k = 0; k < handlers->count && !main->sharp; k++) {
        if (!handlers->at[k].solve)
            continue;
        trial_keep_values(search);
        double bound = handlers->at[k].solve(search->handler_states[k], search, search->domain.hard_lower,
                                             search->domain.hard_upper, search->values);
        if (isnan(bound))
            continue;
        main->point_valid = bound < search->tree->limit;
        for (int i = 0; i < search->mpec->rows.count && main->point_valid; i++)
            search->values[~i] = terms_dot(row_terms(search, i), search->values);
        main->value = main->bound = bound;
        main->solution_live = search->on_ray = false;
        return true;
    }
    return false;
}

LpStatus relaxation_solve(Search *search, int iteration_limit) {
    Relaxation *main = search->main;
    CALL_HANDLERS(search, relax);
    if (search->domain.empty)
        return LP_INFEASIBLE;
    int before = enter_phase(search, search->trial_depth ? search->phase : PHASE_LP);
    relaxation_sync(search);
    LpStatus status = LP_OPTIMAL;
    double limit = search->tree->limit;
    if (!main->point_valid)
        main->by_handler = solve_by_handler(search);
    if (!main->point_valid && main->by_handler) {
        status = isinf(main->bound) ? LP_INFEASIBLE : LP_CUT_OFF;
    } else if (!main->point_valid) {
        status = relaxation_run(search, limit - main->constant, iteration_limit);
        main->value = status == LP_UNBOUNDED ? -INFINITY : lp_objective(main->lp) + main->constant;
        main->bound = lp_bound(main->lp) + main->constant;
        main->point_valid = main->solution_live = status == LP_OPTIMAL;
        main->point += !search->trial_depth;
        if (status == LP_INFEASIBLE || status == LP_CUT_OFF)
            conflicts_learn_from_main(search, status);
    }
    if (status == LP_UNBOUNDED && !(search->on_ray = read_ray(search)))
        status = LP_FAILED;
    enter_phase(search, before);
    if (status == LP_INFEASIBLE || status == LP_CUT_OFF)
        optimum_check_bound(search, INFINITY);
    if (status != LP_OPTIMAL)
        return status;
    search_raise_bound(search, main->bound);
    return search->bound >= limit ? LP_CUT_OFF : LP_OPTIMAL;
}

bool relaxation_revive(Search *search) {
    Relaxation *main = search->main;
    if (main->solution_live || main->by_handler)
        return !main->by_handler;
    main->point_valid = false;
    return relaxation_solve(search, INT_MAX) == LP_OPTIMAL && !main->by_handler;
}

bool relaxation_has_point(const Search *search) { return search->main->point_valid; }

double relaxation_value(const Search *search) { return search->main->value; }

long relaxation_iterations(const Search *search) { return lp_iterations(search->main->lp); }

double relaxation_work(const Search *search) { return lp_work(search->main->lp) + search->main->multiplier_work; }

bool relaxation_set_sharp(Search *search, bool sharp) {
    Relaxation *main = search->main;
    if (main->sharp == sharp)
        return false;
    main->sharp = sharp;
    lp_set_rigour(main->lp, sharp ? LP_SHARP : LP_CHECKED);
    multiplier_lps_set_sharp(search);
    main->point_valid &= !sharp;
    return true;
}

void relaxation_jump(Search *search, Basis *basis) {
    search->main->point_valid = false;
    lp_rows_drop_local_cuts(search, 0, basis);
    if (basis)
        lp_rows_choose_basis(search, HOLD(basis));
}
