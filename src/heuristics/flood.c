#include "heuristics/flood.h"

Flood flood_create(const Mpec *mpec) {
    Flood flood = {mpec, .neighbours = BY_VARIABLE(Ints, mpec), .reached = BY_VARIABLE(bool, mpec)};
    FOR_EACH (pair, mpec->pairs)
        for (int side = 0; side < 2; side++)
            PUSH(flood.neighbours[pair->side[side].variable], pair->side[!side].variable);
    for (int i = 0; i < mpec->rows.count; i++)
        FOR_EACH (term, mpec->rows.at[i].body.terms)
            PUSH(flood.neighbours[term->index], ~i);
    return flood;
}

static void reach(Flood *flood, int variable) {
    if (!flood->reached[variable])
        PUSH(flood->order, variable);
    flood->reached[variable] = true;
}

void flood_start(Flood *flood, int variable) {
    FOR_EACH (old, flood->order)
        flood->reached[*old] = false;
    flood->order.count = flood->turns.count = flood->spread = flood->turn = 0;
    reach(flood, variable);
}

static void take_turn(Flood *flood, const double *lower, const double *upper) {
    FloodTurn turn = flood->turns.at[flood->turn++];
    const Terms *terms = &flood->mpec->rows.at[turn.row].body.terms;
    while (turn.left-- > 0) {
        int column = terms->at[turn.next++ % terms->count].index;
        if (!flood->reached[column] && lower[column] < upper[column]) {
            reach(flood, column);
            PUSH(flood->turns, turn);
            return;
        }
    }
}

bool flood_next(Flood *flood, Random *random, const double *lower, const double *upper, int *variable) {
    while (flood->spread == flood->order.count && flood->turn < flood->turns.count)
        take_turn(flood, lower, upper);
    if (flood->spread == flood->order.count)
        return false;
    int v = *variable = flood->order.at[flood->spread++];
    FOR_EACH (other, flood->neighbours[v])
        reach(flood, *other);
    int length = v < 0 ? flood->mpec->rows.at[~v].body.terms.count : 0;
    if (length)
        PUSH(flood->turns, (FloodTurn){~v, random_integer(random, 0, length - 1), length});
    return true;
}
