/* The API's calls that read the model back. */
#include "io/write.h"
#include "solver/checks.h"

#define HAS(array, index) ((index) >= 0 && (index) < solver->model->array.count)
/* A field of the model's columns, rows, cones or sets; `otherwise` for a bad index. */
#define FIELD(array, index, field, otherwise) (HAS(array, index) ? solver->model->array.at[index].field : (otherwise))

static const char *or_empty(const char *text) { return text ? text : ""; }

const char *blb_model_name(const blb_solver *solver) { return or_empty(solver->model->name); }
int blb_column_count(const blb_solver *solver) { return solver->model->columns.count; }
int blb_row_count(const blb_solver *solver) { return solver->model->rows.count; }
int blb_cone_count(const blb_solver *solver) { return solver->model->cones.count; }
int blb_sos_count(const blb_solver *solver) { return solver->model->sets.count; }

int blb_find_column(const blb_solver *solver, const char *name) {
    return name ? model_find_column(solver->model, name) : -1;
}

int blb_find_row(const blb_solver *solver, const char *name) { return name ? model_find_row(solver->model, name) : -1; }

const char *blb_column_name(const blb_solver *solver, int column) { return FIELD(columns, column, name, NULL); }
int blb_column_level(const blb_solver *solver, int column) { return FIELD(columns, column, follower, -1); }
double blb_column_lower(const blb_solver *solver, int column) { return FIELD(columns, column, lower, NAN); }
double blb_column_upper(const blb_solver *solver, int column) { return FIELD(columns, column, upper, NAN); }
int blb_column_integer(const blb_solver *solver, int column) { return FIELD(columns, column, integer, -1); }
int blb_column_price(const blb_solver *solver, int column) { return FIELD(columns, column, price_of, -1); }

const char *blb_row_name(const blb_solver *solver, int row) { return FIELD(rows, row, name, NULL); }
int blb_row_level(const blb_solver *solver, int row) { return FIELD(rows, row, follower, -1); }
double blb_row_lower(const blb_solver *solver, int row) { return FIELD(rows, row, lower, NAN); }
double blb_row_upper(const blb_solver *solver, int row) { return FIELD(rows, row, upper, NAN); }

int blb_row_indicator(const blb_solver *solver, int row, int *value) {
    if (value)
        *value = FIELD(rows, row, indicator_value, -1);
    return FIELD(rows, row, indicator, -1);
}

static int report_mode(const PairMode *given, double *primal_big_m, double *dual_big_m) {
    if (primal_big_m)
        *primal_big_m = given ? given->primal_big_m : NAN;
    if (dual_big_m)
        *dual_big_m = given ? given->dual_big_m : NAN;
    return given ? (int)given->mode : -1;
}

int blb_column_mode(const blb_solver *solver, int column, double *primal_big_m, double *dual_big_m) {
    const PairMode *given = HAS(columns, column) ? &solver->model->columns.at[column].pair_mode : NULL;
    return report_mode(given, primal_big_m, dual_big_m);
}

int blb_row_mode(const blb_solver *solver, int row, double *primal_big_m, double *dual_big_m) {
    return report_mode(HAS(rows, row) ? &solver->model->rows.at[row].pair_mode : NULL, primal_big_m, dual_big_m);
}

static const Objective *objective_of(const blb_solver *solver, blb_level level) {
    return level == BLB_FOLLOWER ? &solver->model->follower : &solver->model->leader;
}

blb_sense blb_objective_sense(const blb_solver *solver, blb_level level) { return objective_of(solver, level)->sense; }

double blb_objective_constant(const blb_solver *solver, blb_level level) {
    return objective_of(solver, level)->constant;
}

double blb_coefficient(const blb_solver *solver, int body, int column) {
    const Expression *expression = handle_body(solver, body);
    if (!expression || !HAS(columns, column))
        return NAN;
    double sum = 0;
    FOR_EACH (term, expression->terms)
        if (term->index == column)
            sum += term->value;
    return sum;
}

static int report_terms(const Terms *terms, int capacity, int *columns, double *values) {
    for (int k = 0; k < terms->count && k < capacity; k++) {
        if (columns)
            columns[k] = terms->at[k].index;
        if (values)
            values[k] = terms->at[k].value;
    }
    return terms->count;
}

int blb_get_terms(blb_solver *solver, int body, int capacity, int *columns, double *values) {
    Expression *expression = handle_body(solver, body);
    if (!expression)
        return -1;
    if (solver->unmerged)
        terms_merge(&expression->terms);
    return report_terms(&expression->terms, capacity, columns, values);
}

int blb_get_products(blb_solver *solver, int body, int capacity, int *first, int *second, double *values) {
    Expression *expression = handle_body(solver, body);
    if (!expression)
        return -1;
    if (solver->unmerged)
        products_merge(&expression->products);
    for (int k = 0; k < expression->products.count && k < capacity; k++) {
        const Product *product = &expression->products.at[k];
        if (first)
            first[k] = product->first;
        if (second)
            second[k] = product->second;
        if (values)
            values[k] = product->value;
    }
    return expression->products.count;
}

typedef struct {
    int body;
    const char **text;
} FormulaQuery;

static void get_formula(blb_solver *solver, const void *arguments) {
    const FormulaQuery *query = arguments;
    const Formula *formula = &checked_body(solver, query->body)->formula;
    REQUIRE(query->text, "there is no place for the text");
    *query->text = return_text(solver, formula->count ? formula_text(solver->model, formula) : "");
}

blb_error blb_get_formula(blb_solver *solver, int body, const char **formula) {
    return call_in_scratch(solver, get_formula, &(FormulaQuery){body, formula});
}

const char *blb_cone_name(const blb_solver *solver, int cone) {
    return HAS(cones, cone) ? or_empty(solver->model->cones.at[cone].name) : NULL;
}

int blb_cone_level(const blb_solver *solver, int cone) { return FIELD(cones, cone, follower, -1); }

int blb_cone_get_kind(const blb_solver *solver, int cone) {
    return HAS(cones, cone) ? (int)solver->model->cones.at[cone].kind : -1;
}

int blb_get_cone_columns(const blb_solver *solver, int cone, int capacity, int *columns) {
    int count = FIELD(cones, cone, members.count, -1);
    for (int k = 0; columns && k < count && k < capacity; k++)
        columns[k] = solver->model->cones.at[cone].members.at[k];
    return count;
}

const char *blb_sos_name(const blb_solver *solver, int set) {
    return HAS(sets, set) ? or_empty(solver->model->sets.at[set].name) : NULL;
}

int blb_sos_order(const blb_solver *solver, int set) { return FIELD(sets, set, order, -1); }

int blb_get_sos_columns(const blb_solver *solver, int set, int capacity, int *columns, double *weights) {
    return HAS(sets, set) ? report_terms(&solver->model->sets.at[set].members, capacity, columns, weights) : -1;
}
