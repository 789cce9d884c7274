#include "conic/convex.h"

#include <assert.h>

static Terms merged_copy(const Terms *terms) {
    Terms copy = terms_copy(terms);
    terms_merge(&copy);
    return copy;
}

int convex_add_column(ConvexProblem *problem, double lower, double upper, double cost) {
    PUSH(problem->columns, (ConvexColumn){lower, upper, cost});
    return problem->columns.count - 1;
}

int convex_add_row(ConvexProblem *problem, const Terms *terms, double lower, double upper) {
    PUSH(problem->rows, (ConvexRow){merged_copy(terms), lower, upper});
    return problem->rows.count - 1;
}

int convex_add_cone(ConvexProblem *problem, blb_cone_kind kind) {
    PUSH(problem->cones, (ConvexCone){kind, problem->members.count, 0});
    return problem->cones.count - 1;
}

int convex_add_member(ConvexProblem *problem, const Terms *terms, double constant) {
    assert(problem->cones.count > 0);
    PUSH(problem->members, (ConvexMember){merged_copy(terms), constant});
    problem->cones.at[problem->cones.count - 1].size++;
    return problem->members.count - 1;
}

void convex_problem_release(ConvexProblem *problem) {
    FOR_EACH (row, problem->rows)
        RELEASE(row->terms);
    FOR_EACH (member, problem->members)
        RELEASE(member->terms);
    RELEASE(problem->columns);
    RELEASE(problem->rows);
    RELEASE(problem->cones);
    RELEASE(problem->members);
    RELEASE(problem->products);
}

Lp *convex_linear_part(const ConvexProblem *problem, const Context *context) {
    Lp *lp = lp_create(context);
    FOR_EACH (column, problem->columns)
        lp_add_column(lp, column->lower, column->upper, column->cost);
    FOR_EACH (row, problem->rows)
        lp_add_row(lp, &row->terms, row->lower, row->upper);
    lp_scale(lp);
    return lp;
}
