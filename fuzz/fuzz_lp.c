#include "driver.h"

const char fuzz_file_name[] = "input.lp";

void fuzz_target(const char *path, const char *text) {
    (void)text;
    check_round_trips(read_single_level(path, &fuzz_log));
}
