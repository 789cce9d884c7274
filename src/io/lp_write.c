/* CPLEX LP files. */
#include "io/formats.h"
#include "io/number.h"
#include <math.h>

enum { LINE_WIDTH = 80 };

typedef struct {
    const Model *model;
    Text *text;
    int line_start;
} Writer;

static const char *name_of(const Writer *writer, int column) { return writer->model->columns.at[column].name; }

static void start_line(Writer *writer) {
    text_add(writer->text, "\n");
    writer->line_start = writer->text->count;
}

static void break_long_line(Writer *writer) {
    if (writer->text->count - writer->line_start > LINE_WIDTH) {
        start_line(writer);
        text_add(writer->text, "  ");
    }
}

static void add_term(Writer *writer, int column, double value) {
    break_long_line(writer);
    text_add(writer->text, value < 0 ? " - " : " + ");
    if (fabs(value) != 1)
        text_print(writer->text, "%s ", number_text(fabs(value)).text);
    text_add(writer->text, name_of(writer, column));
}

static void add_products(Writer *writer, const Products *products, bool is_objective) {
    if (!products->count)
        return;
    text_add(writer->text, " + [");
    FOR_EACH (product, *products) {
        add_term(writer, product->first, is_objective ? 2 * product->value : product->value);
        if (product->first == product->second)
            text_add(writer->text, "^2");
        else
            text_print(writer->text, " * %s", name_of(writer, product->second));
    }
    text_add(writer->text, is_objective ? " ] / 2" : " ]");
}

/* A column exists by being mentioned, and columns are numbered in the order of mention. */
static void add_objective(Writer *writer, bool keep_column_order) {
    const Model *model = writer->model;
    const Objective *objective = &model->leader;
    double *costs = terms_dense(&objective->body.terms, model->columns.count);
    bool *in_row = NEW(bool, model->columns.count);
    FOR_EACH (row, model->rows)
        FOR_EACH (term, row->body.terms)
            in_row[term->index] = true;
    text_add(writer->text, objective->sense == BLB_MAXIMISE ? "Maximize" : "Minimize");
    start_line(writer);
    text_print(writer->text, " %s:", model->objective_name);
    for (int j = 0; j < model->columns.count; j++)
        if (keep_column_order || costs[j] != 0 || !in_row[j] || (!j && !objective->body.terms.count))
            add_term(writer, j, costs[j]);
    add_products(writer, &objective->body.products, true);
    if (objective->constant != 0)
        text_print(writer->text, " %c %s", objective->constant < 0 ? '-' : '+',
                   number_text(fabs(objective->constant)).text);
    release(costs);
    release(in_row);
}

static void add_row(Writer *writer, const Row *row) {
    Text *text = writer->text;
    start_line(writer);
    text_print(text, " %s:", row->name);
    if (row->indicator >= 0)
        text_print(text, " %s = %d ->", name_of(writer, row->indicator), row->indicator_value);
    if (isfinite(row->lower) && isfinite(row->upper) && row->lower != row->upper)
        text_print(text, " %s <=", number_text(row->lower).text);
    FOR_EACH (term, row->body.terms)
        add_term(writer, term->index, term->value);
    if (!row->body.terms.count && !row->body.products.count && writer->model->columns.count)
        add_term(writer, 0, 0);
    add_products(writer, &row->body.products, false);
    if (isinf(row->upper))
        text_print(text, " >= %s", number_text(row->lower).text);
    else
        text_print(text, " %s %s", row->lower == row->upper ? "=" : "<=", number_text(row->upper).text);
}

static bool is_binary(const Column *column) { return column->integer && column->lower == 0 && column->upper == 1; }

static void add_bounds(Text *text, const Column *column) {
    if (is_binary(column) || (column->lower == 0 && isinf(column->upper)))
        return;
    if (column->lower == column->upper)
        text_print(text, "\n %s = %s", column->name, number_text(column->lower).text);
    else if (isfinite(column->upper))
        text_print(text, "\n %s <= %s <= %s", number_text(column->lower).text, column->name,
                   number_text(column->upper).text);
    else if (isfinite(column->lower))
        text_print(text, "\n %s >= %s", column->name, number_text(column->lower).text);
    else
        text_print(text, "\n %s free", column->name);
}

static void add_integers(Writer *writer, const char *header, bool binary) {
    FOR_EACH (column, writer->model->columns)
        if (column->integer && is_binary(column) == binary) {
            text_print(writer->text, "%s\n %s", header, column->name);
            header = "";
        }
}

static void add_sets(Writer *writer) {
    if (writer->model->sets.count)
        text_add(writer->text, "\nSOS");
    FOR_EACH (set, writer->model->sets) {
        start_line(writer);
        text_print(writer->text, " %s: S%d::", set->name, set->order);
        FOR_EACH (member, set->members) {
            break_long_line(writer);
            text_print(writer->text, " %s:%s", name_of(writer, member->index), number_text(member->value).text);
        }
    }
}

void compose_lp(const Model *model, bool keep_column_order, Text *text) {
    if (model->cones.count)
        fail(BLB_ERROR_UNSUPPORTED, "an LP file cannot hold the cone '%.200s'; write an MPS file",
             model->cones.at->name);
    Writer writer = {model, text, 0};
    if (model->name)
        text_print(text, "\\ %s\n", model->name);
    add_objective(&writer, keep_column_order);
    text_add(text, "\nSubject To");
    FOR_EACH (row, model->rows)
        add_row(&writer, row);
    text_add(text, "\nBounds");
    FOR_EACH (column, model->columns)
        add_bounds(text, column);
    add_integers(&writer, "\nGenerals", false);
    add_integers(&writer, "\nBinaries", true);
    add_sets(&writer);
    text_add(text, "\nEnd\n");
}
