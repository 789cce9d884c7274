/* Random leader decisions. */
#ifndef HEURISTICS_SAMPLING_H
#define HEURISTICS_SAMPLING_H

#include "base/random.h"
#include "model/model.h"

/* Changes the listed columns of `values`, within their bounds: all of them anywhere if `far`, else a few of them, on a
 * scale that is itself random. Rows in those columns alone are then repaired, one by one. */
void sample_decision(Random *random, const Model *model, const Ints *columns, bool far, double *values);

#endif
