#include "support/harness.h"

#include "lp/environment.h"
#include <math.h>
#include <stdlib.h>

int harness_open(void **state) {
    *state = heap_create();
    heap_switch(*state);
    lp_environment_open();
    return *state ? 0 : -1;
}

int harness_close(void **state) {
    lp_environment_close();
    heap_destroy(*state);
    return 0;
}

void assert_near_at(double actual, double expected, double tolerance, const char *file, int line) {
    if (actual == expected || (isfinite(expected) && fabs(actual - expected) <= tolerance * fmax(1, fabs(expected))))
        return;
    print_error("%.12g is not within %g of %.12g\n", actual, tolerance, expected);
    _fail(file, line);
}

int seed_count(int usual) {
    const char *effort = getenv("BILEVELBNB_TEST_EFFORT");
    return effort ? (int)ceil(usual * strtod(effort, NULL)) : usual;
}
