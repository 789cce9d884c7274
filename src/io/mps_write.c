/* Free MPS, laid out in the fixed columns as far as the names allow: some readers guess the format from the layout. */
#include "io/formats.h"
#include "io/number.h"
#include <math.h>
#include <string.h>

static void add_entry(Text *text, const char *type, const char *first, const char *second, double value) {
    text_print(text, " %-2s %-8s  %-8s  %s\n", type, first, second, number_text(value).text);
}

bool mps_holds_sides(const Row *row) {
    double width = row->upper - row->lower;
    return isinf(width) || (width >= 0 && nextafter(width, INFINITY) < 1e20);
}

typedef struct {
    char type;
    double side, range;
} RowForm;

/* The far side is read back as side +- range, which rounds. The range is the difference or a neighbour of it that
 * gives that side back; if none does, the side nearer to zero is the exact one. */
static RowForm form_of(const Row *row) {
    if (row->lower == row->upper)
        return (RowForm){'E', row->lower, 0};
    if (isinf(row->lower))
        return (RowForm){'L', isinf(row->upper) ? 1e30 : row->upper, 0};
    if (isinf(row->upper))
        return (RowForm){'G', row->lower, 0};
    double width = row->upper - row->lower;
    const double ranges[] = {width, nextafter(width, 0), nextafter(width, INFINITY)};
    for (int k = 0; k < 3; k++) {
        if (row->lower + ranges[k] == row->upper)
            return (RowForm){'G', row->lower, ranges[k]};
        if (row->upper - ranges[k] == row->lower)
            return (RowForm){'L', row->upper, ranges[k]};
    }
    return fabs(row->lower) < fabs(row->upper) ? (RowForm){'G', row->lower, width} : (RowForm){'L', row->upper, width};
}

static void add_marker(Text *text, bool integer) {
    text_print(text, "    MARKER    'MARKER'                 '%s'\n", integer ? "INTORG" : "INTEND");
}

static void add_columns(const Model *model, Text *text) {
    Terms *entries = NEW(Terms, model->columns.count);
    double *costs = terms_dense(&model->leader.body.terms, model->columns.count);
    for (int i = 0; i < model->rows.count; i++)
        FOR_EACH (term, model->rows.at[i].body.terms)
            terms_add(&entries[term->index], i, term->value);
    text_add(text, "COLUMNS\n");
    bool integer = false;
    for (int j = 0; j < model->columns.count; j++) {
        const Column *column = &model->columns.at[j];
        if (column->integer != integer)
            add_marker(text, column->integer);
        integer = column->integer;
        if (costs[j] != 0 || !entries[j].count)
            add_entry(text, "", column->name, model->objective_name, costs[j]);
        FOR_EACH (entry, entries[j])
            add_entry(text, "", column->name, model->rows.at[entry->index].name, entry->value);
        RELEASE(entries[j]);
    }
    if (integer)
        add_marker(text, false);
    release(entries);
    release(costs);
}

/* Some readers tell that a set's name is left out by finding a row or a column of that name. */
static const char *unused_name(const Model *model, const char *name) {
    while (!strcmp(name, model->objective_name) || model_find_row(model, name) >= 0 ||
           model_find_column(model, name) >= 0)
        name = text_format("%s_", name);
    return name;
}

static void add_sides(const Model *model, Text *text) {
    const char *set = unused_name(model, "SIDE");
    text_add(text, "RHS\n");
    if (model->leader.constant != 0)
        add_entry(text, "", set, model->objective_name, -model->leader.constant);
    FOR_EACH (row, model->rows)
        if (form_of(row).side != 0)
            add_entry(text, "", set, row->name, form_of(row).side);
    const char *header = "RANGES\n";
    FOR_EACH (row, model->rows)
        if (form_of(row).range != 0) {
            text_add(text, header);
            header = "";
            add_entry(text, "", set, row->name, form_of(row).range);
        }
}

static void add_flag(Text *text, const char *type, const char *set, const Column *column) {
    text_print(text, " %s %-8s  %s\n", type, set, column->name);
}

/* Nothing is left to the defaults on which readers differ: those of integers, and below a negative upper bound. */
static void add_bounds(Text *text, const char *set, const Column *column) {
    if (column->integer && column->lower == 0 && column->upper == 1) {
        add_flag(text, "BV", set, column);
    } else if (column->lower == column->upper) {
        add_entry(text, "FX", set, column->name, column->lower);
    } else if (isinf(column->lower) && isinf(column->upper)) {
        add_flag(text, "FR", set, column);
    } else {
        if (isinf(column->lower))
            add_flag(text, "MI", set, column);
        else if (column->lower != 0 || column->upper < 0)
            add_entry(text, "LO", set, column->name, column->lower);
        if (isfinite(column->upper))
            add_entry(text, "UP", set, column->name, column->upper);
        else if (column->integer)
            add_flag(text, "PL", set, column);
    }
}

static void add_sets(const Model *model, Text *text) {
    if (model->sets.count)
        text_add(text, "SOS\n");
    FOR_EACH (set, model->sets) {
        double value = 0; /* "S1 7" could be the member S1 with its weight */
        text_print(text, " S%d %s%s\n", set->order, number_parse(set->name, &value) ? "SOS " : "", set->name);
        FOR_EACH (member, set->members)
            text_print(text, "    %-8s  %s\n", model->columns.at[member->index].name, number_text(member->value).text);
    }
}

static void add_products(const Model *model, Text *text) {
    const Column *columns = model->columns.at;
    if (model->leader.body.products.count)
        text_add(text, "QUADOBJ\n");
    FOR_EACH (product, model->leader.body.products)
        add_entry(text, "", columns[product->first].name, columns[product->second].name,
                  product->first == product->second ? 2 * product->value : product->value);
    FOR_EACH (row, model->rows) {
        if (row->body.products.count)
            text_print(text, "QCMATRIX      %s\n", row->name);
        FOR_EACH (product, row->body.products) {
            const char *first = columns[product->first].name, *second = columns[product->second].name;
            add_entry(text, "", first, second, first == second ? product->value : product->value / 2);
            if (first != second)
                add_entry(text, "", second, first, product->value - product->value / 2);
        }
    }
}

static void add_cones_and_indicators(const Model *model, Text *text) {
    FOR_EACH (cone, model->cones) {
        text_print(text, "CSECTION      %-8s  0              %s\n", cone->name,
                   cone->kind == BLB_CONE_RQUAD ? "RQUAD" : "QUAD");
        FOR_EACH (member, cone->members)
            text_print(text, "    %s\n", model->columns.at[*member].name);
    }
    const char *header = "INDICATORS\n";
    FOR_EACH (row, model->rows)
        if (row->indicator >= 0) {
            text_add(text, header);
            header = "";
            add_entry(text, "IF", row->name, model->columns.at[row->indicator].name, row->indicator_value);
        }
}

void compose_mps(const Model *model, Text *text) {
    text_print(text, "NAME%s%s\n", model->name ? "          " : "", model->name ? model->name : "");
    if (model->leader.sense == BLB_MAXIMISE)
        text_add(text, "OBJSENSE\n    MAX\n");
    text_print(text, "ROWS\n N  %s\n", model->objective_name);
    FOR_EACH (row, model->rows) {
        if (!mps_holds_sides(row))
            fail(BLB_ERROR_UNSUPPORTED,
                 "MPS cannot hold the row '%.200s', whose sides cross or are 1e20 apart; write an LP file", row->name);
        text_print(text, " %c  %s\n", form_of(row).type, row->name);
    }
    add_columns(model, text);
    add_sides(model, text);
    text_add(text, "BOUNDS\n");
    const char *set = unused_name(model, "BOUND");
    FOR_EACH (column, model->columns)
        add_bounds(text, set, column);
    add_sets(model, text);
    add_products(model, text);
    add_cones_and_indicators(model, text);
    text_add(text, "ENDATA\n");
}
