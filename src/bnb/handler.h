/* A handler owns one kind of constraint, or one technique, and joins the search through the callbacks below. Pairs and
 * integrality are handlers like any other. A node goes round this loop, and starts it again whenever a callback adds
 * a cut or tightens a bound:
 *
 *     notice and propagate, relax, solve the LP, improve, separate, propose; with no candidate, enforce
 *
 * The branching rule chooses among the candidates of all handlers. If there is none, the LP point is offered. Should
 * the judge's value not close the node, the search asks for finer violations, then for a `split`, and only then gives
 * the node up as unresolved, which keeps its bound in the result.
 *
 * A column that has no cost and is tied to those with costs by pairs alone is kept out of the main LP. A handler
 * therefore lists the columns of its local rows and cuts in `columns`. */
#ifndef BNB_HANDLER_H
#define BNB_HANDLER_H

#include "base/context.h"
#include "lp/lp.h"
#include "model/mpec.h"
#include <bilevelbnb/branching.h>

#define FEASIBILITY_TOLERANCE 1e-6 /* a pair, an integer or a propagated bound is violated beyond this */

static inline double slack_of(double value) { return FEASIBILITY_TOLERANCE * (fabs(value) > 1 ? fabs(value) : 1); }

/* Everywhere, and nowhere, between these bounds, which are by variable. */
static inline bool literal_holds_within(Literal literal, const double *lower, const double *upper) {
    return literal_excess(literal, (literal.at_most ? upper : lower)[literal.variable]) <= 0;
}

static inline bool literal_fails_within(Literal literal, const double *lower, const double *upper) {
    return literal_excess(literal, (literal.at_most ? lower : upper)[literal.variable]) > slack_of(literal.value);
}

/* One worker's view of the tree, at one node. */
typedef struct Search Search;

/* Every callback may be NULL. */
typedef struct {
    const char *name; /* its time is reported under this */
    void *shared;     /* read-only during the search */
    Ints columns;
    /* Its constraints are choices between bounds, so `propose` is also asked on a ray and at a finer tolerance. */
    bool disjunctive;
    bool curved; /* its `solve` has a convex quadratic objective, which pseudocosts allow for */
    /* Makes a worker's own state, on that worker's thread. Without it the state is `shared`. */
    void *(*open)(void *shared, Search *search);
    /* Releases that state when a subsearch ends. */
    void (*close)(void *state);
    /* Whether these columns, which may be any point, meet its constraints. */
    bool (*check)(void *state, Search *search, const double *columns);
    /* Tightens what follows from one bound that has moved. At the root it is called for every bound. */
    void (*notice)(void *state, Search *search, int variable, bool upper);
    /* Bounds the node by means of its own, once, before anything else. If that closes the node, or if it adds
     * candidates, no LP is solved there. */
    void (*bound)(void *state, Search *search);
    /* Tightens bounds. Called to a fixed point, in probes too. */
    void (*propagate)(void *state, Search *search);
    /* Writes its local rows for the present bounds. Called before every LP solve, in probes too. */
    void (*relax)(void *state, Search *search);
    /* Solves a relaxation of its own in the LP's stead, within these bounds, which are by variable. It writes every
     * column of its optimum, and returns a proven bound; or NAN, which leaves it to the LP. Such a point has no simplex
     * cone and heeds no cut. A bound that reaches search_cutoff needs no point. */
    double (*solve)(void *state, Search *search, const double *lower, const double *upper, double *columns);
    /* Heuristics, once for each node with an LP point, unless the option is off. */
    void (*improve)(void *state, Search *search);
    /* Cuts and bounds that help. Repeated while the bound rises enough. */
    void (*separate)(void *state, Search *search);
    /* Adds candidates, for constraints that the LP point violates by more than search_tolerance. */
    void (*propose)(void *state, Search *search);
    /* No candidate is left. If the point violates the handler's constraints: cuts it off, tightens, adds candidates or
     * prunes. Repeated as long as it does. */
    void (*enforce)(void *state, Search *search);
    /* The last resort: adds candidates that shrink the node although the point seems feasible. The first handler
     * that has one prevails. It may impose a row instead. */
    void (*split)(void *state, Search *search);
    /* The LP is unbounded from search_values along `ray` (by variable), and all pairs hold there. Returns true if the
     * handler's constraints do too, which helps to prove the problem unbounded. Else it acts as `enforce` does. NULL
     * means true only for a handler that is disjunctive, or has neither `enforce` nor `propose`. */
    bool (*follow_ray)(void *state, Search *search, const double *ray);
} Handler;
typedef ARRAY(Handler) Handlers;

const Mpec *search_mpec(const Search *search);
const Context *search_context(const Search *search);
/* From 0. Searches of the whole problem, beside the tree, are for worker 0; a part of a search has none. */
int search_worker(const Search *search);
int search_thread(const Search *search); /* the same, but every part has a thread 0 */

/* Numbers by which a technique paces itself. A resumed search, or the next part, finds them as they were left. They
 * are zero at first, and from 0 to LARGEST_NOTE. No proof may rest on one. */
typedef enum { NOTE_QUIET_NODES, NOTE_NEIGHBOURHOODS, NOTE_COUNT = NOTE_NEIGHBOURHOODS + 6 } Note;
#define LARGEST_NOTE 1e18
double search_note(const Search *search, int note);
void search_set_note(Search *search, int note, double value);

int search_depth(const Search *search);
long search_node_count(const Search *search);  /* that this worker has finished */
Literal search_decision(const Search *search); /* below the root: the branch that led to this node */
int search_round(const Search *search);        /* how often `separate` has run at this node */
double search_work(const Search *search);      /* this worker's lp_work so far: the yardstick for budgets */
void search_add_work(Search *search, double work);
double search_tolerance(const Search *search);

/* By variable. The node's bounds, and those that hold in the whole tree for points that beat the incumbent. */
const double *search_lower(const Search *search);
const double *search_upper(const Search *search);
const double *search_global_lower(const Search *search);
const double *search_global_upper(const Search *search);
/* By variable: the LP point.  */
const double *search_values(const Search *search);

/* Objective values include the MPEC's constant. */
double search_bound(const Search *search);
double search_open_bound(const Search *search); /* about the least of all nodes; it proves nothing */
double search_incumbent(const Search *search);  /* INFINITY while there is none */
double search_cutoff(const Search *search);     /* a node whose bound reaches it is pruned */

/* For this node and those below it; at the root, for good. Returns false if the node is empty now. Integer columns
 * are rounded inwards. */
bool search_tighten(Search *search, Literal literal);
/* Nothing in this node beats the incumbent. */
void search_prune(Search *search);
/* No point in this node has a value below `bound`. */
void search_raise_bound(Search *search, double bound);

/* No point anywhere has a value below `bound`. The search ends once that closes the gap. */
void search_raise_global_bound(Search *search, double bound);

/* From the callback `bound`: nothing more can be done for this node. Its bound stays in the result. */
void search_leave_node(Search *search);
/* Gives the search up. Its bound stays valid. */
void search_stop(Search *search);

/* Writes a local row. Its terms must be merged. Writing what is there already is cheap. */
void search_write_row(Search *search, int row, const Terms *terms, double lower, double upper);

typedef enum { CUT_GLOBAL, CUT_LOCAL } CutScope;
/* lower <= terms <= upper, over columns, merged; it is copied. A global cut joins the pool, from which it returns when
 * violated until it has aged out. A local cut stays while it binds below this node. Returns false, and adds nothing,
 * if the LP point violates it by too little to matter (1e-7 of its largest coefficient). */
bool search_add_cut(Search *search, const Terms *terms, double lower, double upper, CutScope scope);

/* The two children must cover the node. Pseudocosts are kept by the variable of child 0. */
typedef struct {
    blb_candidate_kind kind;
    Literal child[2];
    double violation; /* positive */
    int pair;         /* read only for BLB_CANDIDATE_PAIR */
} Candidate;
void search_add_candidate(Search *search, Candidate candidate);
/* The same with a hint for each child, else 0: among nodes that the selector ranks alike, the least goes first. */
void search_add_hinted_candidate(Search *search, Candidate candidate, const double hints[2]);

/* terms >= lower, over columns, merged. Unlike a cut it is an assumption, which stays with a node and those below it.
 */
typedef struct {
    Terms terms;
    double lower;
} NodeRow;
/* A candidate whose children each assume a row, both borrowed until the node ends. It goes by the name of `column`. */
void search_add_row_candidate(Search *search, int column, const NodeRow *two_rows);
void search_impose_row(Search *search, const NodeRow *row);        /* on this node, or within this trial */
bool search_assumes_row(const Search *search, const NodeRow *row); /* up to rounding, here or further up */

int search_candidate_count(const Search *search);

/* Whether the columns meet the MPEC's bounds and rows, and pass every handler's check. */
bool search_check(Search *search, const double *columns);
/* Hands column values to the judge, which may repair them. Returns the value of the point that it made, or INFINITY.
 * `source` is the letter that the log shows for a new incumbent. */
double search_offer(Search *search, const double *columns, char source);
double search_judging_work(const Search *search); /* of this worker's offers; no part of search_work */
/* Writes those columns of the incumbent that the judge knows, and leaves the others. */
void search_recall(Search *search, double *columns);

/* Trials, for dives and bound tightening: tighten, solve and look at search_values and search_bound, then come back to
 * the node, its LP point and its basis. They nest. */
void search_begin_trial(Search *search);
/* Propagates and solves. LP_INFEASIBLE and LP_CUT_OFF mean that the trial holds nothing better than the incumbent. */
LpStatus search_solve_trial(Search *search, int iteration_limit);
void search_end_trial(Search *search);
/* A proven lower bound on `terms` (columns of the main LP) over the LP's points that beat the incumbent: -INFINITY if
 * there is none, INFINITY if there is no such point. Only within a trial, and it leaves no LP point. */
double search_minimise(Search *search, const Terms *terms);

/* As search_solve_trial, with `tilt` (merged, over columns of the main LP) added to the objective. It proves nothing
 * about the bound. */
LpStatus search_solve_tilted(Search *search, const Terms *tilt, int iteration_limit);

/* Sets of pairs whose multipliers cannot all be zero in this node, although each has slack at the LP point: the rows
 * that block a direction in which the follower could improve. So one slack of each set is zero. Appends each set's
 * pairs, and -1 after it. It finds them only among multipliers that are out of the main LP. */
void search_find_clauses(Search *search, Ints *clauses);

/* The simplex cone at the LP point, for intersection and Gomory cuts. Each edge leaves the point along one nonbasic
 * variable; its `distance` (terms over columns, plus `offset`) is zero at the point and not negative in the node. */
typedef struct {
    Terms distance;      /* borrowed */
    double sign, offset; /* the distance is sign * terms + offset */
    int column;          /* the nonbasic column, or -1 for a row or cut */
    bool fixed;          /* the distance is zero in the whole node */
    bool free;           /* a free variable: the distance may be negative */
    bool global;         /* it is not negative in the whole tree */
} Edge;
int search_edge_count(Search *search);
Edge search_edge(Search *search, int edge);
/* Adds factor * (the rate at which `column` changes along each edge) to rates[edge]. False if that is not known. */
bool search_edge_rates(Search *search, int column, double factor, double *rates);

#endif
