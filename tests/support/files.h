/* Scratch files, failures and warnings, for the tests of readers and writers. */
#ifndef SUPPORT_FILES_H
#define SUPPORT_FILES_H

#include "io/read.h"
#include "support/harness.h"
#include "support/model_difference.h"
#include <math.h>

/* Such a test runs in an empty folder of its own. */
int scratch_open(void **state);
int scratch_close(void **state);
#define FILE_TEST(function) cmocka_unit_test_setup_teardown(function, scratch_open, scratch_close)

char *project_file(const char *path);
const char *put_bytes(const char *path, const void *bytes, size_t count); /* returns the path */
const char *put_file(const char *path, const char *text);
char *file_text(const char *path);
char *replaced(const char *text, const char *old, const char *replacement); /* the first occurrence, which must exist */

extern const Log kept_log;
const char *take_warnings(void); /* what kept_log has received since the last call, one a line */

/* The message with which the call fails, or an empty string. The failure must have that code. */
const char *failure_of(void (*call)(void *), const void *argument, blb_error code);
const char *model_failure(const char *path);   /* of read_single_level */
const char *bilevel_failure(const char *path); /* of read_model */

#define assert_mentions(text, part) assert_mentions_at(text, part, __FILE__, __LINE__)
void assert_mentions_at(const char *text, const char *part, const char *file, int line);
#define assert_same_model(a, b) assert_string_equal(model_difference(a, b, true), "")

/* A model in one line of text per objective, row, column, cone and set, with columns by name and in that order. */
char *describe(const Model *model);

#endif
