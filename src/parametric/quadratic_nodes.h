/* Nodes as quadratic programs. Tangents need very many rounds to approach a convex objective in many dimensions. So
 * where that is all that is not linear, each node is solved exactly, by pivoting from an ancestor's basis. A bound
 * rests on a checked optimum, dual point or Farkas ray. Whatever else may happen is left to the LP. */
#ifndef PARAMETRIC_QUADRATIC_NODES_H
#define PARAMETRIC_QUADRATIC_NODES_H

#include "handlers/products/spatial.h"
#include "kkt/kkt.h"

typedef struct QuadraticNodes QuadraticNodes;

/* Call it just before spatial_lift. NULL if the MPEC is not of this kind. */
QuadraticNodes *quadratic_nodes_read(const Kkt *kkt, const Context *context);

Handler quadratic_node_handler(QuadraticNodes *nodes, const Spatial *spatial);

#endif
