#include "conic/facial.h"

#include "conic/lorentz.h"

/* A depth, or a multiplier, below this share is rounding. */
static const double NO_DEPTH = 1e-11, NO_MULTIPLIER = 1e-7;

static ConvexProblem copy_linear_part(const ConvexProblem *problem) {
    ConvexProblem copy = {0};
    FOR_EACH (column, problem->columns)
        PUSH(copy.columns, *column);
    FOR_EACH (row, problem->rows)
        convex_add_row(&copy, &row->terms, row->lower, row->upper);
    return copy;
}

static ConvexMember *copy_cone(ConvexProblem *copy, const ConvexProblem *problem, const ConvexCone *cone) {
    convex_add_cone(copy, cone->kind);
    for (int k = cone->first; k < cone->first + cone->size; k++)
        convex_add_member(copy, &problem->members.at[k].terms, problem->members.at[k].constant);
    return copy->members.at + copy->members.count - cone->size;
}

Depth find_depth(const ConvexProblem *problem, double size, double tolerance, const Context *context) {
    ConvexProblem inner = copy_linear_part(problem);
    FOR_EACH (column, inner.columns)
        column->cost = 0;
    int depth = convex_add_column(&inner, -INFINITY, size, -1);
    FOR_EACH (cone, problem->cones) {
        ConvexMember *members = copy_cone(&inner, problem, cone);
        for (int k = 0; cone->size > 2 && k < (cone->kind == BLB_CONE_RQUAD ? 2 : 1); k++)
            terms_add(&members[k].terms, depth, -1);
    }
    ConvexSolver *solver = convex_create(&inner, context);
    const ConvexSolution *solution = convex_solve_as_stated(solver);
    Depth found = {-1, COPY(double, solution->member_duals, problem->members.count), convex_work(solver)};
    bool flat = solution->status == CONVEX_OPTIMAL && solution->values[depth] <= tolerance * size;
    double most = NO_MULTIPLIER;
    for (int c = 0; flat && c < problem->cones.count; c++) {
        double resistance = dense_largest(found.normals + problem->cones.at[c].first, problem->cones.at[c].size);
        if (problem->cones.at[c].size > 2 && resistance > most) {
            most = resistance;
            found.flat_cone = c;
        }
    }
    convex_destroy(solver);
    convex_problem_release(&inner);
    return found;
}

/* The members are a multiple of the ray opposite to the normal, or zero if that is inside the cone. Overwrites it. */
static void confine(ConvexProblem *face, const ConvexProblem *problem, const ConvexCone *cone, double *normal) {
    bool rotated = cone->kind == BLB_CONE_RQUAD;
    if (rotated)
        lorentz_rotate(normal);
    double head = normal[0];
    int length = convex_add_column(face, 0, lorentz_margin(normal, cone->size) > 1e-6 * head ? 0 : INFINITY, 0);
    dense_set(normal, -1 / head, normal, cone->size);
    normal[0] = 1;
    if (rotated)
        lorentz_rotate(normal);
    for (int k = 0; k < cone->size; k++) {
        const ConvexMember *member = &problem->members.at[cone->first + k];
        int row = convex_add_row(face, &member->terms, -member->constant, -member->constant);
        if (fabs(normal[k]) > NO_DEPTH)
            terms_add(&face->rows.at[row].terms, length, -normal[k]);
    }
}

static bool solve_confined(const ConvexProblem *problem, Depth *depth, double *values, const Context *context) {
    ConvexProblem face = copy_linear_part(problem);
    FOR_EACH (product, problem->products)
        PUSH(face.products, *product);
    FOR_EACH (cone, problem->cones) {
        if (cone->size > 2 && dense_largest(depth->normals + cone->first, cone->size) > NO_MULTIPLIER)
            confine(&face, problem, cone, depth->normals + cone->first);
        else
            copy_cone(&face, problem, cone);
    }
    ConvexSolver *solver = convex_create(&face, context);
    const ConvexSolution *solution = convex_solve(solver); /* it has fewer cones, so the recursion ends */
    bool solved = solution->status <= CONVEX_INACCURATE;
    if (solved)
        dense_copy(values, solution->values, problem->columns.count);
    depth->work += convex_work(solver);
    convex_destroy(solver);
    convex_problem_release(&face);
    return solved;
}

bool solve_on_faces(const ConvexProblem *problem, double *values, const Context *context, double *work) {
    double size = 0;
    FOR_EACH (member, problem->members)
        size = larger(size, fabs(terms_dot(&member->terms, values) + member->constant));
    Depth depth = find_depth(problem, size > 0 ? size : 1, NO_DEPTH, context);
    bool solved = depth.flat_cone >= 0 && solve_confined(problem, &depth, values, context);
    *work += depth.work;
    release(depth.normals);
    return solved;
}
