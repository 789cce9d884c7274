/* The path of the regularised problems, slack * multiplier <= t, as t shrinks. */
#ifndef HEURISTICS_SCHOLTES_H
#define HEURISTICS_SCHOLTES_H

#include "heuristics/descent.h"

/* Moves `point` along it with a regularised descent, until the pieces stand apart or the descent's work reaches
 * `work_limit`. The first t is `heat` times the product of the point's typical slack and multiplier. */
void follow_path(Descent *path, double *point, double heat, double work_limit);

#endif
