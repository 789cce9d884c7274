/* What every test of the internals needs: cmocka, a heap and a GLPK environment. */
#ifndef SUPPORT_HARNESS_H
#define SUPPORT_HARNESS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#undef fail /* cmocka's macro would hide the library's function */
#undef fail_msg
#define fail_msg(...) (print_error(__VA_ARGS__), print_error("\n"), _fail(__FILE__, __LINE__))

int harness_open(void **state);
int harness_close(void **state);

#define TEST(function) cmocka_unit_test_setup_teardown(function, harness_open, harness_close)

/* |actual - expected| <= tolerance * max(1, |expected|), or both are the same infinity. */
#define assert_near(actual, expected, tolerance) assert_near_at(actual, expected, tolerance, __FILE__, __LINE__)
void assert_near_at(double actual, double expected, double tolerance, const char *file, int line);

/* `usual` times the environment's BILEVELBNB_TEST_EFFORT: how many seeds a property test runs. */
int seed_count(int usual);

#endif
