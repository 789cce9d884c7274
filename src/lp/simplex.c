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

static bool residual_is_small(Lp *lp, int condition, double tolerance) {
    double absolute = 0, relative = 0;
    int absolute_at = 0, relative_at = 0;
    glp_check_kkt(lp->problem, GLP_SOL, condition, &absolute, &absolute_at, &relative, &relative_at);
    return relative <= tolerance;
}

/* On a nearly singular basis GLPK reaches verdicts with values that do not satisfy the rows, primal or dual. */
static bool survives_check(Lp *lp, const glp_smcp *settings, LpStatus verdict) {
    if (verdict == LP_INFEASIBLE && settings->meth != GLP_PRIMAL)
        return lp_infeasibility_is_proven(lp);
    if (!lp->rewritten && !lp->troubled)
        return true;
    if (verdict == LP_INFEASIBLE)
        return lp->fresh;
    return residual_is_small(lp, GLP_KKT_PE, 1e-8) && residual_is_small(lp, GLP_KKT_DE, 1e-8) &&
           (verdict == LP_OPTIMAL || residual_is_small(lp, GLP_KKT_DB, 1e-5));
}

static LpStatus checked(Lp *lp, const glp_smcp *settings, LpStatus verdict) {
    return survives_check(lp, settings, verdict) ? verdict : LP_FAILED;
}

static LpStatus attempt(Lp *lp, glp_smcp *settings, int iteration_limit) {
    int code = run_in_slices(lp, settings, iteration_limit);
    if (code == GLP_ETMLIM || (code == GLP_EITLIM && context_should_stop(lp->context)))
        return LP_STOPPED;
    if (!isfinite(lp_objective(lp)))
        return LP_FAILED;
    if (code != 0)
        return code == GLP_EOBJUL ? checked(lp, settings, LP_CUT_OFF) : code == GLP_EITLIM ? LP_UNFINISHED : LP_FAILED;
    if (glp_get_prim_stat(lp->problem) == GLP_NOFEAS)
        return checked(lp, settings, LP_INFEASIBLE);
    if (glp_get_status(lp->problem) == GLP_OPT)
        return checked(lp, settings, LP_OPTIMAL);
    if (settings->meth == GLP_PRIMAL)
        return glp_get_status(lp->problem) == GLP_UNBND ? LP_UNBOUNDED : LP_FAILED;
    settings->meth = GLP_PRIMAL; /* no dual solution: only the primal tells unbounded from infeasible */
    return attempt(lp, settings, iteration_limit);
}

enum { AS_IT_STANDS, OTHER_METHOD, CRASH_BASIS, SLACK_BASIS, RESCALED, ATTEMPT_COUNT };

static void prepare_attempt(Lp *lp, glp_smcp *settings, int number) {
    lp->troubled = number > AS_IT_STANDS;
    lp->fresh = number >= CRASH_BASIS;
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

/* GLPK's tolerance on reduced costs is absolute. It must not swallow a small cost on a column with a wide range. */
static double cost_tolerance(const Lp *lp) {
    double tolerance = 1e-7, largest = 0;
    for (int j = 0; j < lp->columns.count; j++) {
        double cost = fabs(glp_get_obj_coef(lp->problem, j + 1)), scaled = cost * glp_get_sjj(lp->problem, j + 1);
        double width = lp->columns.at[j].upper - lp->columns.at[j].lower;
        largest = fmax(largest, scaled);
        if (cost > 0 && isfinite(width) && cost * width > 1e-7)
            tolerance = fmin(tolerance, 0.01 * scaled);
    }
    if (largest > 0 && largest < 1e-3)
        tolerance = fmin(tolerance, 1e-4 * largest);
    return fmax(tolerance, 1e-11 * fmin(largest, 1e4));
}

/* What the reduced costs of the wrong sign could gain over their variables' finite ranges. */
static double overlooked_gain(const Lp *lp) {
    double gain = 0;
    for (int variable = -lp->rows.count; variable < lp->columns.count; variable++) {
        Interval bounds = lp_bounds(lp, variable);
        double cost = lp_reduced_cost(lp, variable), far = cost > 0 ? bounds.lower : bounds.upper;
        gain += isfinite(far) ? cost * (lp_value(lp, variable) - far) : 0;
    }
    return gain;
}

/* A reduced cost within the tolerance can still be worth much on a wide range. */
static LpStatus look_closer(Lp *lp, glp_smcp settings, int iteration_limit) {
    LpStatus status = LP_OPTIMAL;
    settings.meth = GLP_PRIMAL;
    while (status == LP_OPTIMAL && settings.tol_dj > 1e-12 &&
           overlooked_gain(lp) > 1e-7 * fmax(1, fabs(lp_objective(lp)))) {
        settings.tol_dj *= 1e-3;
        status = attempt(lp, &settings, iteration_limit);
    }
    return status == LP_OPTIMAL || status == LP_STOPPED ? status : LP_FAILED;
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
    settings.obj_ul = lp->wide ? DBL_MAX : fmax(-DBL_MAX, fmin(cutoff, DBL_MAX));
    if (lp->costs_changed || lp->cost_tolerance == 0)
        lp->cost_tolerance = cost_tolerance(lp);
    settings.tol_dj = lp->cost_tolerance;
    lp->costs_changed = lp->bounds_changed = false;

    /* More iterations than this mean cycling. */
    int patience = (int)fmin(1e9, 5000 + 50.0 * (lp->rows.count + lp->columns.count));
    if (lp->sharp && solves_sharply(lp, settings, iteration_limit < patience ? iteration_limit : patience))
        return lp_objective(lp) >= cutoff ? LP_CUT_OFF : LP_OPTIMAL;
    for (int number = AS_IT_STANDS; number < ATTEMPT_COUNT; number++) {
        prepare_attempt(lp, &settings, number);
        LpStatus status = attempt(lp, &settings, iteration_limit < patience ? iteration_limit : patience);
        if (status == LP_OPTIMAL && lp->wide)
            status = look_closer(lp, settings, patience);
        if (status == LP_OPTIMAL && lp_objective(lp) >= cutoff)
            return LP_CUT_OFF;
        if (status != LP_FAILED && (status != LP_UNFINISHED || iteration_limit < patience))
            return status;
    }
    return LP_FAILED;
}

LpStatus lp_solve(Lp *lp) { return lp_solve_within(lp, INFINITY, INT_MAX); }

void lp_prefer_primal(Lp *lp) { lp->bounds_changed = false; }
