/* Formulas as text. */
#include "io/output.h"
#include "io/write.h"
#include "support/files.h"

static const double point[] = {2, 3, 5};
static Formula sum;

static Model *three_columns(void) {
    Model *model = model_create();
    model_add_column(model, "x", 0, 1, BLB_LEADER);
    model_add_column(model, "größe", 0, 1, BLB_LEADER);
    model_add_column(model, "a[1, 2]", 0, 1, BLB_LEADER);
    return model;
}

static void add_to_sum(void *text) { read_formula(three_columns(), text, &sum); }

static void check(const char *text, double expected) {
    Model *model = three_columns();
    Formula formula = {0}, again = {0};
    read_formula(model, text, &formula);
    assert_near(formula_value(&formula, point), expected, 1e-14);
    read_formula(model, formula_text(model, &formula), &again);
    assert_true(same_formula(&formula, &again));
}

static void operators_bind_as_in_mathematics(void **state) {
    (void)state;
    check("-x^2", -4);
    check("(-x)^2 + (-2)^x", 8);
    check("x^größe^2 - (x^größe)**2", 448);
    check("x^-1*8", 4);
    check("12/x/größe + 12/(x/größe)", 20);
    check("1 - x - größe - (1 - (x - größe))", -6);
    check("x*-{a[1, 2]} - -+.5e1", -5);
    check("exp(log(x)) + SQRT(abs(-8*x)) + sin(x)^2 + cos (x)^2", 7);
    check("2*3 - 7", -1);
}

static void a_long_sum_needs_no_deep_stack(void **state) {
    (void)state;
    Text text = {0};
    for (int k = 0; k < 200000; k++)
        text_add(&text, "+x");
    check(text.at, 400000);
}

static void errors_give_the_position_and_keep_the_sum(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"", "position 1: expected a number, a name or '(', but the formula ends"},
                                           {"größe + X", "position 9: there is no column 'X'; did you mean 'x'?"},
                                           {"2x", "position 2: expected an operator at 'x'"},
                                           {"(x + 1", "position 7: expected an operator or ')'"},
                                           {"x)", "position 2: expected an operator"},
                                           {"tan(x)", "position 1: 'tan' is not one of the functions"},
                                           {"{x", "position 1: this '{' is not closed"},
                                           {"a[1]", "in braces"},
                                           {"x/(1 - 1)", "position 2: division by zero"},
                                           {"x + log(0)", "position 5: this has no finite value"},
                                           {"1e999", "no finite value"}};
    sum = (Formula){0};
    add_to_sum("x^2");
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++)
        assert_mentions(failure_of(add_to_sum, cases[k][0], BLB_ERROR_INPUT), cases[k][1]);
    Text deep = {0};
    for (int k = 0; k < 100000; k++)
        text_add(&deep, "(");
    assert_mentions(failure_of(add_to_sum, deep.at, BLB_ERROR_INPUT), "deeper than the limit of 200");
    add_to_sum("-größe*x");
    assert_near(formula_value(&sum, point), -2, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FILE_TEST(operators_bind_as_in_mathematics),
        FILE_TEST(a_long_sum_needs_no_deep_stack),
        FILE_TEST(errors_give_the_position_and_keep_the_sum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
