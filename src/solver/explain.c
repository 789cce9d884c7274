#include "solver/explain.h"

#include "bnb/milp/milp.h"
#include "kkt/relaxed_lp.h"
#include <string.h>

enum { MOST_NAMES = 8, MOST_WORK = 100000000 };

static const char *plural(long count) { return count == 1 ? "" : "s"; }

static void log_level(const Model *model, bool follower, const Log *log) {
    const Objective *objective = follower ? &model->follower : &model->leader;
    long columns = 0, integers = 0, rows = 0, nonzeros = 0, cones = 0, products = objective->body.products.count;
    FOR_EACH (column, model->columns) {
        columns += column->follower == follower;
        integers += column->follower == follower && column->integer;
    }
    FOR_EACH (row, model->rows)
        if (row->follower == follower) {
            rows++;
            nonzeros += row->body.terms.count;
            products += row->body.products.count;
        }
    FOR_EACH (cone, model->cones)
        cones += cone->follower == follower;
    log_info(log, "%-11s %s; %ld column%s%s, %ld row%s, %ld nonzero%s%s%s", follower ? "Follower" : "Leader",
             objective->sense == BLB_MINIMISE ? "minimises" : "maximises", columns, plural(columns),
             integers ? text_format(" (%ld integer)", integers) : "", rows, plural(rows), nonzeros, plural(nonzeros),
             products ? text_format(", %ld product%s", products, plural(products)) : "",
             cones ? text_format(", %ld cone%s", cones, plural(cones)) : "");
}

void log_model(const Model *model, const Log *log) {
    log_level(model, false, log);
    log_level(model, true, log);
}

void log_reformulation(const Kkt *kkt, const Log *log) {
    log_info(log, "Structure   %d follower block%s, %d linking column%s, %d complementarity pair%s", kkt->blocks.count,
             plural(kkt->blocks.count), kkt->blocks.linking.count, plural(kkt->blocks.linking.count),
             kkt->mpec.pairs.count, plural(kkt->mpec.pairs.count));
}

static char *name_conflict(const Model *model, Lp *lp) {
    FOR_EACH (column, model->columns)
        if (column->lower > column->upper)
            return text_format("the bounds of column %s conflict", column->name);
    Terms proof = {0};
    const char *names = "";
    int count = 0;
    if (!lp_farkas(lp, &proof))
        proof.count = 0;
    terms_merge(&proof);
    for (int k = proof.count - 1; k >= 0; k--)
        if (proof.at[k].index < 0 && count++ < MOST_NAMES)
            names = text_format("%s%s %s", names, count > 1 ? "," : ":", model->rows.at[~proof.at[k].index].name);
    return text_format("the rows and bounds conflict, whatever the follower does%s%s", names,
                       count > MOST_NAMES ? text_format(" and %d more", count - MOST_NAMES) : "");
}

static char *explain_at(Follower *follower, const Model *model, const double *values) {
    Point point = point_create(model);
    switch (follower_complete(follower, values, &point)) {
    case VERDICT_FOLLOWER_UNBOUNDED:
        return text_format("%s, so it has no optimum to answer with", follower_reason(follower));
    case VERDICT_VIOLATED:
        return text_format("no leader decision has a follower's answer that the leader's constraints allow; at one "
                           "decision, %s",
                           follower_reason(follower));
    default:
        return text_copy("no leader decision has a follower's answer that meets the constraints of both levels");
    }
}

/* Else it moves `values` to a point of the linear rows with whole numbers, if it finds one soon. */
static bool integrality_conflicts(const Model *model, const Context *context, double *values) {
    ConvexProblem problem = {0};
    Ints integers = {0};
    FOR_EACH (column, model->columns) {
        int j = convex_add_column(&problem, column->lower, column->upper, 0);
        if (column->integer)
            PUSH(integers, j);
    }
    FOR_EACH (row, model->rows)
        if (expression_is_linear(&row->body) && row->indicator < 0)
            convex_add_row(&problem, &row->body.terms, row->lower, row->upper);
    if (!integers.count)
        return false;
    Goal goal = goal_optimum();
    goal.work = MOST_WORK;
    MilpResult result = milp_pursue(milp_create(&problem, &integers, context), goal);
    if (result.values)
        memcpy(values, result.values, (size_t)model->columns.count * sizeof(double));
    return result.status == LP_INFEASIBLE;
}

char *explain_infeasibility(const Model *model, Follower *follower, const Context *context) {
    if (!isnan(context->options.cutoff))
        return text_format("no point is as good as the cutoff %.10g", context->options.cutoff);
    Lp *lp = linear_relaxation(model, context);
    LpStatus status = lp_solve(lp);
    if (status == LP_INFEASIBLE)
        return name_conflict(model, lp);
    double *values = NEW(double, model->columns.count);
    for (int j = 0; j < model->columns.count; j++)
        values[j] = status == LP_OPTIMAL ? lp_value(lp, j) : 0;
    if (integrality_conflicts(model, context, values))
        return text_copy(
            "the rows and bounds conflict with the integrality of the columns, whatever the follower does");
    return explain_at(follower, model, values);
}
