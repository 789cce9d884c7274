/* Compares two merged models. It needs no test framework, so the fuzz targets use it too. */
#ifndef SUPPORT_MODEL_DIFFERENCE_H
#define SUPPORT_MODEL_DIFFERENCE_H

#include "model/model.h"

/* The first difference in words, or an empty string. Numbers must be the same, except that a two-sided row may be off
 * by the rounding of its width, as in MPS. The names of the models and of their objectives do not count. */
const char *model_difference(const Model *a, const Model *b, bool compare_names);

bool same_formula(const Formula *a, const Formula *b);

#endif
