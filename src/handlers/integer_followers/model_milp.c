#include "handlers/integer_followers/model_milp.h"

bool model_is_milp(const Model *model) {
    bool linear = expression_is_linear(&model->leader.body) && !model->cones.count && !model->sets.count;
    FOR_EACH (row, model->rows)
        linear &= expression_is_linear(&row->body) && row->indicator < 0;
    return linear;
}

ModelMilp *model_milp_create(const Model *model, const Terms *last_row, const Context *context) {
    ModelMilp *whole = NEW(ModelMilp, 1);
    Ints integers = {0};
    whole->model = model;
    for (int j = 0; j < model->columns.count; j++) {
        const Column *column = &model->columns.at[j];
        convex_add_column(&whole->problem, column->lower, column->upper, 0);
        if (column->integer)
            PUSH(integers, j);
    }
    FOR_EACH (term, model->leader.body.terms)
        whole->problem.columns.at[term->index].cost = model->leader.sense * term->value;
    FOR_EACH (row, model->rows)
        convex_add_row(&whole->problem, &row->body.terms, row->lower, row->upper);
    if (last_row)
        convex_add_row(&whole->problem, last_row, -INFINITY, INFINITY);
    whole->milp = milp_create(&whole->problem, &integers, context);
    RELEASE(integers);
    return whole;
}

void model_milp_destroy(ModelMilp *whole) {
    milp_destroy(whole->milp);
    convex_problem_release(&whole->problem);
    release(whole);
}

MilpResult model_milp_solve(ModelMilp *whole, const Search *search, long node_limit, double work_limit) {
    double constant = whole->model->leader.sense * whole->model->leader.constant;
    Goal goal = goal_optimum();
    goal.cutoff = search_cutoff(search) - constant;
    goal.nodes = node_limit;
    goal.work = work_limit;
    MilpResult result = milp_pursue(whole->milp, goal);
    result.objective += constant;
    return result;
}
