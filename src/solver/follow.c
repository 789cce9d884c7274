/* The multipliers and other added columns come from a search in which the model's own columns are fixed. */
#include "solver/follow.h"

#include <string.h>

typedef struct {
    const Mpec *mpec;
    double *columns;
} Capture;

static double capture_point(void *state, const double *columns) {
    Capture *capture = state;
    memcpy(capture->columns, columns, (size_t)capture->mpec->columns.count * sizeof(double));
    return -INFINITY; /* ends the search */
}

static void fix_to_start(const Court *court, Mpec *mpec) {
    const double *start = court->request->start;
    for (int j = 0; j < court->model->columns.count; j++) {
        if (!start || isnan(start[j]))
            fail(BLB_ERROR_ARGUMENT, "follow-start needs a start with a value for every column, and '%s' has none",
                 court->model->columns.at[j].name);
        double value = start[j] / court->prepared->column_scale[j], room = 1e-9 * fmax(1, fabs(value));
        mpec_impose(mpec, at_least(j, value - room));
        mpec_impose(mpec, at_most(j, value + room));
    }
}

/* Of all multipliers that fit, the search keeps only those that respect `unless_zero`. */
static void spell_out_exclusions(Mpec *mpec) {
    int count = mpec->pairs.count;
    mpec->pairs.at = COPY(Pair, mpec->pairs.at, count);
    mpec->pairs.capacity = count;
    for (int p = 0; p < count; p++) {
        Pair pair = mpec->pairs.at[p];
        FOR_EACH (literal, pair.unless_zero)
            PUSH(mpec->pairs, (Pair){.side = {*literal, pair.side[MULTIPLIER_SIDE]}, .name = pair.name, .block = -1});
    }
}

const double *extend_start(const Court *court, const TreeRequest *request) {
    Mpec fixed = *request->mpec;
    fixed.columns.at = COPY(MpecColumn, fixed.columns.at, fixed.columns.count);
    fix_to_start(court, &fixed);
    spell_out_exclusions(&fixed);
    Context quiet = *request->context;
    quiet.log = (Log){0};
    quiet.options.heuristics = false;
    quiet.options.threads = 1;
    Capture capture = {&fixed, NEW(double, fixed.columns.count)};
    TreeRequest completion = *request;
    completion.mpec = &fixed;
    completion.context = &quiet;
    completion.judge = (Judge){&capture, .evaluate = capture_point};
    completion.incumbent = INFINITY;
    completion.on_node = NULL;
    blb_status status = tree_search(&completion).status;
    if (status == BLB_STATUS_INFEASIBLE)
        fail(BLB_ERROR_INTERNAL,
             "the known optimum is lost before the search: it is not feasible, or presolve has kept "
             "another optimum in its place (try --no-presolve)");
    return status == BLB_STATUS_UNBOUNDED ? capture.columns : NULL;
}
