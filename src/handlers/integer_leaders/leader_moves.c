#include "handlers/integer_leaders/leader_moves.h"

#include "follower/feasibility.h"
#include "follower/responses.h"
#include "handlers/integer_followers/model_milp.h"
#include <string.h>

enum { MOST_REPAIRS = 20 };

typedef struct {
    double lower, upper, cost; /* a continuous column has no room */
    bool seen, moved;
} Mover;

struct LeaderMoves {
    const Completion *completion;
    Mover *movers;    /* by column */
    double *values;   /* by column */
    double *activity; /* by row, for the leader's own */
    Terms steps;      /* of the last move */
    Ints touched;     /* the rows that those have changed */
};

static void find_seen(LeaderMoves *moves) {
    const Completion *completion = moves->completion;
    const Model *model = completion->model;
    int *entries = NEW(int, model->columns.count);
    FOR_EACH (row, model->rows)
        FOR_EACH (term, row->body.terms)
            entries[term->index]++;
    bool linear = model_is_milp(model);
    FOR_EACH (j, completion->decisive)
        moves->movers[*j].seen = !linear || entries[*j] > completion->own_rows[*j].count;
    FOR_EACH (j, follower_responses(completion->follower)->blocks.linking)
        moves->movers[*j].seen = true;
    release(entries);
}

LeaderMoves *moves_create(const Completion *completion) {
    const Model *model = completion->model;
    LeaderMoves *moves = NEW(LeaderMoves, 1);
    *moves = (LeaderMoves){.completion = completion,
                           .movers = NEW(Mover, model->columns.count),
                           .values = NEW(double, model->columns.count),
                           .activity = NEW(double, model->rows.count)};
    FOR_EACH (j, completion->decisive) {
        const Column *column = &model->columns.at[*j];
        moves->movers[*j].lower = column->integer ? column_clamp(column, -INFINITY) : INFINITY;
        moves->movers[*j].upper = column->integer ? column_clamp(column, INFINITY) : -INFINITY;
    }
    FOR_EACH (term, model->leader.body.terms)
        moves->movers[term->index].cost = model->leader.sense * term->value;
    find_seen(moves);
    return moves;
}

void moves_start_from(LeaderMoves *moves, const double *values) {
    const Model *model = moves->completion->model;
    memcpy(moves->values, values, (size_t)model->columns.count * sizeof(double));
    FOR_EACH (i, moves->completion->own)
        moves->activity[*i] = terms_dot(&model->rows.at[*i].body.terms, values);
}

const double *moves_values(const LeaderMoves *moves) { return moves->values; }

static bool may_step(const LeaderMoves *moves, int column, double step) {
    const Mover *mover = &moves->movers[column];
    double value = moves->values[column] + step;
    return !mover->moved && value >= mover->lower && value <= mover->upper;
}

static void shift(LeaderMoves *moves, int column, double step) {
    moves->values[column] += step;
    FOR_EACH (entry, moves->completion->own_rows[column])
        moves->activity[entry->index] += step * entry->value;
}

static void take_step(LeaderMoves *moves, int column, double step) {
    shift(moves, column, step);
    moves->movers[column].moved = true;
    terms_add(&moves->steps, column, step);
    FOR_EACH (entry, moves->completion->own_rows[column])
        PUSH(moves->touched, entry->index);
}

/* Lowers a random column that is above its lower bound, or raises one that is below its upper. */
static void step_anywhere(LeaderMoves *moves, int step, Random *random, double *work) {
    const Ints *columns = &moves->completion->decisive;
    for (int tries = 2 * columns->count; tries > 0; tries--) {
        int j = columns->at[random_integer(random, 0, columns->count - 1)];
        *work += 10;
        if (may_step(moves, j, step)) {
            take_step(moves, j, step);
            return;
        }
    }
}

/* Mends each row that the steps have broken, by steps of random other columns. */
static bool repair(LeaderMoves *moves, Random *random, double *work) {
    for (int k = 0, repairs = 0; k < moves->touched.count; k++) {
        const Row *row = &moves->completion->model->rows.at[moves->touched.at[k]];
        double activity = moves->activity[moves->touched.at[k]];
        *work += 10;
        if (activity <= row->upper + 1e-9 && activity >= row->lower - 1e-9)
            continue;
        Term chosen = {-1, 0};
        int count = 0;
        FOR_EACH (term, row->body.terms) {
            double step = (term->value > 0) == (activity < row->lower) ? 1 : -1;
            if (may_step(moves, term->index, step) && !random_integer(random, 0, count++))
                chosen = (Term){term->index, step};
        }
        *work += 4.0 * row->body.terms.count;
        if (chosen.index < 0 || ++repairs > MOST_REPAIRS)
            return false;
        take_step(moves, chosen.index, chosen.value);
    }
    return true;
}

Move moves_draw(LeaderMoves *moves, Random *random, double *work) {
    moves->steps.count = moves->touched.count = 0;
    int shape = random_integer(random, 1, 8), down = shape / 3, up = shape % 3;
    while (down--)
        step_anywhere(moves, -1, random, work);
    while (up--)
        step_anywhere(moves, 1, random, work);
    Move move = {.valid = moves->steps.count && repair(moves, random, work)};
    FOR_EACH (step, moves->steps) {
        Mover *mover = &moves->movers[step->index];
        mover->moved = false;
        move.seen |= mover->seen;
        move.rise += step->value * mover->cost;
    }
    *work += 100;
    return move;
}

void moves_undo(LeaderMoves *moves) {
    FOR_EACH (step, moves->steps)
        shift(moves, step->index, -step->value);
    moves->steps.count = 0;
}
