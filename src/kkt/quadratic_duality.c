#include "kkt/quadratic_duality.h"

#include <math.h>

static bool has_square(const Expression *body) {
    FOR_EACH (product, body->products)
        if (product->first == product->second)
            return true;
    return false;
}

void add_quadratic_duality_rows(Kkt *kkt, const bool *done, const Context *context) {
    for (int b = 0; b < kkt->blocks.count && context->options.quadratic_duality; b++) {
        const KktBlock *block = &kkt->block[b];
        if ((done && done[b]) || block->integer || kkt->blocks.at[b].cones.count || (block->linear && !block->priced))
            continue;
        Expression gap;
        double constant = 0;
        if (!kkt_duality_gap(kkt, b, &gap, &constant)) {
            expression_release(&gap);
            continue;
        }
        double lower = has_square(&gap) ? -INFINITY : -constant;
        PUSH(kkt->mpec.rows,
             (MpecRow){.name = text_format("duality_%d", b), .lower = lower, .upper = -constant, .body = gap});
    }
}
