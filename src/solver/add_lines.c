/* The API's calls that add columns and rows. */
#include "solver/checks.h"

typedef struct {
    int count;
    const char *const *names;
    blb_level level;
    const double *lower, *upper;
    const int *integer;          /* of columns */
    const int *starts, *columns; /* of rows */
    const double *values;
    int *index;
    Model *model;
} Batch;

static const char *name_at(const Batch *batch, int k) {
    const char *name = batch->names ? batch->names[k] : NULL;
    check_name(name);
    return name;
}

static Interval bounds_at(const Batch *batch, int k, double default_lower) {
    return checked_bounds(batch->lower ? batch->lower[k] : default_lower, batch->upper ? batch->upper[k] : INFINITY,
                          name_at(batch, k));
}

static void append_columns(void *argument) {
    const Batch *batch = argument;
    for (int k = 0; k < batch->count; k++) {
        Interval bounds = bounds_at(batch, k, 0);
        int j = model_add_column(batch->model, name_at(batch, k), bounds.lower, bounds.upper, batch->level);
        batch->model->columns.at[j].integer = batch->integer && batch->integer[k];
    }
}

static GivenTerms terms_at(const Batch *batch, int k) {
    int start = batch->starts[k], end = batch->starts[k + 1];
    REQUIRE(start >= 0 && end >= start, "a row's terms run from %d to %d", start, end);
    return (GivenTerms){end - start, batch->columns ? batch->columns + start : NULL,
                        batch->values ? batch->values + start : NULL};
}

static void append_rows(void *argument) {
    const Batch *batch = argument;
    REQUIRE(!batch->count || batch->starts, "the array of starts is NULL");
    for (int k = 0; k < batch->count; k++) {
        Interval bounds = bounds_at(batch, k, -INFINITY);
        check_terms(batch->model, terms_at(batch, k));
        int i = model_add_row(batch->model, name_at(batch, k), bounds.lower, bounds.upper, batch->level);
        append_terms(&batch->model->rows.at[i].body.terms, terms_at(batch, k));
    }
}

/* Marks a name as absent. The table is shown as empty, so that it does not grow: this must not fail. */
static void forget_name(const Names *names, const char *name) {
    names_insert(&(Names){.slots = names->slots, .capacity = names->capacity}, name, -1);
}

static void truncate_model(Model *model, int column_count, int row_count) {
    while (model->columns.count > column_count)
        forget_name(&model->column_names, model->columns.at[--model->columns.count].name);
    while (model->rows.count > row_count) {
        Row *row = &model->rows.at[--model->rows.count];
        forget_name(&model->row_names, row->name);
        expression_release(&row->body);
    }
}

static void append_all_or_none(Model *model, Batch batch, void (*append)(void *)) {
    check_level(batch.level);
    REQUIRE(batch.count >= 0, "the count %d is negative", batch.count);
    int column_count = model->columns.count, row_count = model->rows.count;
    batch.model = model;
    Failure failure;
    if (!guarded(&failure, append, &batch)) {
        truncate_model(model, column_count, row_count);
        if (failure.code == BLB_ERROR_INPUT) /* a name that is taken */
            failure.code = BLB_ERROR_ARGUMENT;
        fail_again(&failure);
    }
    if (batch.index)
        *batch.index = append == append_columns ? column_count : row_count;
}

static void add_columns(blb_solver *solver, const void *arguments) {
    append_all_or_none(solver->model, *(const Batch *)arguments, append_columns);
}

static void add_rows(blb_solver *solver, const void *arguments) {
    append_all_or_none(solver->model, *(const Batch *)arguments, append_rows);
}

blb_error blb_add_column(blb_solver *solver, const char *name, blb_level level, double lower, double upper, int integer,
                         int *index) {
    return call_on_model(solver, add_columns, &(Batch){1, &name, level, &lower, &upper, &integer, .index = index});
}

blb_error blb_add_columns(blb_solver *solver, int count, const char *const *names, blb_level level, const double *lower,
                          const double *upper, const int *integer) {
    return call_on_model(solver, add_columns, &(Batch){count, names, level, lower, upper, .integer = integer});
}

blb_error blb_add_row(blb_solver *solver, const char *name, blb_level level, double lower, double upper, int count,
                      const int *columns, const double *values, int *index) {
    const int starts[] = {0, count};
    Batch batch = {1, &name, level, &lower, &upper, .starts = starts, columns, values, index};
    return call_on_model(solver, add_rows, &batch);
}

blb_error blb_add_rows(blb_solver *solver, int count, const char *const *names, blb_level level, const double *lower,
                       const double *upper, const int *starts, const int *columns, const double *values) {
    Batch batch = {count, names, level, lower, upper, .starts = starts, columns, values};
    return call_on_model(solver, add_rows, &batch);
}
