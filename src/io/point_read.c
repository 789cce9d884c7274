/* Points: solution files, "name value" lines, and JSON in our form, in BOBILib's or as one flat object. */
#include "io/output.h"
#include "io/read.h"
#include "io/source.h"
#include "io/words.h"
#include <jansson.h>
#include <math.h>
#include <string.h>

enum { JSON_LIMIT_MEBIBYTES = 256 };

typedef enum { VARIABLES, DUALS, SUMMARY } Part;

typedef struct {
    Place place;
    const Model *model;
    StatedPoint point;
    int given; /* values and duals */
    Part part;
    Text text;       /* the JSON document, or one name */
    long first_line; /* of the document */
    json_t *root;
} PointReader;

static double *slot_of(const PointReader *reader, Part part, const char *name) {
    if (part == VARIABLES)
        return &reader->point.values[expect_column(&reader->place, reader->model, name)];
    int row = expect_row(&reader->place, reader->model, name);
    if (!reader->model->rows.at[row].follower)
        fail_at(&reader->place, "the row '%.200s' is the leader's; only a follower row has a dual", name);
    return &reader->point.duals[row];
}

static void store(PointReader *reader, Part part, const char *name, double value) {
    double *slot = slot_of(reader, part, name);
    if (!isnan(*slot))
        fail_at(&reader->place, "'%.200s' is given twice; keep one", name);
    *slot = value;
    reader->given += !isnan(value);
}

/* A name that is not plain is written as a JSON string. */
static const char *read_name(PointReader *reader, const char *start, const char *end) {
    while (is_blank(end[-1]))
        end--;
    Text *name = &reader->text;
    name->count = 0;
    text_add_bytes(name, start, (size_t)(end - start));
    json_t *quoted = *start == '"' ? json_loads(name->at, JSON_DECODE_ANY, NULL) : NULL;
    if (quoted) { /* it is shorter than its spelling, so nothing is allocated while Jansson's memory is held */
        name->count = 0;
        text_add(name, json_string_value(quoted));
        json_decref(quoted);
    }
    return name->at;
}

static void read_line(PointReader *reader, const char *line) {
    static const char *const headers[] = {
        [VARIABLES] = "[variables]", [DUALS] = "[duals]", [SUMMARY] = "[summary]", NULL};
    const char *value = line + strlen(line);
    while (value > line && !is_blank(value[-1]))
        value--;
    if (value == line) {
        int part = keyword_index(line, headers);
        if (part < 0)
            fail_at(&reader->place, "a line reads 'name value', [variables], [duals] or [summary], not '%.80s'", line);
        reader->part = (Part)part;
        return;
    }
    const char *name = read_name(reader, line, value);
    if (reader->part != SUMMARY)
        store(reader, reader->part, name, expect_finite(&reader->place, value));
    else if (is_keyword(name, "objective"))
        reader->point.objective = expect_finite(&reader->place, value);
}

/* Jansson keeps no positions, so an error is placed where the key first stands in the text. */
static _Noreturn void fail_at_key(PointReader *reader, const char *key, const char *cause) {
    const char *found = strstr(reader->text.at, text_format("\"%s\"", key));
    reader->place.line = found ? reader->first_line : 0;
    for (const char *at = reader->text.at; found && at < found; at++)
        reader->place.line += *at == '\n';
    if (!cause) {
        store(reader, reader->part, key, NAN);
        cause = "cannot be used";
    }
    fail_at(&reader->place, "'%.200s' %s", key, cause);
}

static double json_figure(PointReader *reader, const char *key, const json_t *value) {
    if (value && !json_is_null(value) && !json_is_number(value))
        fail_at_key(reader, key, "must be a number or null");
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static bool is_open(const PointReader *reader, const char *name) {
    const Model *model = reader->model;
    int index = reader->part == DUALS ? model_find_row(model, name) : model_find_column(model, name);
    if (reader->part == DUALS)
        return index >= 0 && model->rows.at[index].follower;
    return index >= 0 && isnan(reader->point.values[index]);
}

static void read_object(PointReader *reader, Part part, json_t *object) {
    reader->part = part;
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *name = json_object_iter_key(at);
        if (!is_open(reader, name))
            fail_at_key(reader, name, NULL);
        store(reader, part, name, json_figure(reader, name, json_object_iter_value(at)));
    }
}

static void read_document(void *argument) {
    static const char *const keys[] = {"duals", "variables", "upper_level_decisions", "lower_level_decisions"};
    PointReader *reader = argument;
    bool nested = false;
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++) {
        json_t *object = json_object_get(reader->root, keys[k]);
        if (!object || json_is_number(object)) /* a flat object may have a column of this name */
            continue;
        if (!json_is_object(object) && !json_is_null(object))
            fail_at_key(reader, keys[k], "must be an object of names and numbers");
        read_object(reader, k ? VARIABLES : DUALS, object);
        nested = true;
    }
    const char *key = json_object_get(reader->root, "objective") ? "objective" : "objective_value";
    if (nested)
        reader->point.objective = json_figure(reader, key, json_object_get(reader->root, key));
    else
        read_object(reader, VARIABLES, reader->root);
}

static void read_json(PointReader *reader, Source *source, const char *line) {
    reader->first_line = reader->place.line;
    for (; line; line = source_line(source)) {
        if (reader->text.count + strlen(line) > (size_t)JSON_LIMIT_MEBIBYTES << 20)
            fail_at(&reader->place, "the JSON text is longer than the limit of %d MiB", JSON_LIMIT_MEBIBYTES);
        text_print(&reader->text, "%s%s", reader->text.count ? "\n" : "", line);
    }
    json_error_t error;
    reader->root = json_loads(reader->text.at, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &error);
    if (!reader->root) {
        reader->place.line = reader->first_line + (error.line > 0 ? error.line - 1 : 0);
        fail_at(&reader->place, "this is not valid JSON: %s", error.text);
    }
    Failure failure;
    bool worked = guarded(&failure, read_document, reader);
    json_decref(reader->root);
    if (!worked)
        fail_again(&failure);
}

static void read_lines(Source *source, void *argument) {
    PointReader *reader = argument;
    bool is_first = true;
    for (char *line = source_line(source); line; line = source_line(source)) {
        const char *content = skip_blanks(line);
        if (is_first && *content == '{') {
            read_json(reader, source, content);
            return;
        }
        for (char *end = line + strlen(line); end > content && is_blank(end[-1]);)
            *--end = '\0';
        if (*content && *content != '#') {
            read_line(reader, content);
            is_first = false;
        }
    }
}

static double *none_given(int count) {
    double *values = NEW(double, count);
    for (int k = 0; k < count; k++)
        values[k] = NAN;
    return values;
}

StatedPoint read_point(const Model *model, const char *path, const Log *log) {
    PointReader reader = {.place = {.path = path, .log = log}, .model = model, .point.objective = NAN};
    reader.point.values = none_given(model->columns.count);
    reader.point.duals = none_given(model->rows.count);
    source_read(&reader.place, read_lines, &reader);
    RELEASE(reader.text);
    if (!reader.given && model->columns.count)
        fail_at(&(Place){.path = path}, "the file holds no point: it gives no column a value");
    return reader.point;
}
