/* A leader with only integer linking columns, over a continuous follower. The pairs stay with the tree. Beside it, once
 * it has proved slow, decisions are judged directly: the neighbours of the best, and all of them if they are few. */
#ifndef HANDLERS_INTEGER_LEADERS_INTEGER_LEADER_HANDLER_H
#define HANDLERS_INTEGER_LEADERS_INTEGER_LEADER_HANDLER_H

#include "bnb/handler.h"
#include "kkt/kkt.h"

/* Does nothing for any other model. The KKT's model must be the whole problem, with nothing left to other handlers. */
void attach_integer_leader(const Kkt *kkt, Handlers *handlers);

#endif
