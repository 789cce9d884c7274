/* An LP that sends one unit from a source to a sink, read as a graph. Rows are nodes, up to their scales and signs;
 * a ground node takes the loose ends, and the slack of an inequality is an arc of its own. */
#ifndef KKT_ROUTE_H
#define KKT_ROUTE_H

#include "conic/convex.h"

typedef struct {
    int from, to;
    int column;  /* or -1 for a slack */
    double cost; /* of the whole unit; not negative */
} RouteArc;

typedef struct {
    int nodes, source, sink;
    ARRAY(RouteArc) arcs;
} Route;

/* False, with nothing to release, if the problem's linear part is anything else. */
bool route_read(const ConvexProblem *problem, double unit, Route *route);

#endif
