/* Staying in a subtree. A jump to the node of least bound costs many pivots, and once the incumbent is optimal the
 * order of the nodes does not matter. So the longer it has stood, the longer the default selector goes on depth first.
 */
#ifndef BNB_BACKTRACKING_H
#define BNB_BACKTRACKING_H

#include "bnb/search.h"

/* All three are called under the tree's lock. The worker has jumped: */
void backtracking_begin(Search *search);
/* It has queued this child: */
void backtracking_note(Search *search, Node *child);
/* It has no child to dive into. Takes the latest of those out of the queue, or returns NULL. */
Node *backtracking_next(Search *search);

void backtracking_clear(Search *search);

#endif
