/* The linear system behind every step of the interior point method and of the polish:
 *
 *     P dx + sum dy a = dual_side,     a'dx - (H dy) = line_side   for every line.
 *
 * H is diagonal, plus and minus a matrix of rank one in each cone. Its pattern does not depend on the sides. */
#ifndef CONIC_NEWTON_H
#define CONIC_NEWTON_H

#include "conic/quasidefinite.h"
#include "conic/standard.h"

/* The diagonal of H for a line that must hold exactly, and for one that does not bind. */
static const double NEWTON_RIGID = 1e-40, NEWTON_SLACK = 1e40;

typedef struct {
    const Standard *form;
    const Context *context;
    double *softness, *plus, *minus; /* by line: H = diag(softness) + plus plus' - minus minus' */
    double regularisation;           /* added to every pivot; refinement takes its effect out again */
    double work;

    int size; /* the lines, then two more unknowns for each cone */
    Products entries;
    Quasidefinite *factors;
    double *diagonal, *side, *solution, *residual, *trial;
} Newton;

Newton *newton_create(const Standard *form, const Context *context);
void newton_destroy(Newton *newton);

/* False if the context stopped it. */
bool newton_factorise(Newton *newton);
/* Overwrites the sides with dx and dy. Refines until the residual has fallen to `tolerance` times the sides. */
void newton_solve(Newton *newton, double *dual_side, double *line_side, double tolerance);

#endif
