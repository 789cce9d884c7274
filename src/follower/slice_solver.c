#include "follower/slice_solver.h"

#include "follower/curved.h"
#include <math.h>
#include <string.h>

static const double WORK_PER_ITEM = 100; /* to set up one row or column */

void slice_solver_release(SliceSolver *solver) {
    if (solver->convex)
        convex_destroy(solver->convex);
    solver->convex = NULL;
    milp_destroy(solver->milp);
    solver->milp = NULL;
    linear_release(&solver->linear);
    program_release(&solver->program);
}

static LpStatus run_curved(SliceSolver *solver) {
    Program *program = &solver->program;
    FOR_EACH (j, program->integers)
        program->problem.columns.at[*j].lower = program->problem.columns.at[*j].upper = program->values[*j];
    double before = solver->convex ? convex_work(solver->convex) : 0;
    if (!solver->convex)
        solver->convex = convex_create(&program->problem, solver->context);
    LpStatus status = curved_solve(solver->convex, program);
    solver->workspace->work += convex_work(solver->convex) - before;
    return status;
}

static LpStatus run_integer(SliceSolver *solver) {
    Program *program = &solver->program;
    if (!solver->milp)
        solver->milp = milp_create(&program->problem, &program->integers, solver->context);
    double before = milp_work(solver->milp);
    MilpResult result = milp_pursue(solver->milp, solver->goal ? *solver->goal : goal_optimum());
    solver->workspace->work += milp_work(solver->milp) - before;
    if (result.values)
        memcpy(program->values, result.values, (size_t)program->problem.columns.count * sizeof(double));
    return result.status;
}

static LpStatus run_linear(SliceSolver *solver) {
    Program *program = &solver->program;
    if (!solver->linear.lp)
        solver->linear = linear_create(program, solver->context);
    double before = lp_work(solver->linear.lp);
    LpStatus status = linear_solve(&solver->linear, program);
    solver->workspace->work += lp_work(solver->linear.lp) - before;
    return status;
}

LpStatus slice_solver_run(SliceSolver *solver, double *values, bool admit) {
    Program *program = &solver->program;
    if (!program->slice || program->matrix_varies) {
        slice_solver_release(solver);
        *program = program_create(solver->model, solver->slice, values, solver->workspace);
    }
    solver->workspace->work += WORK_PER_ITEM * (solver->slice->rows.count + solver->slice->columns.count);
    if (!program_update(program, values, admit))
        return LP_INFEASIBLE;
    LpStatus status = program_is_curved(program) ? run_curved(solver)
                      : !program->rows.count     ? linear_solve_bounds(program)
                      : program->integers.count  ? run_integer(solver)
                                                 : run_linear(solver);
    if (status == LP_OPTIMAL || (status == LP_UNFINISHED && solver->goal))
        program_export_values(program, values);
    return status;
}
