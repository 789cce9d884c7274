/* Writing models and results, through output.h. Numbers read back exactly, in any locale. */
#ifndef IO_WRITE_H
#define IO_WRITE_H

#include "base/log.h"
#include "model/result.h"

/* Writes the columns, the rows and the leader's objective of a merged model, whatever their level: as CPLEX LP if the
 * path ends in .lp or .lp.gz, otherwise as MPS. Names that the format forbids are changed, with a warning. What the
 * format cannot hold, such as a formula, fails with BLB_ERROR_UNSUPPORTED. The file is for other solvers, so a few
 * things are restated (portable.h). */
void write_single_level(const Model *model, const char *path, const Log *log);

/* Likewise, with an aux file, so that read_model gives the model back. A NULL `aux_path` means the stem with .aux. */
void write_model(const Model *model, const char *path, const char *aux_path, const Log *log);

/* Infix, as read_formula takes it. The caller releases it. */
char *formula_text(const Model *model, const Formula *formula);

/* A text file that read_point takes: the summary, every column and the follower's duals. */
void write_solution(const Model *model, const Result *result, const char *path);

/* The result as a JSON object with a final newline: in a file, or as text that the caller releases. */
void write_json(const Model *model, const Result *result, const char *path);
char *result_json(const Model *model, const Result *result);

const char *status_name(blb_status status); /* as in the JSON; "unknown" for a value out of range */
double result_gap(const Result *result);    /* |objective - bound| / max(1, |objective|); INFINITY without either */

#endif
