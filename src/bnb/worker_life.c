/* Setting a worker and its handlers up, and taking them down. */
#include "bnb/backtracking.h"
#include "bnb/worker.h"

Search *worker_create(Tree *tree, int worker) {
    const TreeRequest *request = tree->request;
    const Mpec *mpec = request->mpec;
    Search *search = NEW(Search, 1);
    *search = (Search){.tree = tree,
                       .mpec = mpec,
                       .layout = &tree->layout,
                       .context = request->context,
                       .worker = worker,
                       .handler_states = NEW(void *, tree->handlers.count),
                       .domain = domain_create(mpec),
                       .values = BY_VARIABLE(double, mpec),
                       .ray = BY_VARIABLE(double, mpec),
                       .random = {(uint64_t)request->context->options.seed * 1000003U + (uint64_t)worker},
                       .phase_start = clock_seconds(),
                       .seconds = tree->nested ? NULL : NEW(double, PHASE_FIRST_HANDLER + tree->handlers.count)};
    domain_load(search);
    relaxation_create(search);
    search->judge_state = request->judge.open ? request->judge.open(request->judge.shared) : request->judge.shared;
    return search;
}

void worker_begin(Search *search) {
    domain_load(search);
    relaxation_begin(search);
    search->bound = -INFINITY;
    search->exhausted = false;
    search->nodes = search->cuts = 0;
    search->work_before = search_work(search);
    for (int k = 0; k < search->tree->handlers.count; k++) {
        const Handler *handler = &search->tree->handlers.at[k];
        search->handler_states[k] = handler->open ? handler->open(handler->shared, search) : handler->shared;
    }
}

void worker_clear(Search *search) {
    for (int k = 0; k < search->tree->handlers.count; k++)
        if (search->tree->handlers.at[k].close)
            search->tree->handlers.at[k].close(search->handler_states[k]);
    backtracking_clear(search);
    path_leave(search);
    relaxation_clear(search);
}

void worker_destroy(Search *search) {
    relaxation_destroy(search);
    domain_destroy(&search->domain, search->mpec);
    RELEASE_BY_VARIABLE(search->values, search->mpec);
    RELEASE_BY_VARIABLE(search->ray, search->mpec);
    RELEASE_ALL((void *)search->handler_states, search->path.at, (void *)search->recent.at, search->choices.at,
                search->seconds, search);
}
