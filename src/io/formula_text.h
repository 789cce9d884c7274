/* The spelling of formulas, shared by their reader and their writer. */
#ifndef IO_FORMULA_TEXT_H
#define IO_FORMULA_TEXT_H

#include "io/output.h"
#include "io/words.h"
#include "model/model.h"

enum { FORMULA_DEPTH_LIMIT = 200 };

/* From OP_EXP on, in the order of the operators; NULL ends the list. */
extern const char *const function_names[];

/* Any other name needs braces. */
static inline bool starts_bare_name(char c) { return is_letter(c) || c == '_'; }
static inline bool continues_bare_name(char c) { return starts_bare_name(c) || is_digit(c) || c == '.'; }

#endif
