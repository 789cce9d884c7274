/* A heuristic for linear models: hold a response, and let the leader do its best around it. Either the leader is free,
 * and the follower may then change its mind, or it may give no row more room, and the response stays optimal. The first
 * responses are what the follower would do without rows, which is optimal wherever it is feasible, and doing nothing.
 */
#ifndef HANDLERS_INTEGER_FOLLOWERS_BEST_REPLY_H
#define HANDLERS_INTEGER_FOLLOWERS_BEST_REPLY_H

#include "handlers/integer_leaders/completion.h"

typedef struct BestReply BestReply;

BestReply *best_reply_create(const Kkt *kkt, Completion *completion);

/* Takes up the best response or else the latest, unless it has done so before. Returns its work. */
double best_reply_run(BestReply *reply, Search *search, double work_limit);

#endif
