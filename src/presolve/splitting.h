/* Bilevel problems that share one model but no row, cone, set, product or formula. The whole has a point if each has,
 * and its optimum is the sum of theirs. */
#ifndef PRESOLVE_SPLITTING_H
#define PRESOLVE_SPLITTING_H

#include "model/model.h"

typedef struct {
    Model model;        /* its names are borrowed */
    Ints columns, rows; /* their indices in the whole */
} Component;
typedef ARRAY(Component) Components;

/* For a model without complements, marginals, players or a follower's formula. What leaves the leader no decision over
 * a follower joins the first component, and so does the objective's constant. Empty unless there are two or more. */
Components split_model(const Model *model);

#endif
