#include "follower/follower.h"

#include "conic/follower_form.h"
#include "follower/choice.h"
#include "follower/classes/restated_follower.h"
#include "follower/classes/worst_tie.h"
#include "follower/prices.h"
#include "presolve/scaling.h"
#include <math.h>
#include <string.h>

/* A block's answer passes if it is near the optimal face, and its objective near the optimum. The objective alone would
 * not do: a penalty hides the small costs in it, and in a curved block an error allows its square root in the answer.
 */
static const double LARGEST_GAP = 1e-6, LARGEST_DISTANCE = 1e-5;
/* An answer that beats the optimum by more than this lives off the rows' tolerance, as where a trace of one column
 * allows plenty of another. */
static const double LARGEST_EXCESS = 1e-3;
static const double WORK_PER_ITERATION = 5000;

struct Follower {
    Prepared scaling; /* from the caller's model to `stated` */
    const Model *stated;
    const Model *model; /* the stated one, or its extension with cones for the quadratic follower rows */
    Workspace workspace;
    Responses *responses;
    Face face;
    Prices prices;
    Ties ties;
    double *values; /* by column of `model`: the point under study */
    double *given, *guide;
    bool polyhedral; /* the follower is linear, and so is the leader's choice among its answers and prices */
    bool linear;     /* and there are no prices */
    bool exhaustive, pessimistic;
    const double *cutoff;       /* within follower_complete_below */
    RestatedFollower *restated; /* or NULL; it stands between the caller and all of the above */
    Reason reason;
};

static bool is_polyhedral(const Model *model) {
    bool linear = !model->cones.count && !model->sets.count && expression_is_linear(&model->leader.body);
    FOR_EACH (row, model->rows)
        linear &= expression_is_linear(&row->body);
    FOR_EACH (product, model->follower.body.products)
        linear &= !model->columns.at[product->first].follower || !model->columns.at[product->second].follower;
    FOR_EACH (row, model->rows)
        linear &= row->indicator < 0 || !model->columns.at[row->indicator].follower;
    return linear;
}

static Follower *create(Prepared scaling, const Context *context) {
    Follower *follower = NEW(Follower, 1);
    const Model *model = scaling.model;
    follower->scaling = scaling;
    const Model *conic = follower_rows_to_cones(model);
    follower->stated = model;
    follower->polyhedral = is_polyhedral(model);
    follower->model = model = conic ? conic : model;
    int capacity = face_capacity(model);
    follower->workspace.position = NEW(int, capacity);
    for (int j = 0; j < capacity; j++)
        follower->workspace.position[j] = -1;
    follower->responses = responses_create(model, context, &follower->workspace);
    follower->face = face_create(model);
    follower->prices = prices_create(follower->responses);
    follower->ties = (Ties){&follower->face, context, &follower->workspace, &follower->reason, false};
    follower->values = NEW(double, model->columns.count);
    follower->given = NEW(double, model->columns.count);
    follower->guide = NEW(double, model->columns.count);
    follower->linear = follower->polyhedral && !follower->prices.columns.count;
    return follower;
}

Follower *follower_create(const Model *model, const Context *context) {
    return create(prepare_model(model, context), context);
}

Follower *follower_create_prepared(const Model *model, const Context *context) {
    return create((Prepared){.model = model}, context);
}

static Verdict ask_core(void *follower, Question question, const double *values, Point *point);

Follower *follower_create_stated(const Model *model, const Context *context) {
    if (context->options.pessimistic)
        require_pessimistic_class(model);
    Restated *restated = restate(model);
    Follower *follower = follower_create(restated ? restated->model : model, context);
    follower->pessimistic = context->options.pessimistic;
    if (restated) {
        Core core = {follower, ask_core, &follower->reason, &follower->workspace.work};
        follower->restated = restated_follower_create(restated, core, context);
        follower->polyhedral &= !restated->blocks.count;
        follower->linear &= !restated->blocks.count;
    }
    return follower;
}

void follower_destroy(Follower *follower) {
    if (!follower)
        return;
    prices_release(&follower->prices);
    face_release(&follower->face);
    responses_destroy(follower->responses);
    release(follower->workspace.position);
    release(follower->values);
    release(follower->scaling.column_scale);
    release(follower->given);
    release(follower->guide);
    release(follower);
}

const char *follower_reason(const Follower *follower) { return follower->reason.text; }

bool follower_is_polyhedral(const Follower *follower) { return follower->polyhedral; }

bool follower_was_exhaustive(const Follower *follower) { return follower->exhaustive; }

long follower_work(const Follower *follower) { return lround(follower->workspace.work / WORK_PER_ITERATION); }

double follower_effort(const Follower *follower) { return follower->workspace.work; }

struct Responses *follower_responses(Follower *follower) {
    return follower->responses;
}

static const char *block_name(const Follower *follower, int block) {
    return follower->model->columns.at[follower->responses->blocks.at[block].columns.at[0]].name;
}

/* Rounds the values and moves them into their bounds. */
static void take_values(Follower *follower, const double *values) {
    const Model *stated = follower->stated;
    for (int j = 0; j < stated->columns.count; j++)
        follower->values[j] = column_clamp(&stated->columns.at[j], isinf(values[j]) ? 0 : values[j]);
    if (follower->model != stated)
        follower_cones_extend(stated, follower->model, follower->values);
}

static Verdict undecided(Follower *follower, LpStatus status) {
    reason_set(&follower->reason, "a solve for the follower %s", status == LP_STOPPED ? "was stopped" : "failed");
    return VERDICT_UNDECIDED;
}

static Verdict solve_follower(Follower *follower, bool feasible) {
    int block = 0;
    LpStatus status = responses_solve(follower->responses, follower->values, feasible, &block);
    if (status == LP_OPTIMAL)
        return VERDICT_FEASIBLE;
    if (status != LP_UNBOUNDED && status != LP_INFEASIBLE)
        return undecided(follower, status);
    reason_set(&follower->reason, "the follower is %s, in the block of column %s",
               status == LP_UNBOUNDED ? "unbounded" : "infeasible", block_name(follower, block));
    return status == LP_UNBOUNDED ? VERDICT_FOLLOWER_UNBOUNDED : VERDICT_FOLLOWER_INFEASIBLE;
}

static bool point_holds(Follower *follower, const double *values, const char *opening) {
    const Model *stated = follower->stated;
    if (!rows_hold(stated, NULL, values, follower->workspace.tolerance, opening, &follower->reason) ||
        !cones_and_sets_hold(stated, values, &follower->reason))
        return false;
    if (isfinite(objective_value(&stated->leader, values)))
        return true;
    reason_set(&follower->reason, "the leader's objective is not defined at the point");
    return false;
}

/* What the follower could gain in a block at `values`, and that relative to the objective's size, with its sign. */
static double block_gap(const Follower *follower, int block, const double *values, double *relative) {
    const Expression *objective = &follower->responses->block_slices.at[block].objective;
    const double *best = follower->responses->answer.values;
    double gap = expression_value(objective, values) - expression_value(objective, best);
    *relative = gap != 0 ? gap / fmax(tolerance_scale(objective, values), expression_size(objective, best)) : 0;
    return fmax(gap, 0);
}

/* `on_face` says that the values were chosen on the optimal face. */
static bool follower_is_content(Follower *follower, const double *values, bool on_face, double *total_gap) {
    const Responses *responses = follower->responses;
    int failing = -1;
    double failing_distance = 0;
    *total_gap = 0;
    for (int b = 0; b < responses->blocks.count; b++) {
        double relative = 0, distance = 0;
        *total_gap += block_gap(follower, b, values, &relative);
        if (relative < -LARGEST_EXCESS) {
            reason_set(&follower->reason,
                       "the answer in the block of column %s is better than the follower's optimum: it meets the rows "
                       "only within their tolerance",
                       block_name(follower, b));
            return false;
        }
        if (relative <= LARGEST_GAP && !on_face)
            distance = responses->traits[b].integer ? 0 : face_distance(&follower->face, responses, b, values);
        if (failing < 0 && (relative > LARGEST_GAP || distance > LARGEST_DISTANCE)) {
            failing = b;
            failing_distance = distance;
        }
    }
    if (failing >= 0 && failing_distance > 0)
        reason_set(&follower->reason,
                   "the follower can gain %.6g, and its optimal answers in the block of column %s differ by %.3g",
                   ldexp(*total_gap, follower->model->follower.shift), block_name(follower, failing), failing_distance);
    else if (failing >= 0)
        reason_set(&follower->reason, "the follower can gain %.10g, first in the block of column %s",
                   ldexp(*total_gap, follower->model->follower.shift), block_name(follower, failing));
    return failing < 0;
}

static void fill_point(const Follower *follower, const double *values, bool priced, Point *point) {
    const Model *stated = follower->stated;
    const Responses *responses = follower->responses;
    memcpy(point->values, values, (size_t)stated->columns.count * sizeof(double));
    for (int i = 0; i < stated->rows.count; i++) {
        int block = responses->blocks.of_row[i];
        if (!stated->rows.at[i].follower || (block >= 0 && responses->traits[block].integer))
            point->duals[i] = NAN;
        else if (priced)
            point->duals[i] = prices_dual(&follower->prices, &follower->face, i);
        else
            point->duals[i] = responses->answer.row_duals[i] * stated->follower.sense + 0.0;
    }
    FOR_EACH (j, follower->prices.columns) {
        double *dual = &point->duals[stated->columns.at[*j].price_of];
        if (priced)
            *dual = values[*j];
    }
    point->objective = objective_value(&stated->leader, values);
    point->follower_objective = objective_value(&stated->follower, values);
    point->follower_gap = 0;
}

/* With every column fixed, what is left to choose on the face are the other duals. */
static Verdict verify_prices(Follower *follower) {
    Face *face = &follower->face;
    if (!follower->prices.columns.count)
        return VERDICT_FEASIBLE;
    for (int j = 0; j < follower->model->columns.count; j++)
        face_fix(face, j, follower->values[j]);
    prices_add(&follower->prices, face);
    LpStatus status = ties_minimise(&follower->ties, &(Expression){0}, 1, NULL);
    if (prices_hold(&follower->prices, face, &follower->reason))
        return VERDICT_FEASIBLE;
    return status == LP_STOPPED || status == LP_FAILED ? undecided(follower, status) : VERDICT_VIOLATED;
}

static void open_face(Follower *follower) {
    face_reset(&follower->face, follower->values);
    FOR_EACH (j, follower->responses->blocks.linking)
        face_fix(&follower->face, *j, follower->values[*j]);
    if (follower->restated)
        FOR_EACH (j, *restated_follower_kept(follower->restated))
            face_fix(&follower->face, *j, follower->values[*j]);
}

static void open_optimal_face(Follower *follower) {
    open_face(follower);
    for (int b = 0; b < follower->responses->blocks.count; b++)
        face_add_block(&follower->face, follower->responses, b);
}

/* The point is an optimal answer; a pessimistic leader must have reckoned with the worst one. */
static Verdict verify_worst(Follower *follower) {
    const Objective *leader = &follower->stated->leader;
    open_optimal_face(follower);
    LpStatus status = face_move_to_worst(&follower->ties);
    if (status == LP_STOPPED || status == LP_FAILED)
        return undecided(follower, status);
    if (status != LP_OPTIMAL || !worst_ties_keep_rows(&follower->ties, true))
        return VERDICT_VIOLATED;
    double own = objective_value(leader, follower->values), worst = objective_value(leader, follower->face.values);
    if (leader->sense * (worst - own) <= LARGEST_GAP * fmax(1, fabs(own)))
        return VERDICT_FEASIBLE;
    reason_set(&follower->reason, "another of the follower's optimal answers gives the leader %.10g", worst);
    return VERDICT_VIOLATED;
}

static Verdict verify(Follower *follower, const double *values, Point *point) {
    if (!columns_hold(follower->stated, values, &follower->reason))
        return VERDICT_VIOLATED;
    take_values(follower, values);
    if (!point_holds(follower, follower->values, "the point violates"))
        return VERDICT_VIOLATED;
    Verdict verdict = solve_follower(follower, true);
    if (verdict != VERDICT_FEASIBLE)
        return verdict;
    double gap = 0;
    open_face(follower);
    if (!follower_is_content(follower, follower->values, false, &gap))
        return VERDICT_SUBOPTIMAL;
    verdict = verify_prices(follower);
    if (verdict == VERDICT_FEASIBLE) {
        fill_point(follower, follower->values, true, point);
        point->follower_gap = gap;
    }
    return verdict == VERDICT_FEASIBLE && follower->pessimistic ? verify_worst(follower) : verdict;
}

static Verdict choose_on_face(Follower *follower, const double *guide, bool *guided, Point *point) {
    Face *face = &follower->face;
    const Model *model = follower->model;
    open_face(follower);
    for (int j = 0; j < model->columns.count; j++)
        if (model->columns.at[j].integer && !model->columns.at[j].follower && model->columns.at[j].price_of < 0)
            face_fix(face, j, follower->values[j]);
    for (int b = 0; b < follower->responses->blocks.count; b++)
        face_add_block(face, follower->responses, b);
    prices_add(&follower->prices, face);
    LpStatus status = follower->pessimistic ? face_move_to_worst(&follower->ties) : LP_OPTIMAL;
    if (status != LP_OPTIMAL)
        return status == LP_UNBOUNDED ? VERDICT_VIOLATED : undecided(follower, status);
    const Objective *leader = &follower->stated->leader;
    status = follower->cutoff ? ties_minimise_below(&follower->ties, &leader->body, leader->sense,
                                                    *follower->cutoff - leader->sense * leader->constant)
                              : choice_make(&follower->ties, guide, guided);
    follower->exhaustive = follower->linear && status == LP_INFEASIBLE;
    if (follower->pessimistic && !worst_ties_keep_rows(&follower->ties, true))
        return VERDICT_VIOLATED;
    if (status == LP_INFEASIBLE)
        return VERDICT_VIOLATED;
    if (status == LP_STOPPED)
        return undecided(follower, status);
    if (!columns_hold(follower->stated, face->values, &follower->reason) ||
        !prices_hold(&follower->prices, face, &follower->reason) ||
        !point_holds(follower, face->values, "the follower's answers violate"))
        return status == LP_FAILED ? undecided(follower, status) : VERDICT_VIOLATED;
    double gap = 0;
    if (!follower_is_content(follower, face->values, true, &gap))
        return VERDICT_SUBOPTIMAL;
    fill_point(follower, face->values, true, point);
    point->follower_gap = gap;
    follower->exhaustive = follower->linear && status == LP_OPTIMAL;
    if (status != LP_UNBOUNDED)
        return VERDICT_FEASIBLE;
    reason_set(&follower->reason, "the leader gains without end among the follower's optimal answers");
    return VERDICT_LEADER_UNBOUNDED;
}

static Verdict complete(Follower *follower, const double *values, Point *point) {
    for (int j = 0; j < follower->model->columns.count; j++)
        follower->guide[j] = j < follower->stated->columns.count ? values[j] : NAN;
    take_values(follower, values);
    choice_settle_sets(follower->model, follower->model->columns.at, follower->values, NULL);
    Verdict verdict = solve_follower(follower, false);
    follower->exhaustive = follower->linear && verdict != VERDICT_FEASIBLE && verdict != VERDICT_UNDECIDED;
    if (verdict != VERDICT_FEASIBLE)
        return verdict;
    bool guided = false;
    verdict = choose_on_face(follower, follower->guide, &guided, point);
    if (guided && (verdict == VERDICT_VIOLATED || verdict == VERDICT_SUBOPTIMAL))
        verdict = choose_on_face(follower, NULL, &guided, point);
    return verdict;
}

static Verdict respond(Follower *follower, const double *values, Point *point) {
    const Model *model = follower->model;
    for (int j = 0; j < follower->stated->columns.count; j++)
        follower->values[j] = isfinite(values[j]) ? values[j] : column_clamp(&model->columns.at[j], 0);
    Verdict verdict = solve_follower(follower, false);
    if (verdict != VERDICT_FEASIBLE)
        return verdict;
    for (int j = 0; j < model->columns.count; j++)
        if (model->columns.at[j].follower)
            follower->values[j] = follower->responses->answer.values[j];
    fill_point(follower, follower->values, false, point);
    return VERDICT_FEASIBLE;
}

static Verdict in_scaled_units(Follower *follower, Verdict (*call)(Follower *, const double *, Point *),
                               const double *values, Point *point) {
    follower->workspace.tolerance = call == complete && follower->polyhedral ? VERTEX_TOLERANCE : USUAL_TOLERANCE;
    if (!follower->scaling.column_scale)
        return call(follower, values, point);
    prepared_from_stated(&follower->scaling, values, follower->given);
    Verdict verdict = call(follower, follower->given, point);
    if (verdict == VERDICT_FEASIBLE || verdict == VERDICT_LEADER_UNBOUNDED)
        prepared_point_to_stated(&follower->scaling, point);
    return verdict;
}

static Verdict ask_core(void *follower, Question question, const double *values, Point *point) {
    return in_scaled_units(follower,
                           question == ASK_VERIFY     ? verify
                           : question == ASK_COMPLETE ? complete
                                                      : respond,
                           values, point);
}

static Verdict ask(Follower *follower, Question question, const double *values, Point *point) {
    return follower->restated ? restated_follower_ask(follower->restated, question, values, point)
                              : ask_core(follower, question, values, point);
}

Verdict follower_verify(Follower *follower, const double *values, Point *point) {
    return ask(follower, ASK_VERIFY, values, point);
}

Verdict follower_complete(Follower *follower, const double *values, Point *point) {
    return ask(follower, ASK_COMPLETE, values, point);
}

Verdict follower_complete_below(Follower *follower, const double *values, double cutoff, Point *point) {
    bool plain = follower->linear && !follower->restated && !follower->pessimistic && !follower->scaling.column_scale;
    follower->cutoff = plain ? &cutoff : NULL;
    Verdict verdict = follower_complete(follower, values, point);
    follower->cutoff = NULL;
    return verdict;
}

Verdict follower_respond(Follower *follower, const double *values, Point *point) {
    return ask(follower, ASK_RESPOND, values, point);
}

WorstTie follower_worst_tie(Follower *follower, const double *values) {
    const Objective *leader = &follower->stated->leader;
    WorstTie worst = {.objective = NAN};
    if (follower->restated || worst_tie_obstacle(follower->stated))
        return worst;
    follower->workspace.tolerance = USUAL_TOLERANCE;
    prepared_from_stated(&follower->scaling, values, follower->given);
    take_values(follower, follower->given);
    if (solve_follower(follower, true) != VERDICT_FEASIBLE)
        return worst;
    open_optimal_face(follower);
    LpStatus status = face_move_to_worst(&follower->ties);
    if (status == LP_OPTIMAL || status == LP_UNBOUNDED)
        worst.objective =
            status == LP_OPTIMAL ? objective_value(leader, follower->face.values) : leader->sense * INFINITY;
    worst.breaks_rows = status == LP_OPTIMAL && !worst_ties_keep_rows(&follower->ties, false);
    return worst;
}
