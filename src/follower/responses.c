#include "follower/responses.h"

#include <assert.h>
#include <math.h>

enum { MEMO_BYTES = 32 << 20 };

static Slice whole_follower(const Model *model) {
    Slice whole = {0};
    for (int j = 0; j < model->columns.count; j++)
        if (model->columns.at[j].follower)
            PUSH(whole.columns, j);
    for (int i = 0; i < model->rows.count; i++)
        if (model->rows.at[i].follower)
            PUSH(whole.rows, i);
    for (int c = 0; c < model->cones.count; c++)
        if (model->cones.at[c].follower)
            PUSH(whole.cones, c);
    slice_add_objective(&whole, &model->follower.body, model->follower.sense);
    return whole;
}

static BlockTraits find_traits(const Model *model, const Slice *block, bool *multiplied) {
    BlockTraits traits = {.indifferent = true};
    FOR_EACH (column, block->columns)
        traits.integer |= model->columns.at[*column].integer;
    Products form = {0};
    int form_columns = 0;
    FOR_EACH (product, block->objective.products)
        if (model->columns.at[product->first].follower && model->columns.at[product->second].follower) {
            PUSH(form, *product);
            form_columns += !multiplied[product->first];
            multiplied[product->first] = true;
            form_columns += !multiplied[product->second];
            multiplied[product->second] = true;
        }
    if (form.count && !form_is_convex(&form, 1, &traits.squares, NULL))
        fail(BLB_ERROR_UNSUPPORTED, "the follower's objective is not convex in the block of column %s",
             model->columns.at[block->columns.at[0]].name);
    traits.curved = form.count || block->cones.count;
    traits.definite = traits.squares.count == form_columns;
    if (traits.curved && traits.integer)
        fail(BLB_ERROR_UNSUPPORTED,
             "the follower's block of column %s has integer columns and is not linear; drop the integrality with "
             "--relax-follower",
             model->columns.at[block->columns.at[0]].name);
    RELEASE(form);
    return traits;
}

/* The columns that the leader looks at other than through its linear costs. */
static Ints watched_columns(const Model *model) {
    Ints watched = {0};
    expression_columns(&(Expression){.products = model->leader.body.products, .formula = model->leader.body.formula},
                       &watched);
    FOR_EACH (row, model->rows) {
        if (!row->follower)
            expression_columns(&row->body, &watched);
        if (row->indicator >= 0)
            PUSH(watched, row->indicator);
    }
    FOR_EACH (cone, model->cones)
        for (int k = 0; !cone->follower && k < cone->members.count; k++)
            PUSH(watched, cone->members.at[k]);
    FOR_EACH (set, model->sets)
        FOR_EACH (member, set->members)
            PUSH(watched, member->index);
    return watched;
}

/* Whether the leader's costs on the block are a multiple of the follower's objective. Spoils `cost`. */
static bool costs_are_parallel(const Slice *block, double *cost) {
    const Terms *own = &block->objective.terms;
    double factor = own->count && !block->objective.products.count ? cost[own->at[0].index] / own->at[0].value : 0;
    FOR_EACH (term, *own)
        if (fabs(cost[term->index] - factor * term->value) <= 1e-14 * fabs(cost[term->index]))
            cost[term->index] = 0;
        else
            return false;
    FOR_EACH (column, block->columns)
        if (cost[*column] != 0)
            return false;
    return true;
}

static void describe_blocks(Responses *responses) {
    const Model *model = responses->model;
    bool *multiplied = NEW(bool, model->columns.count);
    double *cost = NEW(double, model->columns.count);
    FOR_EACH (term, model->leader.body.terms)
        cost[term->index] = term->value;
    responses->traits = NEW(BlockTraits, responses->blocks.count);
    for (int b = 0; b < responses->blocks.count; b++) {
        responses->traits[b] = find_traits(model, &responses->block_slices.at[b], multiplied);
        responses->traits[b].indifferent = costs_are_parallel(&responses->block_slices.at[b], cost);
    }
    Ints watched = watched_columns(model);
    FOR_EACH (column, watched)
        if (responses->blocks.of_column[*column] >= 0)
            responses->traits[responses->blocks.of_column[*column]].indifferent = false;
    RELEASE(watched);
    release(cost);
    release(multiplied);
}

static void create_batches(Responses *responses) {
    const Blocks *blocks = &responses->blocks;
    responses->batches = NEW(Batch, responses->batch_slices.count);
    responses->batch_of = NEW(int, blocks->count);
    int *listed_by = NEW(int, responses->model->columns.count);
    for (int k = 0; k < responses->batch_slices.count; k++) {
        const Slice *slice = &responses->batch_slices.at[k];
        Batch *batch = &responses->batches[k];
        batch->solver = (SliceSolver){.model = responses->model,
                                      .slice = slice,
                                      .context = responses->context,
                                      .workspace = responses->workspace};
        FOR_EACH (column, slice->columns) {
            int b = blocks->of_column[*column];
            if (blocks->at[b].columns.at[0] != *column)
                continue;
            responses->batch_of[b] = k;
            FOR_EACH (linking, blocks->at[b].linking)
                if (listed_by[*linking] != k + 1) {
                    listed_by[*linking] = k + 1;
                    PUSH(batch->linking, *linking);
                }
        }
        batch->solved_at = NEW(double, batch->linking.count);
        if (responses->traits[blocks->of_column[slice->columns.at[0]]].integer)
            batch->memo = memo_create(batch->linking.count, 1 + slice->columns.count,
                                      MEMO_BYTES / (size_t)responses->batch_slices.count);
    }
    release(listed_by);
}

Responses *responses_create(const Model *model, const Context *context, Workspace *workspace) {
    Responses *responses = NEW(Responses, 1);
    Slice whole = whole_follower(model);
    *responses = (Responses){.model = model,
                             .context = context,
                             .workspace = workspace,
                             .blocks = blocks_find(model),
                             .answer = {.values = NEW(double, model->columns.count),
                                        .reduced_costs = NEW(double, model->columns.count),
                                        .row_duals = NEW(double, model->rows.count),
                                        .cone_duals = NEW(double *, model->cones.count),
                                        .pinned = NEW(bool, model->columns.count)}};
    responses->block_slices = slice_split(model, &whole, 0, workspace);
    responses->batch_slices = slice_split(model, &whole, SLICE_BATCH_SIZE, workspace);
    slice_release(&whole);
    assert(responses->block_slices.count == responses->blocks.count);
    for (int c = 0; c < model->cones.count; c++)
        responses->answer.cone_duals[c] = NEW(double, model->cones.at[c].members.count);
    describe_blocks(responses);
    create_batches(responses);
    return responses;
}

void responses_destroy(Responses *responses) {
    for (int k = 0; k < responses->batch_slices.count; k++) {
        Batch *batch = &responses->batches[k];
        slice_solver_release(&batch->solver);
        RELEASE(batch->linking);
        release(batch->solved_at);
        memo_destroy(batch->memo);
    }
    for (int b = 0; b < responses->blocks.count; b++)
        squares_release(&responses->traits[b].squares);
    for (int c = 0; c < responses->model->cones.count; c++)
        release(responses->answer.cone_duals[c]);
    release((void *)responses->answer.cone_duals);
    release(responses->answer.values);
    release(responses->answer.reduced_costs);
    release(responses->answer.row_duals);
    release(responses->answer.pinned);
    release(responses->batches);
    release(responses->batch_of);
    release(responses->traits);
    slices_release(&responses->batch_slices);
    slices_release(&responses->block_slices);
    blocks_release(&responses->blocks);
    release(responses);
}

static bool is_decided(LpStatus status) {
    return status == LP_OPTIMAL || status == LP_INFEASIBLE || status == LP_UNBOUNDED;
}

/* A memo's result is the status, then the values. */
static LpStatus recall_or_solve(Batch *batch, double *values) {
    const Ints *columns = &batch->solver.slice->columns;
    const double *known = memo_find(batch->memo, batch->solved_at);
    if (known) {
        for (int k = 0; k < columns->count; k++)
            values[columns->at[k]] = known[1 + k];
        return (LpStatus)known[0];
    }
    LpStatus status = slice_solver_run(&batch->solver, values, false);
    if (is_decided(status)) {
        double *result = memo_insert(batch->memo, batch->solved_at);
        result[0] = status;
        for (int k = 0; k < columns->count; k++)
            result[1 + k] = values[columns->at[k]];
    }
    return status;
}

/* A decision at the edge of the follower's domain may have been rounded over it. Whole numbers have no such excuse. */
static bool may_be_rounded(const Responses *responses, const Batch *batch) {
    bool rounded = program_is_curved(&batch->solver.program) || batch->memo;
    FOR_EACH (column, batch->linking)
        rounded |= !responses->model->columns.at[*column].integer;
    return rounded;
}

static LpStatus solve_batch(Responses *responses, Batch *batch, const double *values, bool feasible) {
    Answer *answer = &responses->answer;
    for (int k = 0; k < batch->linking.count; k++) {
        double value = values[batch->linking.at[k]];
        batch->current &= batch->solved_at[k] == value;
        answer->values[batch->linking.at[k]] = batch->solved_at[k] = value;
    }
    if (batch->current && (batch->status == LP_OPTIMAL || !feasible))
        return batch->status;
    if (context_should_stop(responses->context))
        return LP_STOPPED;
    batch->current = false;
    batch->status =
        batch->memo ? recall_or_solve(batch, answer->values) : slice_solver_run(&batch->solver, answer->values, false);
    batch->current = is_decided(batch->status);
    if (feasible && batch->status == LP_INFEASIBLE && may_be_rounded(responses, batch)) {
        FOR_EACH (column, batch->solver.slice->columns)
            answer->values[*column] = values[*column];
        batch->current = false;
        batch->status = slice_solver_run(&batch->solver, answer->values, true);
    }
    if (batch->status == LP_OPTIMAL && !batch->memo)
        program_export_duals(&batch->solver.program, answer);
    return batch->status;
}

LpStatus responses_solve_block(Responses *responses, int block, const double *values, bool feasible) {
    return solve_batch(responses, &responses->batches[responses->batch_of[block]], values, feasible);
}

LpStatus responses_solve_until(Responses *responses, int block, const double *values, double target) {
    Batch *batch = &responses->batches[responses->batch_of[block]];
    Goal goal = goal_optimum();
    goal.target = target;
    batch->solver.goal = batch->memo ? &goal : NULL;
    LpStatus status = solve_batch(responses, batch, values, false);
    batch->solver.goal = NULL;
    return status;
}

/* The block of a batch that has the batch's status when it is solved alone. */
static int find_culprit(Responses *responses, const Batch *batch) {
    const Ints *columns = &batch->solver.slice->columns;
    int first = responses->blocks.of_column[columns->at[0]];
    if (responses->blocks.at[first].columns.count == columns->count || !is_decided(batch->status))
        return first;
    FOR_EACH (column, *columns) {
        int b = responses->blocks.of_column[*column];
        if (responses->blocks.at[b].columns.at[0] != *column)
            continue;
        SliceSolver alone = {.model = responses->model,
                             .slice = &responses->block_slices.at[b],
                             .context = responses->context,
                             .workspace = responses->workspace};
        LpStatus status = slice_solver_run(&alone, responses->answer.values, false);
        slice_solver_release(&alone);
        if (status == batch->status)
            return b;
    }
    return first;
}

LpStatus responses_solve(Responses *responses, const double *values, bool feasible, int *culprit) {
    const Batch *worst = NULL;
    for (int k = 0; k < responses->batch_slices.count; k++) {
        LpStatus status = solve_batch(responses, &responses->batches[k], values, feasible);
        if (status == LP_STOPPED)
            return status;
        if (status != LP_OPTIMAL)
            worst = &responses->batches[k];
        if (status != LP_OPTIMAL && status != LP_UNBOUNDED)
            break;
    }
    if (worst)
        *culprit = find_culprit(responses, worst);
    return worst ? worst->status : LP_OPTIMAL;
}
