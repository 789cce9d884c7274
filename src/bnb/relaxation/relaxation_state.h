/* What the files of this folder share. */
#ifndef BNB_RELAXATION_RELAXATION_STATE_H
#define BNB_RELAXATION_RELAXATION_STATE_H

#include "bnb/search.h"

#define LP_TOLERANCE 1e-7     /* GLPK's, and ours for rows and cuts outside the LP */
#define OFFSET_ROUNDING 2e-15 /* of the constant that a row loses to fixed columns */

/* A row of the main LP: one of the MPEC's, or a cut. */
typedef struct {
    int row; /* or -1 */
    Cut *cut;
    int idle;      /* nodes in a row at which it was slack */
    double offset; /* its value less that of the LP's row */
    bool faint;    /* its terms may be mere rounding, which the LP's scaling would blow up, so its sides give way */
    int trial;     /* the depth of the trial that added it */
} LpRow;

typedef struct {
    Lp *lp; /* made on first use */
    struct MultiplierRow {
        int lp_row; /* or -1 while it is out */
        int idle, patience;
        double offset; /* its value less that of the LP's row */
    } * rows;          /* by row of the part */
    bool solved;       /* search->values holds a point of it */
} MultiplierLp;

/* What the end of a trial restores. */
typedef struct {
    int trail_mark, propagated;
    bool empty, point_valid, by_handler, on_ray;
    bool limited; /* the LP has a row that keeps the objective below the limit */
    double bound, value, lp_bound;
    long changes;
    Basis *basis;
    double *values;
} Trial;

/* terms <= side, over the MPEC's variables; if it is `limited`, the tree's limit adds to the side. */
typedef struct {
    Terms terms;
    double side, size; /* the latter of what went into the side */
    bool limited;
    long last_use; /* in nodes */
} Conflict;

struct Relaxation {
    ARRAY(Conflict) conflicts;
    Lp *lp;
    ARRAY(LpRow) lp_rows;
    int *lp_row_of; /* by row; -1 while it is out of the LP */
    int *patience;  /* by row: the idle nodes after which it leaves */
    struct Written {
        Terms terms;
        Interval sides;
    } * written;  /* by row: what a local row holds */
    Basis *basis; /* the basis to go on from, or NULL for the LP's own */
    bool basis_loaded, started;
    bool point_valid;    /* search->values is optimal for the present rows and bounds */
    bool solution_live;  /* the LP still holds that solution */
    bool by_handler;     /* the LP never did: it came from a handler's `solve` */
    bool sharp;          /* the node did not close at the usual tolerances, so its LPs are solved to rounding */
    double value, bound; /* of that point, and what its duals prove */
    long point;          /* counts the points outside trials */
    double constant;     /* the objective's value less the LP's */
    ARRAY(struct Pooled {
        Cut *cut;
        int age;
    })
    pool;
    MultiplierLp *multiplier_lps; /* by part */
    double multiplier_work;
    ARRAY(Trial) trials;
    ARRAY(double *) spare_values;
    double limit_seen; /* at the last fixing by the root's reduced costs */
    double penalty_work;
    ReducedCosts costs;
    struct UnitCosts {
        long point;
        double down, up;
    } * unit_costs; /* by kept variable: of moving it from that point */
    Terms placed, tableau_row;
    Ints edges, edge_of; /* the nonbasic variables of the LP, and back from its columns and rows */
};

static inline const Terms *row_terms(const Search *search, int row) {
    return search->mpec->rows.at[row].local ? &search->main->written[row].terms
                                            : &search->mpec->rows.at[row].body.terms;
}

/* As the LP has them. */
static inline Interval hard_bounds(const Search *search, int variable) {
    if (variable < 0 && search->mpec->rows.at[~variable].local)
        return search->main->written[~variable].sides;
    return (Interval){search->domain.hard_lower[variable], search->domain.hard_upper[variable]};
}

/* parts.c: between the MPEC's variables and those of a part's LP. */
double part_terms(Search *search, int part, const Terms *terms); /* into `placed`; returns the constant */
Interval part_column_bounds(const Search *search, int column);   /* of a kept column, with those of its aliases */
void part_add_columns(const Search *search, const Part *part, Lp *lp);
void part_fill_aliases(const Search *search, const Part *part, double *values, bool direction);

/* relaxation.c: the main LP. */
double relaxation_set_costs(Search *search, const Terms *terms, double factor); /* returns their constant */
void relaxation_sync(Search *search);
LpStatus relaxation_run(Search *search, double cutoff, int iteration_limit); /* with the LP's costs as they are */
bool relaxation_revive(Search *search);                      /* makes the LP hold the node's solution again */
int relaxation_variable(const Search *search, int variable); /* a row must be in the LP */

/* lp_rows.c: which rows and cuts are in the main LP, and its basis. */
void lp_rows_place_terms(Search *search, LpRow *lp_row, const Terms *terms); /* into `placed` */
void lp_rows_set_sides(Search *search, int number);
void lp_rows_add_row(Search *search, int row);
void lp_rows_add_cut(Search *search, Cut *cut);
void lp_rows_drop_idle(Search *search);
void lp_rows_drop_local_cuts(Search *search, int from_trial, const Basis *kept);
void lp_rows_drop_cuts_and_local_rows(Search *search);
void lp_rows_choose_basis(Search *search, Basis *basis);
void lp_rows_load_basis(Search *search);

/* node_rows.c: brings back those of the path that the point violates, or all. Returns their number. */
int node_rows_restore(Search *search, bool all);

/* fixing.c: rounds an integer, or settles pairs, by a bound. With `as_it_is` any column takes the bound itself. */
void fix_within(Search *search, Literal reach, bool as_it_is);

/* conflicts.c: after that LP has closed a node or a trial. */
void conflicts_learn_from_main(Search *search, LpStatus status);
void conflicts_learn_from_multipliers(Search *search, int number);

/* cut_pool.c */
void pool_add(Search *search, Cut *cut);
int pool_separate(Search *search); /* returns how many cuts went into the LP */

/* multiplier_lps.c */
void multiplier_lps_set_sharp(Search *search);
void multiplier_lp_sync(Search *search, int variable);
bool multiplier_lp_fits(const Search *search, const Part *part); /* its multipliers are zero wherever there is slack */
int multiplier_lp_variable(Search *search, int variable);        /* in its LP, which a row joins if it was out */

/* trial.c */
void trial_note_move(Search *search);   /* before the LP's point or basis changes */
void trial_keep_values(Search *search); /* before search->values changes */

#endif
