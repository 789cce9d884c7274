#include "kkt/proven_bounds.h"

void bound_basic_duals(Kkt *kkt) { (void)kkt; }
