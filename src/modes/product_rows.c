#include "modes/product_rows.h"

#include "conic/curvature.h"
#include "modes/prover.h"
#include "modes/sides.h"

/* A row of products and the pairs that it stands for. */
typedef struct {
    int row;
    Pairs pairs;
} Group;
typedef ARRAY(Group) Groups;

static Product product_of(Mpec *mpec, const Pair *pair) {
    int slack = side_column(mpec, pair, SLACK_SIDE);
    return (Product){slack, side_column(mpec, pair, MULTIPLIER_SIDE), 1};
}

static int add_row(Mpec *mpec, const char *name, Expression body, double upper) {
    products_merge(&body.products);
    PUSH(mpec->rows, (MpecRow){name, -INFINITY, upper, body, false});
    return mpec->rows.count - 1;
}

static double limit_of(const Reformulation *reformulation) {
    return reformulation->exporting ? reformulation->context->options.product_limit : 0;
}

static Group pair_group(Reformulation *reformulation, const Pair *pair) {
    Mpec *mpec = &reformulation->kkt->mpec;
    Expression body = {0};
    PUSH(body.products, product_of(mpec, pair));
    Group group = {.row = add_row(mpec, pair_label("product", pair), body, limit_of(reformulation))};
    PUSH(group.pairs, *pair);
    return group;
}

/* Over all of a block's pairs most products cancel. */
static Group gap_group(Reformulation *reformulation, int block, Pairs pairs, bool whole) {
    Kkt *kkt = reformulation->kkt;
    Expression body = {0};
    double constant = 0;
    if (!whole || kkt->blocks.at[block].cones.count || !kkt_duality_gap(kkt, block, &body, &constant)) {
        expression_release(&body);
        constant = 0;
        FOR_EACH (pair, pairs)
            PUSH(body.products, product_of(&kkt->mpec, pair));
    }
    const char *name = text_format("strong_duality_%d", block + 1);
    return (Group){add_row(&kkt->mpec, name, body, limit_of(reformulation) - constant), pairs};
}

static Groups add_groups(Reformulation *reformulation) {
    Kkt *kkt = reformulation->kkt;
    Groups groups = {0};
    Pairs *summed = NEW(Pairs, kkt->blocks.count);
    int *pair_count = NEW(int, kkt->blocks.count);
    FOR_EACH (pair, kkt->mpec.pairs)
        if (pair->block >= 0)
            pair_count[pair->block]++;
    FOR_EACH (pair, reformulation->in_products) {
        if (mode_of_pair(reformulation, pair) == BLB_MODE_PRODUCT)
            PUSH(groups, pair_group(reformulation, pair));
        else
            PUSH(summed[pair->block], *pair);
    }
    for (int block = 0; block < kkt->blocks.count; block++)
        if (summed[block].count)
            PUSH(groups, gap_group(reformulation, block, summed[block], summed[block].count == pair_count[block]));
    release(summed);
    release(pair_count);
    return groups;
}

static void keep_unbounded_groups(Reformulation *reformulation, const Groups *groups, Pairs *kept) {
    Mpec *mpec = &reformulation->kkt->mpec;
    bool *is_factor = NEW(bool, mpec->columns.count);
    FOR_EACH (group, *groups)
        mark_factors(&mpec->rows.at[group->row].body, is_factor);
    bound_columns(mpec, is_factor, reformulation->context);
    release(is_factor);

    int before = kept->count;
    reformulation->in_products.count = 0;
    FOR_EACH (group, *groups) {
        const Products *products = &mpec->rows.at[group->row].body.products;
        bool bounded = true;
        FOR_EACH (product, *products)
            bounded &= has_finite_range(mpec, product->first) && has_finite_range(mpec, product->second);
        Pairs *home = bounded || form_is_convex(products, 1, NULL, NULL) ? &reformulation->in_products : kept;
        FOR_EACH (pair, group->pairs)
            PUSH(*home, *pair);
    }
    if (kept->count > before)
        log_info(&reformulation->context->log,
                 "%d pairs are branched on too: a factor of their products has no proven range", kept->count - before);
}

void add_product_rows(Reformulation *reformulation, Pairs *kept) {
    Groups groups = add_groups(reformulation);
    if (groups.count && !reformulation->exporting)
        keep_unbounded_groups(reformulation, &groups, kept);
    FOR_EACH (group, groups)
        RELEASE(group->pairs);
    RELEASE(groups);
}
