/* Drives the interior point method and the polish, and retries in other units when they fall short. */
#include "conic/convex.h"

#include "conic/dense.h"
#include "conic/facial.h"
#include "conic/interior.h"
#include "conic/polish.h"

enum { MOST_ITERATIONS = 200, MOST_IDLE_ITERATIONS = 10 };
static const double FIRST_POLISH = 1e-4, FINISHED = 1e-12, OPTIMAL = 1e-8, INACCURATE = 1e-4;
static const double FIRM_PROOF = 1e-10, WEAK_PROOF = 1e-6, RUNAWAY = 100;
static const double REGULARISATIONS[] = {1e-9, 1e-7, 1e-12};

struct ConvexSolver {
    const Context *context;
    Standard form;
    Newton *newton;
    Interior *interior;
    Polish *polish;
    StandardPoint iterate, best, proof;
    ConvexSolution solution;
    double facial_work;
};

ConvexSolver *convex_create(const ConvexProblem *problem, const Context *context) {
    ConvexSolver *solver = NEW(ConvexSolver, 1);
    solver->context = context;
    solver->form = standard_create(problem);
    solver->newton = newton_create(&solver->form, context);
    solver->interior = interior_create(solver->newton);
    solver->polish = polish_create(solver->newton);
    const Standard *form = &solver->form;
    ConvexSolution *solution = &solver->solution;
    double *storage = NEW(double, 4L * (form->columns + form->lines));
    solution->values = dense_take(&storage, form->columns);
    solution->reduced_costs = dense_take(&storage, form->lines);
    solution->row_duals = solution->reduced_costs + form->columns;
    solution->member_duals = solution->reduced_costs + form->first_member;
    StandardPoint *points[] = {&solver->iterate, &solver->best, &solver->proof};
    for (int k = 0; k < 3; k++) {
        points[k]->x = dense_take(&storage, form->columns);
        points[k]->y = dense_take(&storage, form->lines);
    }
    return solver;
}

void convex_destroy(ConvexSolver *solver) {
    if (!solver)
        return;
    polish_destroy(solver->polish);
    interior_destroy(solver->interior);
    newton_destroy(solver->newton);
    standard_release(&solver->form);
    release(solver->solution.values);
    release(solver);
}

double convex_work(const ConvexSolver *solver) {
    return solver->facial_work + solver->newton->work + quasidefinite_work(solver->newton->factors);
}

/* Keeps the iterate if it is the best proof so far that there is no optimum. The proof's `error` is its quality. */
static bool note_proof(ConvexSolver *solver, ConvexStatus *proven) {
    double infeasibility = interior_infeasibility(solver->interior);
    double unboundedness = interior_unboundedness(solver->interior);
    double quality = smaller(infeasibility, unboundedness);
    if (!(quality < solver->proof.error))
        return false;
    standard_copy_point(&solver->form, &solver->proof, &solver->iterate);
    solver->proof.error = quality;
    *proven = infeasibility <= unboundedness ? CONVEX_INFEASIBLE : CONVEX_UNBOUNDED;
    return true;
}

/* One run on the loaded form. UNBOUNDED here means only that a ray exists. */
static ConvexStatus run(ConvexSolver *solver) {
    StandardPoint *iterate = &solver->iterate, *best = &solver->best;
    ConvexStatus proven = CONVEX_FAILED;
    double polish_below = FIRST_POLISH, least = INFINITY;
    best->error = solver->proof.error = INFINITY;
    interior_start(solver->interior);
    for (int count = 0, idle = 0; count < MOST_ITERATIONS && idle < MOST_IDLE_ITERATIONS; count++) {
        interior_point(solver->interior, iterate);
        if (iterate->error < best->error)
            standard_copy_point(&solver->form, best, iterate);
        if (iterate->error <= polish_below) {
            polish_improve(solver->polish, iterate, best);
            polish_below = 1e-2 * iterate->error;
        }
        bool advanced = note_proof(solver, &proven) || iterate->error < 0.9 * least;
        idle = advanced || smaller(least, solver->proof.error) > INACCURATE ? 0 : idle + 1;
        least = smaller(least, iterate->error);
        if (best->error <= FINISHED || solver->proof.error <= FIRM_PROOF || !interior_step(solver->interior))
            break;
    }
    if (best->error > FINISHED && best->error < 1)
        polish_improve(solver->polish, best, best);
    if (best->error <= OPTIMAL)
        return CONVEX_OPTIMAL;
    if (context_should_stop(solver->context))
        return CONVEX_STOPPED;
    if (solver->proof.error <= (best->error <= INACCURATE ? FIRM_PROOF : WEAK_PROOF))
        return proven;
    return best->error <= INACCURATE ? CONVEX_INACCURATE : CONVEX_FAILED;
}

static void report_proof(ConvexSolver *solver, ConvexStatus status) {
    const Standard *form = &solver->form;
    StandardPoint *proof = &solver->proof;
    bool infeasible = status == CONVEX_INFEASIBLE;
    dense_set(proof->x, infeasible ? 0 : 1 / dense_largest(proof->x, form->columns), proof->x, form->columns);
    dense_set(proof->y, infeasible ? 1 / dense_largest(proof->y, form->lines) : 0, proof->y, form->lines);
    proof->objective = proof->dual_objective = infeasible ? INFINITY : -INFINITY;
    standard_unscale(form, proof, &solver->solution);
    solver->solution.status = status;
}

/* A ray proves unboundedness only together with a feasible point. */
static void confirm_ray(ConvexSolver *solver) {
    report_proof(solver, CONVEX_UNBOUNDED);
    standard_load(&solver->form, solver->form.primal_unit, false);
    ConvexStatus status = run(solver);
    if (status == CONVEX_INFEASIBLE)
        report_proof(solver, status);
    else if (status != CONVEX_OPTIMAL && status != CONVEX_INACCURATE)
        solver->solution.status = status;
}

/* Sides that cross by more than rounding leave no point; the others are closed up. */
static bool sides_cross(Standard *form) {
    for (int i = 0; i < form->first_member; i++) {
        double width = form->upper[i] - form->lower[i], size = smaller(fabs(form->lower[i]), fabs(form->upper[i]));
        if (form->lower[i] == INFINITY || form->upper[i] == -INFINITY || width < -FINISHED * larger(1, size))
            return true;
        if (width < 0)
            form->upper[i] = form->lower[i];
    }
    return false;
}

/* The tolerances are absolute below one unit, so a much smaller solution is worth another run in its own size. */
static bool unit_was_too_large(const ConvexSolver *solver, double size) {
    return size > 0 && size < 1e-3 && solver->best.error > FINISHED * size * size;
}

const ConvexSolution *convex_solve_as_stated(ConvexSolver *solver) {
    Standard *form = &solver->form;
    ConvexSolution *solution = &solver->solution;
    solution->status = CONVEX_FAILED;
    solution->error = INFINITY;
    double unit = standard_natural_unit(form);
    for (size_t attempt = 0; attempt < sizeof REGULARISATIONS / sizeof *REGULARISATIONS; attempt++) {
        standard_load(form, unit, true);
        if (sides_cross(form)) {
            dense_clear(solution->reduced_costs, form->lines);
            solution->objective = solution->dual_objective = INFINITY;
            solution->status = CONVEX_INFEASIBLE;
            break;
        }
        solver->newton->regularisation = REGULARISATIONS[attempt];
        ConvexStatus status = run(solver);
        bool has_point = status == CONVEX_OPTIMAL || status == CONVEX_INACCURATE;
        if (status == CONVEX_OPTIMAL || (has_point && solver->best.error < solution->error)) {
            standard_unscale(form, &solver->best, solution);
            solution->status = status;
        } else if (solution->status == CONVEX_FAILED) {
            if (status == CONVEX_INFEASIBLE)
                report_proof(solver, status);
            else if (status == CONVEX_UNBOUNDED)
                confirm_ray(solver);
            else
                solution->status = status;
            if (solution->status != CONVEX_FAILED)
                break;
        }
        double size = dense_largest(solver->best.x, form->columns);
        if (solution->status == CONVEX_OPTIMAL && (attempt > 0 || !unit_was_too_large(solver, size)))
            break;
        if (size > 0 && isfinite(size))
            unit = ldexp(unit, ilogb(larger(1e-6, smaller(size, 1e6))));
    }
    return solution;
}

static double objective_at(const ConvexProblem *problem, const double *values) {
    double sum = expression_value(&(Expression){.products = problem->products}, values);
    for (int j = 0; j < problem->columns.count; j++)
        sum += problem->columns.at[j].cost * values[j];
    return sum;
}

/* Multipliers that run off, or a failure, are the signs of a problem without an interior. */
static bool may_lack_interior(const ConvexSolver *solver) {
    const Standard *form = &solver->form;
    ConvexStatus status = solver->solution.status;
    if (status > CONVEX_INACCURATE)
        return status == CONVEX_FAILED && form->problem->cones.count;
    return dense_largest(solver->best.y + form->first_member, form->problem->members.count) >
           RUNAWAY * larger(1, dense_largest(form->cost, form->columns));
}

const ConvexSolution *convex_solve(ConvexSolver *solver) {
    const Standard *form = &solver->form;
    ConvexSolution *solution = &solver->solution;
    convex_solve_as_stated(solver);
    if (!may_lack_interior(solver))
        return solution;
    if (solution->status == CONVEX_FAILED) {
        dense_clear(solution->values, form->columns);
        dense_clear(solution->reduced_costs, form->lines);
        solution->dual_objective = -INFINITY;
    }
    if (solve_on_faces(form->problem, solution->values, solver->context, &solver->facial_work)) {
        solution->objective = objective_at(form->problem, solution->values);
        solution->status = CONVEX_INACCURATE;
    }
    return solution;
}
