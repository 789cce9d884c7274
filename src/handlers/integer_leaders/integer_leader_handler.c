#include "handlers/integer_leaders/integer_leader_handler.h"

#include "handlers/integer_leaders/enumeration.h"
#include "handlers/integer_leaders/neighbours.h"

static const double FIRST_TURN = 5e7, ENUMERATION_SHARE = 5; /* in the tree's work, and per unit of it */

typedef struct {
    const Kkt *kkt;
    Completion completion;
    Neighbours *neighbours; /* NULL until the first turn */
    double *best;           /* by column of the MPEC */
    double incumbent_seen, counted;
    bool enumerated;
} Worker;

static void *open_worker(void *kkt, Search *search) {
    return COPY(Worker, (&(Worker){kkt, .incumbent_seen = INFINITY, .enumerated = search_worker(search) != 0}), 1);
}

static void take_up_incumbent(Worker *worker, Search *search) {
    if (search_incumbent(search) < fmin(worker->incumbent_seen, worker->completion.best_value)) {
        search_recall(search, worker->best);
        completion_offer_below(&worker->completion, worker->best, INFINITY, search);
    }
    worker->incumbent_seen = search_incumbent(search);
}

static void enumerate_if_due(Worker *worker, Search *search) {
    if (worker->enumerated || !search_context(search)->options.enumerate_leader ||
        !follower_is_polyhedral(worker->completion.follower))
        return;
    worker->enumerated =
        enumeration_fits(&worker->completion, search, ENUMERATION_SHARE * search_work(search), &worker->counted);
    if (worker->enumerated)
        search_raise_global_bound(search, enumeration_run(&worker->completion, search));
}

static void improve(void *state, Search *search) {
    Worker *worker = state;
    if (search_work(search) < FIRST_TURN)
        return;
    if (!worker->neighbours) {
        worker->completion = completion_create(worker->kkt, worker->kkt->model, search);
        worker->neighbours = neighbours_create(&worker->completion);
        worker->best = NEW(double, search_mpec(search)->columns.count);
    }
    take_up_incumbent(worker, search);
    neighbours_visit(worker->neighbours, search, search_work(search));
    enumerate_if_due(worker, search);
}

void attach_integer_leader(const Kkt *kkt, Handlers *handlers) {
    bool integer = kkt->blocks.linking.count > 0;
    FOR_EACH (j, kkt->blocks.linking)
        integer &= kkt->model->columns.at[*j].integer;
    if (integer)
        PUSH(*handlers,
             (Handler){.name = "leader's decisions", .shared = (void *)kkt, .open = open_worker, .improve = improve});
}
