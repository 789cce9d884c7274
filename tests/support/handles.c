#include "support/handles.h"

#include <string.h>

blb_solver *intro_handle(void) {
    blb_solver *solver = blb_create();
    assert_ok(blb_add_column(solver, "x", BLB_LEADER, 0, INFINITY, 0, NULL));
    assert_ok(blb_add_column(solver, "y", BLB_FOLLOWER, 0, INFINITY, 0, NULL));
    assert_ok(blb_set_objective(solver, BLB_LEADER, BLB_MINIMISE, 0, 2, (int[]){X, Y}, (double[]){1, -4}));
    assert_ok(blb_set_objective(solver, BLB_FOLLOWER, BLB_MINIMISE, 0, 1, (int[]){Y}, (double[]){1}));
    assert_ok(blb_add_rows(solver, 4, (const char *[]){"a", "b", "c", "d"}, BLB_FOLLOWER,
                           (double[]){3, 0, -INFINITY, -INFINITY}, (double[]){INFINITY, INFINITY, 12, 4},
                           (int[]){0, 2, 4, 6, 8}, (int[]){X, Y, X, Y, X, Y, X, Y},
                           (double[]){1, 1, 2, -1, 2, 1, 3, -2}));
    return solver;
}

blb_solver *handle_from(const char *path) {
    blb_solver *solver = blb_create();
    if (blb_read(solver, path, NULL) != BLB_OK)
        fail_msg("%s", blb_error_message(solver));
    return solver;
}

blb_solver *tree_handle(void) {
    blb_solver *solver = handle_from("instances/random.mps.gz");
    assert_ok(blb_set_option(solver, "linking_search", "false"));
    assert_ok(blb_set_option(solver, "presolve", "false"));
    return solver;
}

void assert_refused_at(const blb_solver *solver, blb_error found, blb_error expected, const char *words,
                       const char *file, int line) {
    if (found == expected && strstr(blb_error_message(solver), words))
        return;
    print_error("expected error %d with \"%s\", not %d with \"%s\"\n", expected, words, found,
                blb_error_message(solver));
    _fail(file, line);
}
