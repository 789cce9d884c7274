/* Builds and solves a small bilevel model:
 *
 *     min x - 4y   where y solves   min y   s.t.  x + y >= 3,  2x - y >= 0,  2x + y <= 12,  3x - 2y <= 4,  y >= 0.
 */
#include <bilevelbnb/bilevelbnb.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static blb_solver *solver;

static void check(blb_error error) {
    if (error != BLB_OK) {
        fprintf(stderr, "%s\n", blb_error_message(solver));
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    solver = blb_create();
    int x, y, last;
    check(blb_add_column(solver, "x", BLB_LEADER, 0, INFINITY, 0, &x));
    check(blb_add_column(solver, "y", BLB_FOLLOWER, 0, INFINITY, 0, &y));
    const int both[] = {x, y};
    check(blb_set_objective(solver, BLB_LEADER, BLB_MINIMISE, 0, 2, both, (double[]){1, -4}));
    check(blb_set_objective(solver, BLB_FOLLOWER, BLB_MINIMISE, 0, 1, &y, (double[]){1}));
    check(blb_add_row(solver, "a", BLB_FOLLOWER, 3, INFINITY, 2, both, (double[]){1, 1}, NULL));
    check(blb_add_row(solver, "b", BLB_FOLLOWER, 0, INFINITY, 2, both, (double[]){2, -1}, NULL));
    check(blb_add_row(solver, "c", BLB_FOLLOWER, -INFINITY, 12, 2, both, (double[]){2, 1}, NULL));
    check(blb_add_row(solver, "d", BLB_FOLLOWER, -INFINITY, 4, 2, both, (double[]){3, -2}, &last));

    check(blb_set_option(solver, "time_limit", "10"));
    check(blb_solve(solver));
    printf("%s: %g at x = %g, y = %g\n", blb_status_name(blb_get_status(solver)), blb_objective(solver),
           blb_value(solver, x), blb_value(solver, y));

    check(blb_set_row_bounds(solver, last, -INFINITY, -3));
    check(blb_solve(solver));
    printf("with 3x - 2y <= -3: %g\n", blb_objective(solver));
    blb_destroy(solver);
    return EXIT_SUCCESS;
}
