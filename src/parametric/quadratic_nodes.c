#include "parametric/quadratic_nodes.h"

#include "parametric/pivoting/admission.h"
#include "parametric/pivoting/ancestry.h"
#include "parametric/pivoting/dual_point.h"
#include "parametric/pivoting/pivoting.h"

/* A solve may take this much work, and a share of the search's. After a failure the LP gets a multiple of that. */
static const double FIRST_WORK = 2e7, WORK_SHARE = 0.1, PAUSE = 10;
static const double ROUNDING = 1e-10; /* of the objective, as a share of its terms */

struct QuadraticNodes {
    Parametric program; /* without parameters; its ranges are each worker's own */
    Ints variables;     /* of the MPEC, by pair of the program */
    double constant;
    const Spatial *spatial;
};

typedef struct {
    const QuadraticNodes *shared;
    Parametric program;
    Pivoting pivoting;
    Ancestry *ancestry;
    Interval *wanted; /* by pair: the node's ranges */
    DualPoint dual_point;
    double enough, bound; /* for that point, and from it */
    double paused_until;  /* in the search's work */
} Worker;

/* Rows that others imply are left out. A local row is a relaxation that only the LP can use. */
static bool is_linearly_constrained(const Mpec *mpec) {
    FOR_EACH (row, mpec->rows)
        if (row->local || (!row->implied && !expression_is_linear(&row->body)))
            return false;
    return !mpec->cones.count && !mpec->objective.formula.count;
}

static void write_program(QuadraticNodes *nodes, const Mpec *mpec) {
    Parametric *program = &nodes->program;
    for (int j = 0; j < mpec->columns.count; j++)
        PUSH(nodes->variables, j);
    for (int i = 0; i < mpec->rows.count; i++)
        if (!mpec->rows.at[i].implied && mpec->rows.at[i].body.terms.count)
            PUSH(nodes->variables, ~i);
    program->columns = mpec->columns.count;
    program->pairs = nodes->variables.count;
    program->entries = NEW(Terms, program->pairs);
    program->sides = NEW(Terms, 1);
    *program->sides = terms_copy(&mpec->objective.terms);
    FOR_EACH (product, mpec->objective.products) {
        terms_add(&program->entries[product->first], product->second, -product->value);
        terms_add(&program->entries[product->second], product->first, -product->value);
    }
    for (int k = program->columns; k < program->pairs; k++)
        FOR_EACH (term, mpec->rows.at[~nodes->variables.at[k]].body.terms) {
            terms_add(&program->entries[term->index], k, -term->value);
            terms_add(&program->entries[k], term->index, term->value);
        }
    for (int k = 0; k < program->pairs; k++)
        terms_merge(&program->entries[k]);
}

QuadraticNodes *quadratic_nodes_read(const Kkt *kkt, const Context *context) {
    const Mpec *mpec = &kkt->mpec;
    Squares squares = {0};
    if (!context->options.quadratic_nodes || !mpec->objective.products.count || !is_linearly_constrained(mpec) ||
        !numbers_are_moderate(kkt->model) || !form_is_convex(&mpec->objective.products, 1, &squares, NULL))
        return NULL;
    QuadraticNodes *nodes = NEW(QuadraticNodes, 1);
    nodes->program.curvature = squares;
    nodes->constant = mpec->constant;
    write_program(nodes, mpec);
    return nodes;
}

static bool has_enough(void *state, double share) {
    Worker *worker = state;
    dual_point_move(&worker->dual_point, share);
    worker->bound = dual_point_bound(&worker->dual_point, worker->enough);
    return worker->bound > -INFINITY;
}

static void *open_worker(void *shared, Search *search) {
    const QuadraticNodes *nodes = shared;
    Worker *worker = NEW(Worker, 1);
    *worker = (Worker){nodes, .program = nodes->program};
    worker->program.ranges = NEW(Interval, nodes->program.pairs);
    worker->pivoting = pivoting_create(&worker->program, search_context(search));
    worker->ancestry = ancestry_create(&worker->pivoting.basis, worker->program.ranges);
    worker->wanted = NEW(Interval, nodes->program.pairs);
    worker->dual_point = dual_point_for(&worker->pivoting.basis);
    worker->pivoting.watch = has_enough;
    worker->pivoting.watcher = worker;
    return worker;
}

/* False if two bounds cross. */
static bool move_ranges(Worker *worker, const double *lower, const double *upper) {
    for (int k = 0; k < worker->program.pairs; k++) {
        int v = worker->shared->variables.at[k];
        if (lower[v] > upper[v])
            return false;
        worker->wanted[k] = (Interval){lower[v], upper[v]};
    }
    if (ancestry_return(worker->ancestry, worker->wanted))
        worker->pivoting.broken = false;
    dual_point_move(&worker->dual_point, 1);
    for (int k = 0; k < worker->program.pairs; k++) {
        Interval *range = &worker->program.ranges[k], wanted = worker->wanted[k];
        if (range->lower == wanted.lower && range->upper == wanted.upper)
            continue;
        double before = basis_resting_value(&worker->pivoting.basis, k);
        *range = wanted;
        if (!worker->pivoting.broken)
            basis_follow_range(&worker->pivoting.basis, k, before);
    }
    return true;
}

static double solve(void *state, Search *search, const double *lower, const double *upper, double *columns) {
    Worker *worker = state;
    const QuadraticNodes *nodes = worker->shared;
    Pivoting *pivoting = &worker->pivoting;
    if (search_work(search) < worker->paused_until)
        return NAN;
    double before = pivoting_work(pivoting);
    pivoting->most_work = before + FIRST_WORK + WORK_SHARE * search_work(search);
    if (!move_ranges(worker, lower, upper))
        return NAN;
    double cutoff = search_cutoff(search);
    worker->enough = cutoff - nodes->constant + ROUNDING * fabs(nodes->constant);
    PivotingStatus status = pivoting_solve(pivoting, &(Place){{1}}, 0);
    bool empty = status == PIVOTING_NO_OPTIMUM && dual_point_proves_empty(&worker->dual_point, pivoting->direction,
                                                                          pivoting->stuck, pivoting->stuck_sign);
    search_add_work(search, pivoting_work(pivoting) - before);
    if (status == PIVOTING_FAILED)
        worker->paused_until = search_work(search) + PAUSE * (pivoting_work(pivoting) - before);
    if (status == PIVOTING_ENOUGH)
        return fmax(cutoff, nodes->constant + worker->bound);
    if (status != PIVOTING_OPTIMAL)
        return empty ? INFINITY : NAN;
    ancestry_keep(worker->ancestry);
    for (int j = 0; j < worker->program.columns; j++)
        columns[j] = basis_primal(&pivoting->basis, j, pivoting->values);
    spatial_extend(nodes->spatial, columns);
    const Mpec *lifted = search_mpec(search);
    return lifted->constant + terms_dot(&lifted->objective.terms, columns) -
           ROUNDING * expression_size(&lifted->objective, columns);
}

Handler quadratic_node_handler(QuadraticNodes *nodes, const Spatial *spatial) {
    nodes->spatial = spatial;
    return (Handler){.name = "quadratic nodes", .shared = nodes, .curved = true, .open = open_worker, .solve = solve};
}
