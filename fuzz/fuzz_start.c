#include "driver.h"

#include <math.h>

const char fuzz_file_name[] = "input.sol";

static void require_same(const double *a, const double *b, int count) {
    for (int k = 0; k < count; k++)
        fuzz_require(a[k] == b[k] || (isnan(a[k]) && isnan(b[k])), "the point reads back differently");
}

void fuzz_target(const char *path, const char *text) {
    (void)text;
    const Model *model = fuzz_model();
    StatedPoint point = read_point(model, path, &fuzz_log);
    fuzz_accept();
    Result result = {.has_point = true,
                     .point = {.values = point.values, .duals = point.duals, .objective = point.objective}};
    const char *copy = scratch_path("copy.sol");
    for (int k = 0; k < 2; k++) {
        (k ? write_json : write_solution)(model, &result, copy);
        StatedPoint again = read_point(model, copy, &fuzz_log);
        require_same(point.values, again.values, model->columns.count);
        require_same(point.duals, again.duals, model->rows.count);
        require_same(&point.objective, &again.objective, 1);
    }
}
