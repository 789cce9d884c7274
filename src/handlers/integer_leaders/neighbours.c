#include "handlers/integer_leaders/neighbours.h"

#include "handlers/integer_leaders/leader_moves.h"

/* Shares of the other work. An easy problem is over before the large one applies. */
static const double FIRST_SHARE = 0.1, SHARE = 0.6, LEAST_SHARE = 0.02;
static const double EASY_WORK = 1e8, FIRST_HOPE = 3e7, PATIENCE = 3e8;
static const double WORK_PER_COLUMN = 20;
static const double FIRST_HEAT = 0.1, COOLING = 0.1; /* as a share of the usual loss; and its fall over one period */

struct Neighbours {
    Completion *completion;
    LeaderMoves *moves;
    Random random;
    double value, record; /* of the present decision, and the best that this search has seen */
    double usual_loss;    /* of a step that loses */
    double usual_relief;  /* what the follower's answer gives back when the leader's own costs rise */
    long step, period;    /* of the present cooling */
    double work, work_at_success;
};

Neighbours *neighbours_create(Completion *completion) {
    Neighbours *neighbours = NEW(Neighbours, 1);
    *neighbours = (Neighbours){.completion = completion, .record = INFINITY};
    return neighbours;
}

double neighbours_work(const Neighbours *neighbours) { return neighbours->work; }

static void blend(double *mean, double sample) { *mean += (*mean == 0 ? 1 : 0.05) * (sample - *mean); }

static void return_to_best(Neighbours *neighbours) {
    moves_start_from(neighbours->moves, neighbours->completion->best);
    neighbours->value = neighbours->record = neighbours->completion->best_value;
}

/* The loss that the next step may bring. */
static double draw_allowance(Neighbours *neighbours) {
    if (neighbours->step++ == neighbours->period) {
        neighbours->period += neighbours->period * 3 / 10 + 10L * neighbours->completion->decisive.count;
        neighbours->step = 0;
        return_to_best(neighbours);
    }
    double heat = FIRST_HEAT * pow(COOLING, (double)neighbours->step / (double)neighbours->period);
    return -heat * neighbours->usual_loss * log(random_real(&neighbours->random, 1e-9, 1));
}

static double complete_move(Neighbours *neighbours, double enough, Search *search) {
    Completion *completion = neighbours->completion;
    double before = completion->work;
    double value = completion_offer_below(completion, moves_values(neighbours->moves), enough, search);
    neighbours->work += WORK_PER_COLUMN * (50.0 + completion->decisive.count) + completion->work - before;
    if (completion->best_value < neighbours->record)
        neighbours->work_at_success = neighbours->work;
    neighbours->record = completion->best_value;
    return value;
}

/* The value after the move, or any bound on it from `enough` on. One move in a few is followed to its end, to learn
 * how much moves lose. */
static double judge(Neighbours *neighbours, Move move, double enough, Search *search) {
    double value = neighbours->value + move.rise;
    if (!move.seen)
        return value < neighbours->record - 1e-9 * fabs(value) ? complete_move(neighbours, enough, search) : value;
    bool learns = neighbours->usual_loss == 0 || !random_integer(&neighbours->random, 0, 15);
    if (!learns && value > enough + 2 * neighbours->usual_relief)
        return INFINITY;
    value = complete_move(neighbours, learns ? INFINITY : enough, search);
    if (learns && isfinite(value) && value > neighbours->value)
        blend(&neighbours->usual_loss, value - neighbours->value);
    if (learns && isfinite(value) && move.rise > 0)
        blend(&neighbours->usual_relief, fmax(move.rise - (value - neighbours->value), 0));
    return value;
}

static void visit_one(Neighbours *neighbours, Search *search) {
    if (neighbours->completion->best_value < neighbours->record)
        return_to_best(neighbours);
    double allowance = draw_allowance(neighbours);
    double enough = neighbours->value + allowance + 1e-7 * fmax(1, fabs(neighbours->value));
    Move move = moves_draw(neighbours->moves, &neighbours->random, &neighbours->work);
    double value = move.valid ? judge(neighbours, move, enough, search) : INFINITY;
    if (isfinite(value) && value < enough)
        neighbours->value = value;
    else
        moves_undo(neighbours->moves);
}

static double share_of(const Neighbours *neighbours, double total_work) {
    bool succeeded = neighbours->work_at_success > 0;
    if (neighbours->work > FIRST_HOPE + succeeded * PATIENCE + 4 * neighbours->work_at_success)
        return LEAST_SHARE;
    return succeeded && total_work > EASY_WORK ? SHARE : FIRST_SHARE;
}

void neighbours_visit(Neighbours *neighbours, Search *search, double total_work) {
    if (!neighbours->completion->best || !neighbours->completion->decisive.count)
        return;
    if (!neighbours->moves)
        neighbours->moves = moves_create(neighbours->completion);
    while (neighbours->work <= share_of(neighbours, total_work) * total_work &&
           !context_should_stop(search_context(search)))
        visit_one(neighbours, search);
}
