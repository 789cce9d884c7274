/* Trials: excursions from a node that leave no trace. The point and the basis are saved only once they would change. */
#include "bnb/relaxation/relaxation_state.h"

#include <string.h>

static size_t vector_bytes(const Search *search) {
    return (size_t)(search->mpec->rows.count + search->mpec->columns.count) * sizeof(double);
}

void search_begin_trial(Search *search) {
    relaxation_sync(search);
    PUSH(search->main->trials, (Trial){.trail_mark = search->domain.trail.count,
                                       .propagated = search->domain.propagated,
                                       .empty = search->domain.empty,
                                       .point_valid = search->main->point_valid,
                                       .by_handler = search->main->by_handler,
                                       .on_ray = search->on_ray,
                                       .bound = search->bound,
                                       .value = search->main->value,
                                       .lp_bound = search->main->bound,
                                       .changes = search->changes});
    search->trial_depth++;
}

void trial_keep_values(Search *search) {
    int rows = search->mpec->rows.count;
    for (int k = search->trial_depth - 1; k >= 0 && !search->main->trials.at[k].values; k--) {
        Trial *trial = &search->main->trials.at[k];
        trial->values = search->main->spare_values.count
                            ? search->main->spare_values.at[--search->main->spare_values.count]
                            : allocate(2, vector_bytes(search));
        memcpy(trial->values, search->values - rows, vector_bytes(search));
        if (trial->on_ray)
            memcpy(trial->values + rows + search->mpec->columns.count, search->ray - rows, vector_bytes(search));
    }
}

void trial_note_move(Search *search) {
    trial_keep_values(search);
    for (int k = search->trial_depth - 1; k >= 0 && !search->main->trials.at[k].basis; k--)
        search->main->trials.at[k].basis = relaxation_save_basis(search);
}

void search_end_trial(Search *search) {
    assert(search->trial_depth > 0);
    Trial trial = search->main->trials.at[search->trial_depth - 1];
    int rows = search->mpec->rows.count;
    domain_undo(search, trial.trail_mark);
    if (trial.values) {
        memcpy(search->values - rows, trial.values, vector_bytes(search));
        if (trial.on_ray)
            memcpy(search->ray - rows, trial.values + rows + search->mpec->columns.count, vector_bytes(search));
        PUSH(search->main->spare_values, trial.values);
    }
    if (trial.basis) {
        lp_rows_drop_local_cuts(search, search->trial_depth, NULL);
        lp_rows_choose_basis(search, trial.basis);
    }
    search->main->trials.count = --search->trial_depth;
    search->domain.propagated = trial.propagated;
    search->domain.empty = trial.empty;
    search->main->point_valid = trial.point_valid;
    search->main->by_handler = trial.by_handler;
    search->main->value = trial.value;
    search->main->bound = trial.lp_bound;
    search->on_ray = trial.on_ray;
    search->bound = trial.bound;
    search->changes = trial.changes;
}

LpStatus search_solve_trial(Search *search, int iteration_limit) {
    if (!propagate(search))
        return LP_INFEASIBLE;
    LpStatus status = relaxation_solve(search, iteration_limit);
    return status == LP_OPTIMAL ? relaxation_solve_multipliers(search) : status;
}

/* The objective becomes a local cut, once in a trial. */
static void add_objective_row(Search *search) {
    Trial *trial = &search->main->trials.at[search->trial_depth - 1];
    const Terms *objective = &search->mpec->objective.terms;
    double limit = search->tree->limit;
    if (trial->limited || isinf(limit) || !objective->count)
        return;
    trial->limited = true;
    trial_note_move(search);
    Cut *cut = cut_create(objective, -INFINITY, limit - search->mpec->constant + 0.1 * slack_of(limit), false,
                          search->tree->worker_count);
    lp_rows_add_cut(search, cut);
    cut_drop(cut);
}

/* Solves with other costs; *constant is the part of their value that the LP does not hold. */
static LpStatus run_with_costs(Search *search, const Terms *costs, int iteration_limit, double *constant) {
    if (!propagate(search))
        return LP_INFEASIBLE;
    CALL_HANDLERS(search, relax);
    trial_note_move(search);
    relaxation_sync(search);
    relaxation_set_costs(search, &search->mpec->objective.terms, 0);
    *constant = relaxation_set_costs(search, costs, 1);
    LpStatus status = relaxation_run(search, INFINITY, iteration_limit);
    relaxation_set_costs(search, costs, 0);
    relaxation_set_costs(search, &search->mpec->objective.terms, 1);
    return status;
}

LpStatus search_solve_tilted(Search *search, const Terms *tilt, int iteration_limit) {
    Terms costs = terms_copy(tilt);
    terms_add_scaled(&costs, &search->mpec->objective.terms, 1);
    terms_merge(&costs);
    double constant = 0;
    LpStatus status = run_with_costs(search, &costs, iteration_limit, &constant);
    RELEASE(costs);
    return status == LP_OPTIMAL ? relaxation_solve_multipliers(search) : status;
}

double search_minimise(Search *search, const Terms *terms) {
    assert(search->trial_depth > 0);
    add_objective_row(search);
    double constant = 0;
    LpStatus status = run_with_costs(search, terms, INT_MAX, &constant);
    double least = status == LP_INFEASIBLE ? INFINITY : -INFINITY;
    if (status == LP_OPTIMAL)
        least = constant + lp_bound(search->main->lp) - 0.1 * slack_of(lp_objective(search->main->lp));
    return least;
}
