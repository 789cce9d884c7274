/* The model formats. Each reader gives a merged model in which everything is the leader's. */
#ifndef IO_FORMATS_H
#define IO_FORMATS_H

#include "base/log.h"
#include "io/output.h"
#include "model/model.h"

Model *read_mps(const char *path, const Log *log);

#endif
