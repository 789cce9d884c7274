/* Scale factors that bring a convex problem's coefficients near one and map each cone onto itself. */
#ifndef CONIC_EQUILIBRATE_H
#define CONIC_EQUILIBRATE_H

#include "conic/standard.h"

/* Sets form->scale, in powers of two, from the unscaled matrix and hessian. */
void equilibrate(Standard *form);

#endif
