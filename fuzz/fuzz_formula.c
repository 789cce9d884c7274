#include "driver.h"

#include "support/model_difference.h"

const char fuzz_file_name[] = "input.txt";

void fuzz_target(const char *path, const char *text) {
    (void)path;
    const Model *model = fuzz_model();
    Formula formula = {0}, again = {0};
    read_formula(model, text, &formula);
    fuzz_accept();
    formula_value(&formula, NEW(double, model->columns.count));
    read_formula(model, formula_text(model, &formula), &again);
    fuzz_require(same_formula(&formula, &again), "the formula reads back differently");
}
