#include "io/place.h"

#include "io/nearest.h"
#include "io/number.h"
#include "io/words.h"
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static Failure compose(const Place *place, const char *format, va_list arguments) {
    Failure failure = {.code = BLB_ERROR_INPUT};
    enum { PATH_SHOWN = FAILURE_MESSAGE_SIZE / 2 };
    size_t length = strlen(place->path), size = sizeof failure.message;
    const char *path = place->path + (length > PATH_SHOWN ? length - PATH_SHOWN : 0);
    int used = place->line ? snprintf(failure.message, size, "%s:%ld: ", path, place->line)
                           : snprintf(failure.message, size, "%s: ", path);
    vsnprintf(failure.message + used, size - (size_t)used, format, arguments);
    return failure;
}

void fail_at(const Place *place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Failure failure = compose(place, format, arguments);
    va_end(arguments);
    fail_again(&failure);
}

void warn_at(Place *place, const char *format, ...) {
    if (!place->log || place->warnings > WARNING_LIMIT)
        return;
    if (place->warnings++ == WARNING_LIMIT) {
        log_warning(place->log, "%s: there are more warnings than these %d", place->path, WARNING_LIMIT);
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    Failure warning = compose(place, format, arguments);
    va_end(arguments);
    log_warning(place->log, "%s", warning.message);
}

double expect_number(const Place *place, const char *word) {
    double value = 0;
    if (!number_parse(word, &value))
        fail_at(place, "'%.80s' is not a number%s", word,
                strchr(word, ',') ? "; write a decimal point, and no thousands separator" : "");
    return value;
}

double expect_finite(const Place *place, const char *word) {
    double value = expect_number(place, word);
    if (!isfinite(value))
        fail_at(place, "'%.80s' is not finite; only bounds and right-hand sides may be infinite", word);
    return value;
}

int expect_column(const Place *place, const Model *model, const char *name) {
    int column = model_find_column(model, name);
    if (column < 0)
        fail_at(place, "there is no column '%.200s'%s", name, column_hint(model, name).text);
    return column;
}

int expect_row(const Place *place, const Model *model, const char *name) {
    int row = model_find_row(model, name);
    if (row < 0)
        fail_at(place, "there is no row '%.200s'%s", name, row_hint(model, name).text);
    return row;
}

blb_sense expect_sense(const Place *place, const char *word) {
    static const char *const senses[] = {"MIN", "MAX", "MINIMIZE", "MAXIMIZE", "MINIMISE", "MAXIMISE", NULL};
    int index = keyword_index(word, senses);
    if (index < 0)
        fail_at(place, "'%.80s' is not a sense; write MIN or MAX", word);
    return index % 2 ? BLB_MAXIMISE : BLB_MINIMISE;
}

void expect_short_name(const Place *place, const char *name) {
    if (strlen(name) > NAME_LIMIT)
        fail_at(place, "the name '%.40s...' is longer than the limit of %d bytes", name, NAME_LIMIT);
}

double as_bound(double value) { return fabs(value) >= 1e20 ? copysign(INFINITY, value) : value; }

void expect_usable_bounds(const Place *place, const char *name, double lower, double upper) {
    if (!(lower < INFINITY && upper > -INFINITY))
        fail_at(place, "'%.200s' would have to be infinite; a magnitude of 1e20 or more stands for infinity", name);
}

int declare_column(const Place *place, Model *model, const char *name) {
    expect_short_name(place, name);
    if (model->columns.count == DIMENSION_LIMIT)
        fail_at(place, "there are more columns than the limit of %d", DIMENSION_LIMIT);
    return model_add_column(model, name, 0, INFINITY, BLB_LEADER);
}

int declare_row(const Place *place, Model *model, const char *name) {
    if (name) {
        expect_short_name(place, name);
        if (model_find_row(model, name) >= 0 || (model->objective_name && !strcmp(name, model->objective_name)))
            fail_at(place, "two rows are named '%.200s'; rename one", name);
    }
    if (model->rows.count == DIMENSION_LIMIT)
        fail_at(place, "there are more rows than the limit of %d", DIMENSION_LIMIT);
    return model_add_row(model, name, -INFINITY, INFINITY, BLB_LEADER);
}

static int by_column(const void *a, const void *b) { return ((const Term *)a)->index - ((const Term *)b)->index; }

static int by_weight(const void *a, const void *b) {
    const Term *first = a, *second = b;
    return first->value < second->value ? -1 : first->value > second->value ? 1 : by_column(a, b);
}

void finish_set(const Place *place, const Model *model, OrderedSet *set) {
    Term *members = set->members.at;
    int count = set->members.count;
    if (!count)
        fail_at(place, "the set '%.200s' has no member", set->name);
    qsort(members, (size_t)count, sizeof(Term), by_column);
    for (int k = 1; k < count; k++)
        if (members[k].index == members[k - 1].index)
            fail_at(place, "the set '%.200s' lists '%.200s' twice", set->name,
                    model->columns.at[members[k].index].name);
    qsort(members, (size_t)count, sizeof(Term), by_weight);
    for (int k = 1; k < count && set->order == 2; k++)
        if (members[k].value == members[k - 1].value)
            fail_at(place, "two members of the set '%.200s' have the weight %s, so their order is open", set->name,
                    number_text(members[k].value).text);
}

void expect_binary(const Place *place, const Column *column) {
    if (!column->integer || column->lower < 0 || column->upper > 1)
        fail_at(place, "the indicator '%.200s' is not binary; declare it so", column->name);
}

static void expect_finite_body(const Place *place, const Expression *body, const char *name) {
    bool finite = true;
    FOR_EACH (term, body->terms)
        finite = finite && isfinite(term->value);
    FOR_EACH (product, body->products)
        finite = finite && isfinite(product->value);
    if (!finite)
        fail_at(&(Place){.path = place->path}, "a coefficient of %.200s overflows", name);
}

void finish_model(const Place *place, Model *model) {
    model_merge(model);
    expect_finite_body(place, &model->leader.body, "the leader's objective");
    expect_finite_body(place, &model->follower.body, "the follower's objective");
    FOR_EACH (row, model->rows)
        expect_finite_body(place, &row->body, row->name);
}
