/* What is left of a search, apart from any tree: its open nodes with their ancestors, and what it has learned. Every
 * point below `ceiling` that is worth finding lies in an open node, or has a value of at least closed_bound or
 * unresolved_bound. A subset of the open nodes, with the rest unchanged, is a part that can be searched on its own. */
#ifndef BNB_FRONTIER_FRONTIER_H
#define BNB_FRONTIER_FRONTIER_H

#include "base/bytes.h"
#include "bnb/relaxation/relaxation.h"

/* The problem to which the indices refer. */
typedef struct {
    uint64_t fingerprint;
    int rows, columns, pseudocosts, basis_size;
} Shape;

static inline bool same_shape(Shape a, Shape b) {
    return a.fingerprint == b.fingerprint && a.rows == b.rows && a.columns == b.columns &&
           a.pseudocosts == b.pseudocosts && a.basis_size == b.basis_size;
}

enum { MOST_OBSERVATIONS = INT_MAX / 2 };

/* A pseudocost at rest. */
typedef struct {
    double sum[2];
    int count[2];
} History;

typedef ARRAY(Node *) Nodes;

/* It holds a reference to each open node and cut. */
typedef struct {
    Shape shape;
    double gap;     /* the widest by which it was pruned */
    double ceiling; /* the incumbent or the cut-off by which it was pruned */
    double known_bound, closed_bound, unresolved_bound;
    double work; /* this and `nodes`: of all runs so far */
    long nodes;
    long nodes_at_credit; /* when the side searches last got the whole of `work` to draw on */
    double root_value;
    ReducedCosts root_costs;
    History *history; /* by pseudocost */
    double notes[NOTE_COUNT];
    Cuts pool;
    Nodes open; /* the oldest first */
} Frontier;

/* Ancestors and cuts that are equal are written once, so the open nodes may come from several frontiers of one search.
 * A frontier's bytes are read only by the release that wrote them. */
Bytes frontier_write(const Frontier *frontier);
/* Fails with BLB_ERROR_INPUT unless every index fits the shape. `workers` will use the cuts. */
Frontier frontier_read(const Bytes *bytes, const char *name, int workers);
void frontier_release(Frontier *frontier);

enum { RECORD_END, RECORD_CUT, RECORD_POOLED, RECORD_BASIS, RECORD_ANCESTOR, RECORD_OPEN, RECORD_NOTE };

#endif
