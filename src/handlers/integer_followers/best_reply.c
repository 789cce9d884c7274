#include "handlers/integer_followers/best_reply.h"

#include "follower/feasibility.h"
#include "handlers/integer_followers/model_milp.h"
#include <string.h>

enum { NODES = 1000, MEMO_BYTES = 1 << 20 };

struct BestReply {
    const Kkt *kkt;
    Completion *completion;
    ModelMilp *whole; /* made on first use */
    double *held;     /* by column */
    Memo *tried;      /* by a fingerprint of the held values, and whether the leader was free */
    double work_limit;
};

BestReply *best_reply_create(const Kkt *kkt, Completion *completion) {
    BestReply *reply = NEW(BestReply, 1);
    *reply =
        (BestReply){kkt, completion, NULL, NEW(double, kkt->model->columns.count), memo_create(2, 1, MEMO_BYTES), 0};
    return reply;
}

static bool is_new(BestReply *reply, bool is_free) {
    const Model *model = reply->kkt->model;
    double key[] = {0, is_free};
    for (int j = 0; j < model->columns.count; j++)
        key[0] += !is_free || model->columns.at[j].follower ? reply->held[j] * (1 + 1 / (M_PI + j)) : 0;
    bool known = memo_find(reply->tried, key);
    if (!known)
        memo_insert(reply->tried, key);
    return !known;
}

static bool reply_to(BestReply *reply, const double *point, bool is_free, Search *search) {
    const Model *model = reply->kkt->model;
    ConvexProblem *problem = &reply->whole->problem;
    memmove(reply->held, point, (size_t)model->columns.count * sizeof(double));
    if (!is_new(reply, is_free))
        return false;
    for (int j = 0; j < model->columns.count; j++)
        if (model->columns.at[j].follower)
            problem->columns.at[j].lower = problem->columns.at[j].upper = reply->held[j];
    for (int i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.at[i];
        double activity = terms_dot(&row->body.terms, reply->held);
        bool kept = !is_free && reply->kkt->blocks.of_row[i] >= 0;
        problem->rows.at[i].lower = kept && isfinite(row->upper) ? activity : row->lower;
        problem->rows.at[i].upper = kept && isfinite(row->lower) ? activity : row->upper;
    }
    const double *found = model_milp_solve(reply->whole, search, NODES, reply->work_limit).values;
    if (found)
        completion_offer(reply->completion, found, search);
    return true;
}

/* The ideal response, as far as it is bounded; or the idle one, which is nearest to zero. */
static bool reply_to_extreme(BestReply *reply, bool idle, Search *search) {
    const Model *model = reply->kkt->model;
    for (int j = 0; j < model->columns.count; j++) {
        double cost = idle ? 0 : reply->kkt->cost[j];
        double ideal = column_clamp(&model->columns.at[j], cost == 0 ? 0 : -cost * INFINITY);
        reply->held[j] = isinf(ideal) ? column_clamp(&model->columns.at[j], 0) : ideal;
    }
    return reply_to(reply, reply->held, true, search);
}

double best_reply_run(BestReply *reply, Search *search, double work_limit) {
    reply->work_limit = work_limit;
    Completion *completion = reply->completion;
    if (!reply->whole)
        reply->whole = model_milp_create(reply->kkt->model, NULL, search_context(search));
    double before = completion->work + milp_work(reply->whole->milp);
    bool done = reply_to_extreme(reply, false, search) || reply_to_extreme(reply, true, search);
    for (int k = 0; k < 4 && !done && completion->best; k++)
        done = reply_to(reply, k < 2 ? completion->best : completion->latest, k % 2, search);
    return completion->work + milp_work(reply->whole->milp) - before;
}
