#include "handlers/integer_leaders/completion.h"

#include "follower/feasibility.h"
#include "follower/responses.h"
#include <stdlib.h>
#include <string.h>

enum { MEMO_BYTES = 8 << 20, OVERHEAD = 10000 };

static void index_own_rows(Completion *completion, const bool *decisive) {
    const Model *model = completion->model;
    for (int i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.at[i];
        bool own = expression_is_linear(&row->body) && row->indicator < 0;
        FOR_EACH (term, row->body.terms)
            own &= decisive[term->index];
        if (own)
            PUSH(completion->own, i);
        for (int k = 0; own && k < row->body.terms.count; k++)
            terms_add(&completion->own_rows[row->body.terms.at[k].index], i, row->body.terms.at[k].value);
    }
}

static double find_opposition(const Kkt *kkt, const Responses *responses) {
    const Objective *leader = &kkt->model->leader;
    if (kkt->blocks.count != 1 || !responses->traits->indifferent || !expression_is_linear(&leader->body))
        return 0;
    FOR_EACH (j, kkt->blocks.linking)
        if (!kkt->model->columns.at[*j].integer)
            return 0;
    const Terms *costs = &responses->block_slices.at->objective.terms;
    FOR_EACH (term, leader->body.terms)
        if (costs->count && term->index == costs->at->index)
            return fmax(-leader->sense * term->value / costs->at->value, 0);
    return 0;
}

Completion completion_create(const Kkt *kkt, const Model *responding, Search *search) {
    const Model *model = kkt->model;
    Completion completion = {.model = model,
                             .follower = follower_create_prepared(responding, search_context(search)),
                             .best_value = INFINITY,
                             .own_rows = NEW(Terms, model->columns.count),
                             .point = point_create(model),
                             .decision = NEW(double, model->columns.count),
                             .columns = NEW(double, search_mpec(search)->columns.count)};
    completion.opposition = find_opposition(kkt, follower_responses(completion.follower));
    bool *decisive = NEW(bool, model->columns.count);
    FOR_EACH (j, kkt->blocks.linking)
        decisive[*j] = true;
    for (int j = 0; j < model->columns.count; j++) {
        const Column *column = &model->columns.at[j];
        decisive[j] |= column->integer && !column->follower;
        if (decisive[j])
            PUSH(completion.decisive, j);
    }
    index_own_rows(&completion, decisive);
    release(decisive);
    completion.key = NEW(double, completion.decisive.count);
    completion.memo = memo_create(completion.decisive.count, 2, MEMO_BYTES);
    return completion;
}

static void remember(Completion *completion, double value) {
    int count = completion->model->columns.count;
    if (!completion->best) {
        completion->best = NEW(double, count);
        completion->latest = NEW(double, count);
    }
    memcpy(completion->latest, completion->point.values, (size_t)count * sizeof(double));
    if (value < completion->best_value)
        memcpy(completion->best, completion->latest, (size_t)count * sizeof(double));
    completion->best_value = fmin(completion->best_value, value);
}

/* The least that the leader's own columns add to its objective at the decision. */
static double own_cost(const Completion *completion) {
    const Model *model = completion->model;
    double sum = model->leader.sense * model->leader.constant;
    FOR_EACH (term, model->leader.body.terms) {
        const Column *column = &model->columns.at[term->index];
        double cost = model->leader.sense * term->value;
        if (column->follower)
            continue;
        sum += cost * (column->integer ? completion->decision[term->index] : cost > 0 ? column->lower : column->upper);
    }
    return sum;
}

/* Any answer of an opposed follower bounds the leader's value, so its MILP stops at one that shows `enough`. Returns
 * that bound, or -INFINITY. */
static double refute(Completion *completion, double enough) {
    if (completion->opposition == 0 || isinf(enough))
        return -INFINITY;
    Responses *responses = follower_responses(completion->follower);
    double own = own_cost(completion), target = (own - enough) / completion->opposition;
    LpStatus status = responses_solve_until(responses, 0, completion->decision, target + 1e-12 * fabs(target));
    if (status != LP_OPTIMAL && (status != LP_UNFINISHED || !responses->traits->integer))
        return -INFINITY;
    double cost = terms_dot(&responses->block_slices.at->objective.terms, responses->answer.values);
    return own - completion->opposition * cost;
}

static double complete(Completion *completion, const double *values, double enough, Search *search) {
    const Model *model = completion->model;
    double refuted = refute(completion, enough);
    if (refuted >= enough)
        return refuted;
    Verdict verdict = follower_complete_below(completion->follower, values, enough, &completion->point);
    bool exhaustive = follower_was_exhaustive(completion->follower);
    double value = verdict == VERDICT_FEASIBLE           ? model->leader.sense * completion->point.objective
                   : verdict == VERDICT_LEADER_UNBOUNDED ? -INFINITY
                                                         : INFINITY;
    if (verdict == VERDICT_FEASIBLE)
        remember(completion, value);
    if (value < search_incumbent(search)) {
        memcpy(completion->columns, completion->point.values, (size_t)model->columns.count * sizeof(double));
        search_offer(search, completion->columns, 'F');
    }
    bool no_answer = verdict == VERDICT_FOLLOWER_INFEASIBLE || verdict == VERDICT_FOLLOWER_UNBOUNDED;
    return !exhaustive ? -INFINITY : no_answer ? INFINITY : fmin(value, enough);
}

static bool own_rows_hold(const Completion *completion) {
    FOR_EACH (i, completion->own)
        if (row_violation(&completion->model->rows.at[*i], completion->decision, USUAL_TOLERANCE) > 0)
            return false;
    return true;
}

/* The memo holds a bound, and what was enough when it was found. */
double completion_offer_below(Completion *completion, const double *values, double enough, Search *search) {
    for (int k = 0; k < completion->decisive.count; k++) {
        int j = completion->decisive.at[k];
        completion->key[k] = completion->decision[j] = column_clamp(&completion->model->columns.at[j], values[j]);
    }
    if (!own_rows_hold(completion))
        return INFINITY;
    const double *known = memo_find(completion->memo, completion->key);
    if (known && (known[0] < known[1] || known[0] >= enough))
        return known[0];
    double before = follower_effort(completion->follower), bound = complete(completion, values, enough, search);
    completion->work += OVERHEAD + follower_effort(completion->follower) - before;
    completion->count++;
    memcpy(memo_insert(completion->memo, completion->key), (double[]){bound, enough}, 2 * sizeof(double));
    return bound;
}

static double excess_of(const Row *row, double activity) {
    return fmax(fmax(row->lower - activity, activity - row->upper), 0);
}

static void push_if_allowed(const Completion *completion, int column, double step, double *values, double *activity) {
    FOR_EACH (entry, completion->own_rows[column]) {
        const Row *row = &completion->model->rows.at[entry->index];
        double before = activity[entry->index];
        if (excess_of(row, before + step * entry->value) > excess_of(row, before) + 1e-9)
            return;
    }
    FOR_EACH (entry, completion->own_rows[column])
        activity[entry->index] += step * entry->value;
    values[column] += step;
}

static int by_falling_value(const void *first, const void *second) {
    const Term *a = first, *b = second;
    return a->value != b->value ? (a->value < b->value) - (a->value > b->value) : a->index - b->index;
}

void completion_round(Completion *completion, const signed char *eager, Search *search) {
    const Model *model = completion->model;
    double *values = COPY(double, search_values(search), model->columns.count),
           *activity = NEW(double, model->rows.count);
    Terms order = {0};
    FOR_EACH (j, completion->decisive) {
        const Column *column = &model->columns.at[*j];
        bool pushed = eager[*j] && column->lower < column->upper;
        if (pushed)
            terms_add(&order, *j, eager[*j] > 0 ? values[*j] : 1 - values[*j]);
        values[*j] = column_clamp(column, pushed ? eager[*j] < 0 : values[*j]);
        FOR_EACH (entry, completion->own_rows[*j])
            activity[entry->index] += entry->value * values[*j];
    }
    if (order.count)
        qsort(order.at, (size_t)order.count, sizeof(Term), by_falling_value);
    FOR_EACH (next, order)
        push_if_allowed(completion, next->index, eager[next->index], values, activity);
    completion_offer(completion, values, search);
    RELEASE(order);
    release(activity);
    release(values);
}
