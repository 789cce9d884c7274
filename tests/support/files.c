#include "support/files.h"

#include "io/number.h"
#include "io/output.h"
#include "io/write.h"
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char project[PATH_MAX], scratch[PATH_MAX], warnings[1 << 14];

int scratch_open(void **state) {
    const char *parent = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/bilevelbnb-test-XXXXXX", parent ? parent : "/tmp");
    warnings[0] = '\0';
    return getcwd(project, sizeof project) && mkdtemp(scratch) && chdir(scratch) == 0 ? harness_open(state) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *position) {
    (void)status, (void)kind, (void)position;
    return remove(path);
}

int scratch_close(void **state) {
    return chdir(project) == 0 && nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0 ? harness_close(state) : -1;
}

char *project_file(const char *path) { return text_format("%s/%s", project, path); }

const char *put_bytes(const char *path, const void *bytes, size_t count) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, count, file), count);
    assert_int_equal(fclose(file), 0);
    return path;
}

const char *put_file(const char *path, const char *text) { return put_bytes(path, text, strlen(text)); }

char *file_text(const char *path) {
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    Text text = {0};
    char chunk[4096];
    for (size_t count = 1; count;) {
        count = fread(chunk, 1, sizeof chunk, file);
        text_add_bytes(&text, chunk, count);
    }
    fclose(file);
    return text.at;
}

char *replaced(const char *text, const char *old, const char *replacement) {
    assert_mentions(text, old);
    const char *at = strstr(text, old);
    return text_format("%.*s%s%s", (int)(at - text), text, replacement, at + strlen(old));
}

static void keep_line(void *user, blb_log_level level, const char *line) {
    (void)user, (void)level;
    size_t used = strlen(warnings);
    snprintf(warnings + used, sizeof warnings - used, "%s\n", line);
}

const Log kept_log = {keep_line, NULL};

const char *take_warnings(void) {
    const char *taken = text_copy(warnings);
    warnings[0] = '\0';
    return taken;
}

const char *failure_of(void (*call)(void *), const void *argument, blb_error code) {
    Failure failure;
    bool worked = guarded(&failure, call, (void *)argument);
    memory_fail_after(-1);
    if (!worked && failure.code != code)
        fail_msg("error %d, not %d: %s", failure.code, code, failure.message);
    return text_copy(failure.message);
}

static void call_read_single_level(void *path) { read_single_level(path, &kept_log); }
static void call_read_model(void *path) { read_model(path, NULL, &kept_log); }
const char *model_failure(const char *path) { return failure_of(call_read_single_level, path, BLB_ERROR_INPUT); }
const char *bilevel_failure(const char *path) { return failure_of(call_read_model, path, BLB_ERROR_INPUT); }

void assert_mentions_at(const char *text, const char *part, const char *file, int line) {
    if (strstr(text, part))
        return;
    print_error("\"%s\" is not in \"%s\"\n", part, text);
    _fail(file, line);
}

static int by_text(const void *a, const void *b) { return strcmp(*(char *const *)a, *(char *const *)b); }

static void describe_body(const Model *model, const Expression *body, Text *text) {
    ARRAY(char *) parts = {0};
    FOR_EACH (term, body->terms)
        PUSH(parts, text_format("%s:%s", model->columns.at[term->index].name, number_text(term->value).text));
    FOR_EACH (product, body->products) {
        const char *names[] = {model->columns.at[product->first].name, model->columns.at[product->second].name};
        int least = strcmp(names[0], names[1]) > 0;
        PUSH(parts, text_format("%s*%s:%s", names[least], names[!least], number_text(product->value).text));
    }
    if (parts.count)
        qsort(parts.at, (size_t)parts.count, sizeof *parts.at, by_text);
    FOR_EACH (part, parts)
        text_print(text, " %s", *part);
    if (body->formula.count)
        text_print(text, " + %s", formula_text(model, &body->formula));
}

static void describe_objective(const Model *model, const char *level, const Objective *objective, Text *text) {
    text_print(text, "%s %s %s", level, objective->sense == BLB_MAXIMISE ? "max" : "min",
               number_text(objective->constant).text);
    describe_body(model, &objective->body, text);
    text_add(text, "\n");
}

static void describe_range(const char *name, double lower, double upper, bool follower, Text *text) {
    text_print(text, "%s [%s,%s]%s", name, number_text(lower).text, number_text(upper).text,
               follower ? " follower" : "");
}

char *describe(const Model *model) {
    Text text = {0};
    describe_objective(model, "leader", &model->leader, &text);
    describe_objective(model, "follower", &model->follower, &text);
    FOR_EACH (row, model->rows) {
        describe_range(row->name, row->lower, row->upper, row->follower, &text);
        describe_body(model, &row->body, &text);
        if (row->indicator >= 0)
            text_print(&text, " if %s=%d", model->columns.at[row->indicator].name, row->indicator_value);
        text_add(&text, "\n");
    }
    FOR_EACH (column, model->columns) {
        describe_range(column->name, column->lower, column->upper, column->follower, &text);
        if (column->price_of >= 0)
            text_print(&text, " price of %s", model->rows.at[column->price_of].name);
        text_add(&text, column->integer ? " integer\n" : "\n");
    }
    FOR_EACH (cone, model->cones) {
        text_print(&text, "%s %s%s", cone->name, cone->kind == BLB_CONE_QUAD ? "quad" : "rquad",
                   cone->follower ? " follower" : "");
        FOR_EACH (member, cone->members)
            text_print(&text, " %s", model->columns.at[*member].name);
        text_add(&text, "\n");
    }
    FOR_EACH (set, model->sets) {
        text_print(&text, "%s sos%d", set->name, set->order);
        FOR_EACH (member, set->members)
            text_print(&text, " %s", model->columns.at[member->index].name);
        text_add(&text, "\n");
    }
    return text.at;
}
