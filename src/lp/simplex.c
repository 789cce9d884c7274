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

static LpStatus attempt(Lp *lp, glp_smcp *settings, int iteration_limit) {
    int code = run_in_slices(lp, settings, iteration_limit);
    if (code == GLP_ETMLIM || (code == GLP_EITLIM && context_should_stop(lp->context)))
        return LP_STOPPED;
    if (!isfinite(lp_objective(lp)))
        return LP_FAILED;
    if (code != 0)
        return code == GLP_EOBJUL ? LP_CUT_OFF : code == GLP_EITLIM ? LP_UNFINISHED : LP_FAILED;
    if (glp_get_prim_stat(lp->problem) == GLP_NOFEAS)
        return LP_INFEASIBLE;
    if (glp_get_status(lp->problem) == GLP_OPT)
        return LP_OPTIMAL;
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

LpStatus lp_solve_within(Lp *lp, double cutoff, int iteration_limit) {
    if (lp->crossed)
        return LP_INFEASIBLE;
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.meth = lp->costs_changed && !lp->bounds_changed ? GLP_PRIMAL : GLP_DUALP;
    settings.shift = GLP_OFF; /* shifting by a huge bound wipes out the digits of the solution */
    settings.obj_ul = fmax(-DBL_MAX, fmin(cutoff, DBL_MAX));
    lp->costs_changed = lp->bounds_changed = false;

    /* More iterations than this mean cycling. */
    int patience = (int)fmin(1e9, 5000 + 50.0 * (lp->rows.count + lp->columns.count));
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
