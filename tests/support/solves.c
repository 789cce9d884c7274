#include "support/solves.h"

#include "io/read.h"

Context context_in_mode(const char *mode) {
    Context context = context_default();
    context.options.mode = mode;
    context.options.node_limit = 100000;
    return context;
}

Result solve_in(const Model *model, const Context *context) {
    return solve_bilevel(&(SolveRequest){.model = model, .context = context});
}

Model *mode_example(const char *name) { return read_model(text_format("tests/modes/%s.mps", name), NULL, &(Log){0}); }

double minimised_value(const Model *model, const Result *result) {
    return result->has_point ? model->leader.sense * result->point.objective : INFINITY;
}

void expect_proven(const Model *model, const Result *result, double expected, const char *what, int seed) {
    double found = minimised_value(model, result);
    if (result->status != (isinf(expected) ? BLB_STATUS_INFEASIBLE : BLB_STATUS_OPTIMAL) ||
        (found != expected && !(fabs(found - expected) <= 1e-5 * fmax(1, fabs(expected)))))
        fail_msg("%s, seed %d: status %d with %.9g, not %.9g", what, seed, result->status, found, expected);
}

typedef struct {
    void (*check)(int seed);
    int seed;
} Seeded;

static void run_seeded(void *seeded) { ((Seeded *)seeded)->check(((Seeded *)seeded)->seed); }

void for_each_seed(int count, void (*check)(int seed)) {
    for (int seed = 0; seed < seed_count(count); seed++) {
        Heap *heap = heap_create(), *before = heap_switch(heap);
        Failure failure;
        if (!guarded(&failure, run_seeded, &(Seeded){check, seed}))
            fail_msg("seed %d: %s", seed, failure.message);
        heap_switch(before);
        heap_destroy(heap);
    }
}
