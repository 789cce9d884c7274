/* A heuristic in the space of the linking columns: random points, and an evolution strategy from the best of them. */
#ifndef LINKING_SAMPLING_H
#define LINKING_SAMPLING_H

#include "linking/survey.h"

/* Records points until `work` or the search's budget is spent, or several rounds in a row gain nothing. */
void sampling_search(Survey *survey, double work);

#endif
