/* Running the simplex method, and trying again when it fails. */
#include "lp/internal.h"
#include <float.h>
#include <stdatomic.h>

static atomic_long calls_until_fault, faults_left;

void lp_fail_after(long delay, long count) {
    calls_until_fault = delay;
    faults_left = count;
}

static bool fault_is_due(void) {
    return atomic_load_explicit(&faults_left, memory_order_relaxed) > 0 && calls_until_fault-- <= 0 &&
           faults_left-- > 0;
}

int lp_milliseconds_left(const Lp *lp) {
    double left = 1000 * context_seconds_left(lp->context);
    return left < INT_MAX - 1 ? (int)fmax(left, 0) + 1 : INT_MAX;
}

static double iteration_work(const Lp *lp) {
    return 1000 + 12.0 * (lp->rows.count + lp->columns.count) + 1.0 * glp_get_num_nz(lp->problem);
}

/* GLPK cannot be interrupted, so it runs in slices of about a fifth of a second. Returns its code. */
static int run_in_slices(Lp *lp, glp_smcp *settings, int iteration_limit) {
    const double copying = 10; /* a call costs as much as this many iterations */
    double unit = iteration_work(lp);
    int slice = (int)fmax(100, 2e8 / unit), code = GLP_EFAIL;
    if (fault_is_due())
        return code;
    do {
        glp_set_it_cnt(lp->problem, glp_get_it_cnt(lp->problem) % (INT_MAX / 2));
        long before = lp_iterations(lp);
        settings->it_lim = iteration_limit < slice ? iteration_limit : slice;
        settings->tm_lim = lp_milliseconds_left(lp);
        code = glp_simplex(lp->problem, settings);
        lp->work += unit * (copying + (double)(lp_iterations(lp) - before));
        iteration_limit -= settings->it_lim;
    } while (code == GLP_EITLIM && iteration_limit > 0 && !context_should_stop(lp->context));
    return code;
}

/* On a nearly singular basis GLPK calls values optimal that do not satisfy the rows. */
static bool rows_add_up(Lp *lp) {
    double absolute = 0, relative = 0;
    int absolute_at = 0, relative_at = 0;
    glp_check_kkt(lp->problem, GLP_SOL, GLP_KKT_PE, &absolute, &absolute_at, &relative, &relative_at);
    return relative <= 1e-8;
}

/* GLPK also stops at a row whose only way out is a pivot that it finds too small. */
static bool infeasibility_is_proven(Lp *lp) {
    Terms proof = {0};
    double least = lp_farkas(lp, &proof) ? 0 : -INFINITY, noise = 1e-12 * terms_largest(&proof);
    FOR_EACH (term, proof) {
        Interval bounds = lp_bounds(lp, term->index);
        if (fabs(term->value) > noise)
            least += term->value * (term->value > 0 ? bounds.lower : bounds.upper);
    }
    RELEASE(proof);
    return least > 0;
}

static LpStatus attempt(Lp *lp, glp_smcp *settings, int iteration_limit) {
    int code = run_in_slices(lp, settings, iteration_limit);
    if (code == GLP_ETMLIM || (code == GLP_EITLIM && context_should_stop(lp->context)))
        return LP_STOPPED;
    if (!isfinite(lp_objective(lp)))
        return LP_FAILED;
    if (code != 0)
        return code == GLP_EOBJUL ? LP_CUT_OFF : code == GLP_EITLIM ? LP_UNFINISHED : LP_FAILED;
    if (glp_get_prim_stat(lp->problem) == GLP_NOFEAS)
        return !lp->rewritten || settings->meth == GLP_PRIMAL || infeasibility_is_proven(lp) ? LP_INFEASIBLE
                                                                                             : LP_FAILED;
    if (glp_get_status(lp->problem) == GLP_OPT)
        return !lp->rewritten || rows_add_up(lp) ? LP_OPTIMAL : LP_FAILED;
    if (settings->meth == GLP_PRIMAL)
        return glp_get_status(lp->problem) == GLP_UNBND ? LP_UNBOUNDED : LP_FAILED;
    settings->meth = GLP_PRIMAL; /* no dual solution: only the primal tells unbounded from infeasible */
    return attempt(lp, settings, iteration_limit);
}

enum { AS_IT_STANDS, OTHER_METHOD, CRASH_BASIS, SLACK_BASIS, RESCALED, ATTEMPT_COUNT };

static void prepare_attempt(Lp *lp, glp_smcp *settings, int number) {
    if (number == OTHER_METHOD) {
        settings->meth = settings->meth == GLP_PRIMAL ? GLP_DUALP : GLP_PRIMAL;
    } else if (number == CRASH_BASIS) {
        settings->meth = GLP_DUALP;
        glp_adv_basis(lp->problem, 0);
    } else if (number >= SLACK_BASIS) {
        settings->meth = GLP_PRIMAL;
        settings->r_test = number == SLACK_BASIS ? GLP_RT_HAR : GLP_RT_STD;
        if (number == RESCALED)
            lp_scale(lp);
        glp_std_basis(lp->problem);
    }
}

void lp_set_sharp(Lp *lp, bool sharp) { lp->sharp = sharp; }

static bool solves_sharply(Lp *lp, glp_smcp settings, int iteration_limit) {
    settings.tol_bnd = LP_SHARP_TOLERANCE;
    settings.obj_ul = DBL_MAX;
    return attempt(lp, &settings, iteration_limit) == LP_OPTIMAL;
}

/* GLPK's factorisation aborts on a basic column without entries, which rewriting or deleting rows can leave. */
static void unseat_empty_columns(Lp *lp) {
    for (int j = 1; j <= lp->columns.count && lp->thinned; j++)
        if (lp->entries.at[j - 1] == 0 && glp_get_col_stat(lp->problem, j) == GLP_BS)
            glp_set_col_stat(lp->problem, j, GLP_NL);
}

LpStatus lp_solve_within(Lp *lp, double cutoff, int iteration_limit) {
    if (lp->crossed)
        return LP_INFEASIBLE;
    unseat_empty_columns(lp);
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.meth = lp->costs_changed && !lp->bounds_changed ? GLP_PRIMAL : GLP_DUALP;
    settings.shift = GLP_OFF; /* shifting by a huge bound wipes out the digits of the solution */
    settings.obj_ul = fmax(-DBL_MAX, fmin(cutoff, DBL_MAX));
    lp->costs_changed = lp->bounds_changed = false;

    /* More iterations than this mean cycling. */
    int patience = (int)fmin(1e9, 5000 + 50.0 * (lp->rows.count + lp->columns.count));
    if (lp->sharp && solves_sharply(lp, settings, iteration_limit < patience ? iteration_limit : patience))
        return lp_objective(lp) >= cutoff ? LP_CUT_OFF : LP_OPTIMAL;
    for (int number = AS_IT_STANDS; number < ATTEMPT_COUNT; number++) {
        prepare_attempt(lp, &settings, number);
        LpStatus status = attempt(lp, &settings, iteration_limit < patience ? iteration_limit : patience);
        if (status == LP_OPTIMAL && lp_objective(lp) >= cutoff)
            return LP_CUT_OFF;
        if (status != LP_FAILED && (status != LP_UNFINISHED || iteration_limit < patience))
            return status;
    }
    return LP_FAILED;
}

LpStatus lp_solve(Lp *lp) { return lp_solve_within(lp, INFINITY, INT_MAX); }

void lp_prefer_primal(Lp *lp) { lp->bounds_changed = false; }
