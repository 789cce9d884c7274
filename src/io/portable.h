/* Restates what other solvers' readers refuse or read differently. */
#ifndef IO_PORTABLE_H
#define IO_PORTABLE_H

#include "model/model.h"

/* The objective's constant becomes a fixed column, and free rows go. Two-sided rows that the format cannot hold are
 * split. Cones become quadratic rows. Added names may repeat others; the tables of names are stale afterwards.
 */
void make_portable(Model *model, bool lp);

#endif
