/* Makes a model's names fit a file format. */
#ifndef IO_SPELLING_H
#define IO_SPELLING_H

#include "base/log.h"
#include "model/model.h"

typedef struct {
    bool lp;       /* else MPS */
    bool portable; /* for other solvers, which take fewer names than our readers; else for an aux file */
} Dialect;

/* Changes the names that do not fit, with one warning, and makes up missing ones. All end up unique within their kind.
 * The model's tables of names are made anew. */
void respell(Model *model, Dialect dialect, const char *path, const Log *log);

#endif
