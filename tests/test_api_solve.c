/* Solving, results, callbacks and users' rules, through the public API. */
#include "support/handles.h"
#include <stdbool.h>
#include <string.h>

static void the_result_is_complete(void **state) {
    (void)state;
    blb_solver *solver = intro_handle();
    assert_ok(blb_set_column_bounds(solver, X, 0, 3.5)); /* away from the vertex, the prices are unique */
    assert_solves_to(solver, -9.5);
    assert_near(blb_bound(solver), -9.5, 2e-6);
    assert_near(blb_value(solver, Y), 3.25, 1e-7);
    assert_near(blb_follower_objective(solver), 3.25, 1e-7);
    assert_near(blb_follower_gap(solver), 0, 1e-7);
    assert_near(blb_dual(solver, ROW_D), -0.5, 1e-7);
    assert_near(blb_dual(solver, ROW_A), 0, 1e-7);
    blb_destroy(solver);
}

static void a_changed_model_is_solved_again(void **state) {
    (void)state;
    blb_solver *solver = intro_handle();
    const char *json;
    assert_refused(solver, blb_get_json(solver, &json), BLB_ERROR_ARGUMENT, "solve first");
    assert_solves_to(solver, -12);
    assert_ok(blb_set_row_bounds(solver, ROW_D, -INFINITY, -3));
    assert_refused(solver, blb_get_json(solver, &json), BLB_ERROR_ARGUMENT, "has changed");
    assert_near(blb_objective(solver), -12, 1e-6);
    assert_solves_to(solver, -21);
    assert_ok(blb_set_coefficient(solver, BLB_LEADER_OBJECTIVE, Y, 4));
    assert_ok(blb_add_column(solver, "z", BLB_LEADER, 0, 1, 0, NULL));
    assert_solves_to(solver, 27); /* (3, 6) is the only point left */
    assert_ok(blb_add_row(solver, "far", BLB_LEADER, 9, INFINITY, 1, (int[]){X}, (double[]){1}, NULL));
    assert_ok(blb_solve(solver));
    assert_int_equal(blb_get_status(solver), BLB_STATUS_INFEASIBLE);
    assert_true(!blb_has_point(solver) && blb_explanation(solver)[0]);
    blb_destroy(solver);
}

static void count_warning(void *count, blb_log_level level, const char *line) {
    (void)line;
    *(int *)count += level == BLB_LOG_WARNING;
}

static void only_the_users_start_is_warned_of(void **state) {
    (void)state;
    blb_solver *solver = intro_handle();
    int warnings = 0;
    assert_ok(blb_set_log_callback(solver, count_warning, &warnings));
    assert_solves_to(solver, -12);
    assert_ok(blb_set_column_bounds(solver, X, 0, 3.5));
    assert_solves_to(solver, -9.5);
    assert_int_equal(warnings, 0);
    assert_ok(blb_set_start(solver, (double[]){4, 4}));
    assert_solves_to(solver, -9.5);
    assert_int_equal(warnings, 1);
    blb_destroy(solver);
}

static void an_empty_model_has_its_constant(void **state) {
    (void)state;
    blb_solver *solver = blb_create();
    assert_ok(blb_set_objective_constant(solver, BLB_LEADER, 5));
    assert_solves_to(solver, 5);
    blb_destroy(solver);
}

static void the_parts_are_solved_alone(void **state) {
    (void)state;
    blb_solver *solver = intro_handle();
    assert_ok(blb_solve_relaxation(solver));
    assert_near(blb_objective(solver), -21, 1e-6);
    assert_ok(blb_solve_follower(solver, (double[]){1, NAN}));
    assert_int_equal(blb_get_status(solver), BLB_STATUS_OPTIMAL);
    assert_near(blb_value(solver, Y), 2, 1e-7);
    assert_ok(blb_solve_follower(solver, (double[]){9, NAN}));
    assert_int_equal(blb_get_status(solver), BLB_STATUS_INFEASIBLE);
    assert_refused(solver, blb_solve_follower(solver, (double[]){NAN, 1}), BLB_ERROR_ARGUMENT, "'x'");
    blb_destroy(solver);
}

static void points_are_judged(void **state) {
    (void)state;
    blb_solver *solver = intro_handle();
    const blb_verification *found;
    assert_ok(blb_verify(solver, (double[]){2, 1}, &found));
    assert_true(found->verdict == BLB_VERDICT_FEASIBLE && found->objective == -2);
    assert_ok(blb_verify(solver, (double[]){3, 6}, &found));
    assert_int_equal(found->verdict, BLB_VERDICT_SUBOPTIMAL);
    assert_near(found->follower_gap, 3.5, 1e-7);
    assert_ok(blb_verify(solver, (double[]){1, 1}, &found));
    assert_true(found->verdict == BLB_VERDICT_VIOLATED && strstr(found->reason, "row a"));
    blb_destroy(solver);
}

typedef struct {
    blb_solver *solver;
    int calls, stop_at;
    double first, last;
    bool improving, refused;
} Watch;

static int watch_incumbent(void *user, const blb_incumbent *incumbent) {
    Watch *watch = user;
    if (!watch->calls)
        watch->first = incumbent->objective;
    watch->improving = !watch->calls || (watch->improving && incumbent->objective <= watch->last);
    watch->last = incumbent->objective;
    watch->refused = blb_set_option(watch->solver, "gap", "1") == BLB_ERROR_ARGUMENT;
    return ++watch->calls == watch->stop_at;
}

static void incumbents_are_reported_and_the_next_solve_starts_from_the_last(void **state) {
    (void)state;
    Watch watch = {.solver = tree_handle()};
    assert_ok(blb_set_incumbent_callback(watch.solver, watch_incumbent, &watch));
    assert_solves_to(watch.solver, RANDOM_OPTIMUM);
    assert_true(watch.improving && watch.refused);
    assert_near(watch.last, blb_objective(watch.solver), 1e-9);
    watch.calls = 0;
    assert_solves_to(watch.solver, RANDOM_OPTIMUM);
    assert_near(watch.first, RANDOM_OPTIMUM, 2e-6);
    blb_destroy(watch.solver);
}

static void an_interrupt_stops_one_solve(void **state) {
    (void)state;
    Watch watch = {tree_handle(), .stop_at = 1};
    assert_ok(blb_set_incumbent_callback(watch.solver, watch_incumbent, &watch));
    assert_ok(blb_solve(watch.solver));
    assert_int_equal(blb_get_status(watch.solver), BLB_STATUS_INTERRUPTED);
    assert_true(blb_has_point(watch.solver) && blb_bound(watch.solver) <= RANDOM_OPTIMUM + 1);
    blb_interrupt(watch.solver);
    assert_ok(blb_solve(watch.solver));
    assert_int_equal(blb_get_status(watch.solver), BLB_STATUS_INTERRUPTED);
    assert_solves_to(watch.solver, RANDOM_OPTIMUM);
    blb_destroy(watch.solver);
}

static int take_last(void *calls, blb_branching *node) {
    ++*(int *)calls;
    return blb_branching_candidate_count(node) - 1;
}

static int take_none(void *unused, blb_branching *node) {
    (void)unused;
    return blb_branching_candidate_count(node);
}

static double by_bound(void *calls, const blb_node *node) {
    ++*(int *)calls;
    return blb_node_bound(node);
}

static void users_rules_steer_the_search(void **state) {
    (void)state;
    blb_solver *solver = tree_handle();
    int choices = 0, priorities = 0;
    assert_ok(blb_register_branching_rule(solver, "last", NULL, take_last, &choices));
    assert_ok(blb_register_branching_rule(solver, "broken", NULL, take_none, NULL));
    assert_ok(blb_register_node_selector(solver, "mine", NULL, by_bound, NULL, &priorities));
    assert_refused(solver, blb_register_branching_rule(solver, "last", "", take_last, NULL), BLB_ERROR_ARGUMENT,
                   "already");

    assert_ok(blb_set_option(solver, "branching", "broken"));
    assert_refused(solver, blb_solve(solver), BLB_ERROR_ARGUMENT, "broken");
    assert_ok(blb_set_option(solver, "branching", "last"));
    assert_ok(blb_set_option(solver, "node_selection", "mine"));
    assert_solves_to(solver, RANDOM_OPTIMUM);
    assert_true(choices > 0 && priorities > 0);
    blb_destroy(solver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_result_is_complete),
        cmocka_unit_test(a_changed_model_is_solved_again),
        cmocka_unit_test(only_the_users_start_is_warned_of),
        cmocka_unit_test(an_empty_model_has_its_constant),
        cmocka_unit_test(the_parts_are_solved_alone),
        cmocka_unit_test(points_are_judged),
        cmocka_unit_test(incumbents_are_reported_and_the_next_solve_starts_from_the_last),
        cmocka_unit_test(an_interrupt_stops_one_solve),
        cmocka_unit_test(users_rules_steer_the_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
