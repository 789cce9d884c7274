/* The API's calls that prepare the next solve: callbacks, the start, the clock, recording and interrupts. */
#include "io/read.h"
#include "solver/checks.h"
#include <string.h>

static void set_log(blb_solver *solver, const void *log) { solver->callbacks.log = *(const Log *)log; }

blb_error blb_set_log_callback(blb_solver *solver, blb_log_callback callback, void *user) {
    return call_on_handle(solver, set_log, &(Log){callback, user});
}

static void set_on_incumbent(blb_solver *solver, const void *arguments) {
    const Callbacks *given = arguments;
    solver->callbacks.on_incumbent = given->on_incumbent;
    solver->callbacks.incumbent_user = given->incumbent_user;
}

blb_error blb_set_incumbent_callback(blb_solver *solver, blb_incumbent_callback callback, void *user) {
    return call_on_handle(solver, set_on_incumbent, &(Callbacks){.on_incumbent = callback, .incumbent_user = user});
}

static void set_on_node(blb_solver *solver, const void *arguments) {
    const Callbacks *given = arguments;
    solver->callbacks.on_node = given->on_node;
    solver->callbacks.node_user = given->node_user;
}

blb_error blb_set_node_callback(blb_solver *solver, blb_node_callback callback, void *user) {
    return call_on_handle(solver, set_on_node, &(Callbacks){.on_node = callback, .node_user = user});
}

static void set_start(blb_solver *solver, const void *values) {
    int count = values ? solver->model->columns.count : 0;
    if (count) {
        check_point(solver->model, values, true);
        heap_switch(solver->heap);
        RESERVE(solver->start, count);
        memcpy(solver->start.at, values, (size_t)count * sizeof(double));
    }
    solver->start.count = count;
    solver->answer.serves_as_start = false;
}

blb_error blb_set_start(blb_solver *solver, const double *values) { return call_on_handle(solver, set_start, values); }

static void read_start(blb_solver *solver, const void *path) {
    check_path(path);
    Log log = handle_log(solver);
    set_start(solver, read_point(solver->model, path, &log).values);
}

blb_error blb_read_start(blb_solver *solver, const char *path) { return call_in_scratch(solver, read_start, path); }

static void set_elapsed(blb_solver *solver, const void *arguments) {
    double seconds = *(const double *)arguments;
    REQUIRE(seconds >= 0 && isfinite(seconds), "%g seconds cannot have elapsed", seconds);
    solver->elapsed = seconds;
}

blb_error blb_set_elapsed(blb_solver *solver, double seconds) { return call_on_handle(solver, set_elapsed, &seconds); }

static void set_recording(blb_solver *solver, const void *on) { solver->recording = *(const int *)on; }

blb_error blb_set_recording(blb_solver *solver, int on) { return call_on_handle(solver, set_recording, &on); }

_Static_assert(ATOMIC_BOOL_LOCK_FREE == 2, "a signal handler may set the interrupt");

void blb_interrupt(blb_solver *solver) {
    if (solver)
        solver->interrupt = true;
}

void blb_clear_interrupt(blb_solver *solver) {
    if (solver)
        solver->interrupt = false;
}
