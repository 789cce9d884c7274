#include "driver.h"

#include <string.h>

const char fuzz_file_name[] = "input.aux";

void fuzz_target(const char *path, const char *text) {
    /* Interdiction needs a linear model with bounded columns. */
    const char *model_path = strstr(text, "IB") ? "fuzz/seeds/mps/fixed.mps" : fuzz_model_path;
    check_round_trips(read_model(model_path, path, &fuzz_log));
}
