/* Failed allocations, failed LPs and GLPK's aborts, on every example model: an error or a true answer, never a false
 * one, and a handle that still works. The run under AddressSanitizer shows that nothing leaks. */
#include "base/memory.h"
#include "lp/lp.h"
#include "support/handles.h"
#include <glob.h>
#include <glpk.h>

typedef struct {
    const char *path;
    blb_status status;
    double objective, bound; /* as if the leader minimised */
} Outcome;

static Outcome outcome_of(const blb_solver *solver, const char *path) {
    double sense = blb_objective_sense(solver, BLB_LEADER);
    return (Outcome){path, blb_get_status(solver), sense * blb_objective(solver), sense * blb_bound(solver)};
}

static bool is_proof(blb_status status) {
    return status == BLB_STATUS_OPTIMAL || status == BLB_STATUS_INFEASIBLE || status == BLB_STATUS_UNBOUNDED;
}

static bool below(double value, double bound) { return value < bound - 1e-5 * fmax(1, fabs(value)); }

static void assert_consistent(const blb_solver *solver, Outcome truth, long fault) {
    Outcome found = outcome_of(solver, truth.path);
    bool false_proof = is_proof(found.status) && is_proof(truth.status) && found.status != truth.status;
    bool false_optimum = found.status == BLB_STATUS_OPTIMAL && below(truth.objective, found.objective);
    if (false_proof || false_optimum || below(truth.objective, found.bound) || below(found.objective, truth.bound))
        fail_msg("%s, fault %ld: %s, objective %.9g, bound %.9g; without it %s, %.9g, %.9g", truth.path, fault,
                 blb_status_name(found.status), found.objective, found.bound, blb_status_name(truth.status),
                 truth.objective, truth.bound);
}

static void for_each_example(void (*check)(blb_solver *, Outcome)) {
    glob_t examples;
    assert_int_equal(glob("instances/*.mps*", 0, NULL, &examples), 0);
    for (size_t k = 0; k < examples.gl_pathc; k++) {
        blb_solver *solver = handle_from(examples.gl_pathv[k]);
        assert_ok(blb_set_option(solver, "node_limit", "20"));
        assert_ok(blb_solve(solver));
        check(solver, outcome_of(solver, examples.gl_pathv[k]));
        blb_destroy(solver);
    }
    globfree(&examples);
}

static blb_error solve_afresh(blb_solver *solver) {
    blb_error error = blb_set_start(solver, NULL);
    return error == BLB_OK ? blb_solve(solver) : error;
}

/* The places of the faults grow geometrically, so that every phase of a solve gets some. */
static long next_fault(long fault, int per_doubling) { return fault + 1 + fault / seed_count(per_doubling); }

static void run_out_of_memory(blb_solver *solver, Outcome truth) {
    blb_error error = BLB_ERROR_MEMORY;
    for (long fault = 0; error != BLB_OK; fault = next_fault(fault, 5)) {
        assert_int_equal(error, BLB_ERROR_MEMORY);
        memory_fail_after(fault);
        error = solve_afresh(solver);
        memory_fail_after(-1);
        assert_consistent(solver, truth, fault);
    }
    assert_int_equal(blb_get_status(solver), truth.status);
}

static void a_failed_allocation_in_a_solve_is_an_error(void **state) {
    (void)state;
    for_each_example(run_out_of_memory);
}

/* A single failure, as many as use up one LP's retries, and failure for good. */
static void break_lps(blb_solver *solver, Outcome truth) {
    static const long STREAKS[] = {1, 6, LONG_MAX};
    for (long fault = 0, turn = 0; fault < 200; fault = next_fault(fault, 2), turn++) {
        lp_fail_after(fault, STREAKS[turn % 3]);
        blb_error error = solve_afresh(solver);
        lp_fail_after(0, 0);
        assert_ok(error);
        assert_consistent(solver, truth, fault);
    }
}

static void a_failed_lp_proves_nothing(void **state) {
    (void)state;
    for_each_example(break_lps);
}

static blb_error edit_step(blb_solver *solver, int step) {
    const char *text;
    switch (step) {
    case 0:
        return blb_read(solver, "instances/intro.mps", NULL);
    case 1:
        return blb_add_columns(solver, 20, NULL, BLB_LEADER, NULL, NULL, NULL);
    case 2:
        return blb_add_row(solver, "cap", BLB_LEADER, 0, 3.5, 2, (int[]){X, 2}, (double[]){1, 1}, NULL);
    case 3:
        return blb_add_sos(solver, NULL, 1, 2, (int[]){3, 4}, NULL);
    case 4:
        return blb_add_terms(solver, BLB_LEADER_OBJECTIVE, 1, (int[]){X}, (double[]){1});
    case 5:
        return blb_set_start(solver, (double[22]){2, 1});
    default:
        return blb_get_option(solver, "gap", &text);
    }
}

/* Each step fails at each of its allocations before it succeeds. A trace of a failure would move the optimum. */
static void a_failed_edit_leaves_no_trace(void **state) {
    (void)state;
    blb_solver *solver = NULL;
    for (long fault = 0; !solver; fault++) {
        memory_fail_after(fault);
        solver = blb_create();
    }
    for (int step = 0; step <= 6; step++) {
        blb_error error = BLB_ERROR_MEMORY;
        for (long fault = 0; error == BLB_ERROR_MEMORY; fault++) {
            memory_fail_after(fault);
            error = edit_step(solver, step);
        }
        memory_fail_after(-1);
        assert_ok(error);
    }
    assert_true(blb_column_count(solver) == 22 && blb_row_count(solver) == 5 && blb_sos_count(solver) == 1);
    assert_solves_to(solver, -6);
    blb_destroy(solver);
}

/* Callbacks must not use GLPK; this one does, to make it abort on the solver's thread. */
static int abort_glpk(void *unused, blb_branching *node) {
    (void)unused, (void)node;
    return glp_add_rows(glp_create_prob(), 0);
}

static void an_abort_is_an_error_and_the_hosts_problem_survives(void **state) {
    (void)state;
    glp_prob *own = glp_create_prob();
    glp_add_cols(own, 1);
    glp_set_col_bnds(own, 1, GLP_DB, 3, 5);
    glp_set_obj_coef(own, 1, 2);

    blb_solver *solver = tree_handle();
    assert_ok(blb_register_branching_rule(solver, "abort", NULL, abort_glpk, NULL));
    assert_ok(blb_set_option(solver, "branching", "abort"));
    for (int threads = 1; threads <= 2; threads++) {
        assert_ok(blb_set_option_number(solver, "threads", threads));
        assert_refused(solver, blb_solve(solver), BLB_ERROR_LP, "glp_add_rows");
    }
    assert_ok(blb_set_option(solver, "branching", "reliability"));
    assert_solves_to(solver, RANDOM_OPTIMUM);
    blb_destroy(solver);

    assert_int_equal(glp_term_out(GLP_OFF), GLP_ON);
    assert_int_equal(glp_simplex(own, NULL), 0);
    assert_true(glp_get_obj_val(own) == 6);
    glp_free_env();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_failed_allocation_in_a_solve_is_an_error),
        cmocka_unit_test(a_failed_lp_proves_nothing),
        cmocka_unit_test(a_failed_edit_leaves_no_trace),
        cmocka_unit_test(an_abort_is_an_error_and_the_hosts_problem_survives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
