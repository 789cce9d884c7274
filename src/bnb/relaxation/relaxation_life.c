/* Setting a worker's LPs up, and taking them down. */
#include "bnb/relaxation/relaxation_state.h"

enum { FIRST_PATIENCE = 10 };

void relaxation_create(Search *search) {
    const Mpec *mpec = search->mpec;
    const Part *part = &search->layout->parts.at[MAIN_PART];
    Relaxation *main = search->main = NEW(Relaxation, 1);
    *main = (Relaxation){.lp = lp_create(search->context),
                         .lp_row_of = NEW(int, mpec->rows.count),
                         .patience = NEW(int, mpec->rows.count),
                         .written = NEW(struct Written, mpec->rows.count),
                         .multiplier_lps = NEW(MultiplierLp, search->layout->parts.count),
                         .unit_costs = BY_VARIABLE(struct UnitCosts, mpec)};
    part_add_columns(search, part, main->lp);
    for (int i = 0; i < mpec->rows.count; i++) {
        main->lp_row_of[i] = -1;
        main->written[i].sides = (Interval){-INFINITY, INFINITY};
        main->patience[i] = FIRST_PATIENCE;
    }
    FOR_EACH (row, part->rows)
        if (!mpec->rows.at[*row].local)
            lp_rows_add_row(search, *row);
    lp_scale(main->lp);
}

void relaxation_begin(Search *search) {
    Relaxation *main = search->main;
    main->constant = search->mpec->constant + part_terms(search, MAIN_PART, &search->mpec->objective.terms);
    double *costs = terms_dense(&main->placed, lp_column_count(main->lp));
    for (int k = 0; k < lp_column_count(main->lp); k++)
        lp_set_cost(main->lp, k, costs[k]);
    release(costs);
    main->limit_seen = INFINITY;
    FOR_EACH (cut, search->tree->root_cuts)
        pool_add(search, *cut);
}

void relaxation_clear(Search *search) {
    Relaxation *main = search->main;
    assert(!search->trial_depth);
    lp_rows_choose_basis(search, NULL);
    lp_rows_drop_cuts_and_local_rows(search);
    FOR_EACH (entry, main->pool)
        cut_drop(entry->cut);
    main->pool.count = 0;
    FOR_EACH (conflict, main->conflicts)
        RELEASE(conflict->terms);
    RELEASE(main->conflicts);
    for (int i = 0; i < search->mpec->rows.count; i++) {
        RELEASE(main->written[i].terms);
        main->written[i].sides = (Interval){-INFINITY, INFINITY};
    }
    main->point_valid = false;
}

void relaxation_destroy(Search *search) {
    Relaxation *main = search->main;
    lp_destroy(main->lp);
    for (int k = 0; k < search->layout->parts.count; k++) {
        lp_destroy(main->multiplier_lps[k].lp);
        release(main->multiplier_lps[k].rows);
    }
    FOR_EACH (values, main->spare_values)
        release(*values);
    RELEASE_BY_VARIABLE(main->unit_costs, search->mpec);
    RELEASE_ALL(main->lp_rows.at, main->lp_row_of, main->patience, main->written, main->pool.at, main->multiplier_lps,
                main->trials.at, (void *)main->spare_values.at, main->costs.at, main->placed.at, main->tableau_row.at,
                main->edges.at, main->edge_of.at, main);
}
