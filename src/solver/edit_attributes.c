/* The API's calls that change one attribute of the model, a column or a row. */
#include "solver/checks.h"

static void set_model_name(blb_solver *solver, const void *name) {
    check_name(name);
    char *copy = name ? text_copy(name) : NULL;
    release(solver->model->name);
    solver->model->name = copy;
}

blb_error blb_set_model_name(blb_solver *solver, const char *name) {
    return call_on_model(solver, set_model_name, name);
}

typedef struct {
    int column, row;
    double lower, upper;
    int flag;
    PairMode pair_mode;
} Edit;

static bool is_binary(const Column *column) { return column->integer && column->lower >= 0 && column->upper <= 1; }

static void replace_column(Model *model, int j, Column changed) {
    if (is_binary(&model->columns.at[j]) && !is_binary(&changed))
        FOR_EACH (row, model->rows)
            REQUIRE(row->indicator != j, "'%s' is the indicator of '%s' and must stay binary", changed.name, row->name);
    model->columns.at[j] = changed;
}

static void set_column_bounds(blb_solver *solver, const void *arguments) {
    const Edit *edit = arguments;
    Column changed = *checked_column(solver->model, edit->column);
    Interval bounds = checked_bounds(edit->lower, edit->upper, changed.name);
    changed.lower = bounds.lower;
    changed.upper = bounds.upper;
    replace_column(solver->model, edit->column, changed);
}

blb_error blb_set_column_bounds(blb_solver *solver, int column, double lower, double upper) {
    return call_on_model(solver, set_column_bounds, &(Edit){.column = column, .lower = lower, .upper = upper});
}

static void set_column_integer(blb_solver *solver, const void *arguments) {
    const Edit *edit = arguments;
    Column changed = *checked_column(solver->model, edit->column);
    changed.integer = edit->flag;
    replace_column(solver->model, edit->column, changed);
}

blb_error blb_set_column_integer(blb_solver *solver, int column, int integer) {
    return call_on_model(solver, set_column_integer, &(Edit){.column = column, .flag = integer});
}

static void set_row_bounds(blb_solver *solver, const void *arguments) {
    const Edit *edit = arguments;
    Row *row = checked_row(solver->model, edit->row);
    Interval bounds = checked_bounds(edit->lower, edit->upper, row->name);
    row->lower = bounds.lower;
    row->upper = bounds.upper;
}

blb_error blb_set_row_bounds(blb_solver *solver, int row, double lower, double upper) {
    return call_on_model(solver, set_row_bounds, &(Edit){.row = row, .lower = lower, .upper = upper});
}

static void set_indicator(blb_solver *solver, const void *arguments) {
    const Edit *edit = arguments;
    Row *row = checked_row(solver->model, edit->row);
    if (edit->column != -1) {
        const Column *column = checked_column(solver->model, edit->column);
        REQUIRE(!row->follower, "'%s' is the follower's; only a leader row takes an indicator", row->name);
        REQUIRE(is_binary(column), "the indicator '%s' is not binary", column->name);
        REQUIRE(edit->flag == 0 || edit->flag == 1, "an indicator's value is 0 or 1, not %d", edit->flag);
    }
    row->indicator = edit->column;
    row->indicator_value = edit->column != -1 && edit->flag;
}

blb_error blb_set_indicator(blb_solver *solver, int row, int column, int value) {
    return call_on_model(solver, set_indicator, &(Edit){.column = column, .row = row, .flag = value});
}

static void set_price(blb_solver *solver, const void *arguments) {
    const Edit *edit = arguments;
    Column *column = checked_column(solver->model, edit->column);
    if (edit->row != -1) {
        const Row *row = checked_row(solver->model, edit->row);
        REQUIRE(!column->follower, "'%s' is the follower's; a price is a leader column", column->name);
        REQUIRE(row->follower, "'%s' is the leader's; only a follower row has a shadow price", row->name);
    }
    column->price_of = edit->row;
}

blb_error blb_set_price(blb_solver *solver, int column, int row) {
    return call_on_model(solver, set_price, &(Edit){.column = column, .row = row});
}

static PairMode checked_pair_mode(PairMode given, bool follower, const char *name) {
    REQUIRE(follower, "'%s' is the leader's and has no pairs", name);
    REQUIRE((unsigned)given.mode < BLB_MODE_MIXED, "%d is not a mode for one row or column", (int)given.mode);
    check_finite(given.primal_big_m, "the primal big-M");
    check_finite(given.dual_big_m, "the dual big-M");
    REQUIRE(given.primal_big_m >= 0 && given.dual_big_m >= 0, "a big-M of '%s' is negative", name);
    return given;
}

static void set_row_mode(blb_solver *solver, const void *arguments) {
    const Edit *edit = arguments;
    Row *row = checked_row(solver->model, edit->row);
    row->pair_mode = checked_pair_mode(edit->pair_mode, row->follower, row->name);
}

blb_error blb_set_row_mode(blb_solver *solver, int row, blb_mode mode, double primal_big_m, double dual_big_m) {
    return call_on_model(solver, set_row_mode, &(Edit){.row = row, .pair_mode = {mode, primal_big_m, dual_big_m}});
}

static void set_column_mode(blb_solver *solver, const void *arguments) {
    const Edit *edit = arguments;
    Column *column = checked_column(solver->model, edit->column);
    column->pair_mode = checked_pair_mode(edit->pair_mode, column->follower, column->name);
}

blb_error blb_set_column_mode(blb_solver *solver, int column, blb_mode mode, double primal_big_m, double dual_big_m) {
    Edit edit = {.column = column, .pair_mode = {mode, primal_big_m, dual_big_m}};
    return call_on_model(solver, set_column_mode, &edit);
}
