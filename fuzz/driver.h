/* What the fuzz targets share. An input may be refused as broken; any other failure is a finding. What is accepted must
 * be written and read back the same. */
#ifndef FUZZ_DRIVER_H
#define FUZZ_DRIVER_H

#include "io/read.h"
#include "io/write.h"

/* Each target defines this. The input is in a file, and in a string up to its first zero byte. */
void fuzz_target(const char *path, const char *text);
extern const char fuzz_file_name[];

extern const Log fuzz_log;
extern const char fuzz_model_path[]; /* the model to which aux files, formulas and points refer */
const Model *fuzz_model(void);

char *scratch_path(const char *name);
/* The input has been accepted: from here on, a refusal is a finding too. */
void fuzz_accept(void);
void fuzz_require(bool holds, const char *what);
void check_round_trips(const Model *model);

#endif
