/* Small random changes of the leader's integer columns that keep the rows over those columns alone. A move takes time
 * for what it changes, not for the size of the model. */
#ifndef HANDLERS_INTEGER_LEADERS_LEADER_MOVES_H
#define HANDLERS_INTEGER_LEADERS_LEADER_MOVES_H

#include "base/random.h"
#include "handlers/integer_leaders/completion.h"

typedef struct LeaderMoves LeaderMoves;

typedef struct {
    bool valid;  /* something has changed, and the rows hold */
    bool seen;   /* by anything but those rows and the linear costs; if not, the value changes by `rise` exactly */
    double rise; /* of the linear costs */
} Move;

LeaderMoves *moves_create(const Completion *completion);

/* The values are by column, and meet the rows. */
void moves_start_from(LeaderMoves *moves, const double *values);
const double *moves_values(const LeaderMoves *moves);

/* Changes the values, and adds to *work. Unless it is undone, the next move starts from there. */
Move moves_draw(LeaderMoves *moves, Random *random, double *work);
void moves_undo(LeaderMoves *moves);

#endif
