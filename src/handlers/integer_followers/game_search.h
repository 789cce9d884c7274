/* Knapsack interdiction by the bounds of game_table.h and game_opening.h. The tree walks the leader's decisions in the
 * order of the items, as cases (bnb/cases.h), up to a target that rises until it meets the incumbent. A pass can pause,
 * so that it takes turns with the LP's nodes, whose bound it raises. */
#ifndef HANDLERS_INTEGER_FOLLOWERS_GAME_SEARCH_H
#define HANDLERS_INTEGER_FOLLOWERS_GAME_SEARCH_H

#include "handlers/integer_followers/knapsack.h"
#include "handlers/integer_followers/structure.h"
#include "handlers/integer_leaders/completion.h"

typedef struct GameSearch GameSearch;

GameSearch *game_search_create(const Knapsack *knapsack, Completion *completion);

/* Goes on until its work in all, in the units of lp_work, reaches `allowance`. Offers the points that it finds, and
 * returns a bound on the whole problem. */
double game_search_run(GameSearch *game, Search *search, double allowance);

#endif
