/* Handles in separate threads, and threads within one solve. CI runs this under ThreadSanitizer too. */
#include "support/handles.h"
#include <pthread.h>
#include <semaphore.h>

enum { HANDLE_COUNT = 4 };

/* cmocka's assertions belong to the main thread, so the others only leave their results in their handles. */
static void *read_and_solve(void *solver) {
    if (blb_read(solver, "instances/random.mps.gz", NULL) == BLB_OK)
        blb_solve(solver);
    return NULL;
}

static void separate_handles_do_not_disturb_each_other(void **state) {
    (void)state;
    blb_solver *alone = tree_handle(), *solvers[HANDLE_COUNT];
    assert_solves_to(alone, RANDOM_OPTIMUM);
    pthread_t threads[HANDLE_COUNT];
    for (int k = 0; k < HANDLE_COUNT; k++) {
        solvers[k] = tree_handle();
        assert_int_equal(pthread_create(&threads[k], NULL, read_and_solve, solvers[k]), 0);
    }
    for (int k = 0; k < HANDLE_COUNT; k++) {
        pthread_join(threads[k], NULL);
        assert_true(blb_objective(solvers[k]) == blb_objective(alone));
        assert_int_equal(blb_nodes(solvers[k]), blb_nodes(alone));
        blb_destroy(solvers[k]);
    }
    blb_destroy(alone);
}

static void count_line(void *calls, blb_log_level level, const char *line) {
    (void)level, (void)line;
    ++*(long *)calls;
}

static int count_node(void *calls, const blb_node_record *node) {
    (void)node;
    ++*(long *)calls;
    return 0;
}

/* The callbacks share a plain counter: they are called one at a time. */
static void workers_reach_the_same_optimum(void **state) {
    (void)state;
    for (int threads = 2; threads <= 4; threads++) {
        blb_solver *solver = tree_handle();
        long calls = 0;
        assert_ok(blb_set_log_callback(solver, count_line, &calls));
        assert_ok(blb_set_node_callback(solver, count_node, &calls));
        assert_ok(blb_set_recording(solver, 1));
        assert_ok(blb_set_option_number(solver, "threads", threads));
        assert_solves_to(solver, RANDOM_OPTIMUM);
        assert_true(calls > blb_nodes(solver));
        blb_destroy(solver);
    }
}

typedef struct {
    sem_t searching, interrupted;
} Meeting;

static int wait_for_interrupt(void *user, const blb_node_record *node) {
    (void)node;
    Meeting *meeting = user;
    sem_post(&meeting->searching);
    sem_wait(&meeting->interrupted);
    sem_post(&meeting->interrupted);
    return 0;
}

static void another_thread_interrupts(void **state) {
    (void)state;
    Meeting meeting;
    sem_init(&meeting.searching, 0, 0);
    sem_init(&meeting.interrupted, 0, 0);
    blb_solver *solver = tree_handle();
    assert_ok(blb_set_node_callback(solver, wait_for_interrupt, &meeting));
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, read_and_solve, solver), 0);
    sem_wait(&meeting.searching);
    blb_interrupt(solver);
    sem_post(&meeting.interrupted);
    pthread_join(thread, NULL);
    assert_int_equal(blb_get_status(solver), BLB_STATUS_INTERRUPTED);
    assert_true(blb_bound(solver) <= RANDOM_OPTIMUM + 1);
    blb_destroy(solver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(separate_handles_do_not_disturb_each_other),
        cmocka_unit_test(workers_reach_the_same_optimum),
        cmocka_unit_test(another_thread_interrupts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
