/* Reading models, formulas and points. Results are in the current heap. A broken or missing file fails with
 * BLB_ERROR_INPUT and "file:line: cause"; what a failed call leaves in the heap goes with the heap. Nothing depends on
 * the locale. Writing is in write.h and output.h. */
#ifndef IO_READ_H
#define IO_READ_H

#include "base/log.h"
#include "model/model.h"

/* A merged bilevel model. `path` is an MPS or LP file, perhaps gzipped, or an aux file that names one. A NULL
 * `aux_path` means the model's stem with .aux, then .txt. */
Model *read_model(const char *path, const char *aux_path, const Log *log);

/* A merged MPS or LP file alone: everything is the leader's. */
Model *read_single_level(const char *path, const Log *log);

/* Adds an infix formula over the model's columns to *sum. A failure says "position N: cause" and leaves *sum as it
 * was. */
void read_formula(const Model *model, const char *text, Formula *sum);

/* What a file says about a point. NAN stands for "not given". */
typedef struct {
    double *values; /* by column */
    double *duals;  /* by row */
    double objective;
} StatedPoint;

/* Reads one of our solution or JSON files, "name value" lines, or a BOBILib result. */
StatedPoint read_point(const Model *model, const char *path, const Log *log);

/* "auto", "strong-duality" and so on. The second returns false for an unknown name. */
const char *mode_name(blb_mode mode);
bool mode_from_name(const char *name, blb_mode *mode);

#endif
