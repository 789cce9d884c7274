#include "solver/judge.h"

#include <string.h>

static const double NO_GAIN = 1e-14; /* the rounding by which the two models' values differ */

static Examiner open_examiner(const Model *model, const Context *context) {
    return (Examiner){model, follower_create_stated(model, context), point_create(model), point_create(model)};
}

static Bench open_bench(Court *court) {
    return (Bench){.court = court, .stated = open_examiner(court->model, court->request->context)};
}

Court *court_create(const SolveRequest *request, const Model *model) {
    Court *court = NEW(Court, 1);
    *court = (Court){
        .request = request, .model = model, .best = point_create(model), .value = INFINITY, .thread = pthread_self()};
    court->bench = open_bench(court);
    return court;
}

/* Completing the leader's decision gives the more accurate point. But where a curved feasible set is thin, or
 * the leader's choice among its ties is not convex, the candidate itself may be the only good one. */
static double examine(Examiner *examiner, const double *values) {
    const Objective *leader = &examiner->model->leader;
    Verdict verdict = follower_complete(examiner->follower, values, &examiner->point);
    if (verdict == VERDICT_LEADER_UNBOUNDED)
        return -INFINITY;
    double value = verdict == VERDICT_FEASIBLE ? leader->sense * examiner->point.objective : INFINITY;
    double own = leader->sense * objective_value(leader, values);
    /* Along a cone the tolerances alone are worth more, and the search would seek them out. */
    double margin = examiner->model->cones.count ? 1e-4 : 1e-7;
    if (verdict != VERDICT_FOLLOWER_UNBOUNDED && !follower_is_polyhedral(examiner->follower) &&
        own + margin * fmax(1, fabs(own)) < value &&
        follower_verify(examiner->follower, values, &examiner->spare) == VERDICT_FEASIBLE &&
        leader->sense * examiner->spare.objective < value) {
        Point verified = examiner->spare;
        examiner->spare = examiner->point;
        examiner->point = verified;
        value = leader->sense * verified.objective;
    }
    return value;
}

static double judge_prepared(Bench *bench, const double *columns) {
    const Court *court = bench->court;
    if (!bench->unscaled) {
        bench->unscaled = NEW(double, court->prepared->model->columns.count);
        bench->restored = NEW(double, court->model->columns.count);
    }
    prepared_to_stated(court->prepared, columns, bench->unscaled);
    if (!court->reduction)
        return bench->value = examine(&bench->stated, bench->unscaled);
    if (!bench->reduced.model)
        bench->reduced = open_examiner(court->reduction->model, court->request->context);
    double value = examine(&bench->reduced, bench->unscaled), best = court->value;
    bench->value = INFINITY;
    if (value >= best || (isfinite(best) && value >= best - NO_GAIN * fmax(1, fabs(best))))
        return fmax(value, best);
    reduction_to_stated(court->reduction, bench->reduced.point.values, bench->restored);
    return bench->value = examine(&bench->stated, bench->restored);
}

static void keep(Court *court, const Point *point, double value) {
    Point own = court->best;
    memcpy(own.values, point->values, (size_t)court->model->columns.count * sizeof(double));
    memcpy(own.duals, point->duals, (size_t)court->model->rows.count * sizeof(double));
    court->best = *point;
    court->best.values = own.values;
    court->best.duals = own.duals;
    court->value = value;
    court->has_point = true;
    if (court->request->on_incumbent && isfinite(value))
        court->request->on_incumbent(court->request->user, &court->best);
}

static void keep_if_best(Court *court, const Point *point, double value) {
    if (value < court->value && meets_cutoff(&court->request->context->options, court->model->leader.sense, value))
        keep(court, point, value);
}

void court_keep(Court *court, const Point *point) {
    keep_if_best(court, point, court->model->leader.sense * point->objective);
}

double court_offer(Court *court, const double *values) {
    keep_if_best(court, &court->bench.stated.point, examine(&court->bench.stated, values));
    return court->value;
}

double court_offer_prepared(Court *court, const double *values) {
    judge_prepared(&court->bench, values);
    keep_if_best(court, &court->bench.stated.point, court->bench.value);
    return court->value;
}

static void to_prepared(const Court *court, const double *stated, double *values) {
    const Model *reduced = court->reduction ? court->reduction->model : court->model;
    if (court->reduction)
        reduction_from_stated(court->reduction, stated, values);
    for (int j = 0; j < reduced->columns.count; j++)
        values[j] = (court->reduction ? values : stated)[j] / court->prepared->column_scale[j];
}

void court_prepared_best(const Court *court, double *values) { to_prepared(court, court->best.values, values); }

static void *open_for_worker(void *shared) {
    Court *court = shared;
    Bench *bench = &court->bench;
    if (!pthread_equal(pthread_self(), court->thread)) {
        bench = NEW(Bench, 1);
        *bench = open_bench(court);
    }
    return bench;
}

static double evaluate(void *bench, const double *columns) { return judge_prepared(bench, columns); }

static void keep_last(void *state) {
    Bench *bench = state;
    keep(bench->court, &bench->stated.point, bench->value);
}

static void recall(void *state, double *columns) {
    const Court *court = ((Bench *)state)->court;
    if (court->has_point || court->lent_values)
        to_prepared(court, court->has_point ? court->best.values : court->lent_values, columns);
}

static double work_so_far(void *state) {
    const Bench *bench = state;
    return follower_effort(bench->stated.follower) +
           (bench->reduced.model ? follower_effort(bench->reduced.follower) : 0);
}

Judge court_judge(Court *court) { return (Judge){court, open_for_worker, evaluate, keep_last, recall, work_so_far}; }
