#include "driver.h"

#include "support/model_difference.h"
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void ignore_line(void *user, blb_log_level level, const char *line) { (void)user, (void)level, (void)line; }

const Log fuzz_log = {ignore_line, NULL};
const char fuzz_model_path[] = "fuzz/seeds/mps/everything.mps";
static bool accepted;

void fuzz_accept(void) { accepted = true; }

void fuzz_require(bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "finding: %s\n", what);
        abort();
    }
}

char *scratch_path(const char *name) {
    const char *folder = getenv("FUZZ_SCRATCH");
    fuzz_require(folder, "FUZZ_SCRATCH is not set; use fuzz/run");
    return text_format("%s/%s", folder, name);
}

const Model *fuzz_model(void) {
    static const Model *model;
    if (!model) {
        Heap *before = heap_switch(heap_create());
        model = read_model(fuzz_model_path, "fuzz/seeds/aux/everything.aux", &fuzz_log);
        heap_switch(before);
    }
    return model;
}

typedef struct {
    const Model *model;
    const char *path;
    bool exported;
} Trip;

static void make_trip(void *argument) {
    const Trip *trip = argument;
    if (trip->exported) {
        write_single_level(trip->model, trip->path, &fuzz_log);
        read_single_level(trip->path, &fuzz_log);
        return;
    }
    write_model(trip->model, trip->path, NULL, &fuzz_log);
    const char *difference = model_difference(trip->model, read_model(trip->path, NULL, &fuzz_log), false);
    fuzz_require(!*difference, difference);
}

void check_round_trips(const Model *model) {
    fuzz_accept();
    for (int k = 0; k < 4; k++) {
        Failure failure;
        guarded(&failure, make_trip, &(Trip){model, scratch_path(k % 2 ? "copy.lp" : "copy.mps"), k >= 2});
        fuzz_require(failure.code == BLB_OK || failure.code == BLB_ERROR_UNSUPPORTED, failure.message);
    }
}

typedef struct {
    const uint8_t *data;
    size_t size;
} Input;

static void run(void *argument) {
    const Input *input = argument;
    const char *path = scratch_path(fuzz_file_name);
    FILE *file = fopen(path, "wb");
    fuzz_require(file && fwrite(input->data, 1, input->size, file) == input->size && fclose(file) == 0, path);
    fuzz_target(path, memcpy(allocate(input->size + 1, 1), input->data, input->size));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Heap *heap = heap_create();
    heap_switch(heap);
    accepted = false;
    Failure failure;
    if (!guarded(&failure, run, &(Input){data, size}))
        fuzz_require(failure.code == BLB_ERROR_INPUT && !accepted, failure.message);
    heap_destroy(heap);
    return 0;
}
