#include "kkt/dual_cones.h"

#include <math.h>

static int add_dual_cone(Kkt *kkt, const Cone *cone) {
    const char *name = cone->name ? cone->name : "cone";
    Cone dual = {.name = text_format("dual_%s", name), .kind = cone->kind, .follower = true};
    int heads = cone->kind == BLB_CONE_RQUAD ? 2 : 1;
    for (int i = 0; i < cone->members.count; i++) {
        int member = cone->members.at[i], row = kkt->stationarity[member];
        char *label = text_format("dual_%s_%s", name, kkt->model->columns.at[member].name);
        PUSH(dual.members, mpec_add_column(&kkt->mpec, label, i < heads ? 0 : -INFINITY, INFINITY));
        if (row >= 0)
            terms_add(&kkt->mpec.rows.at[row].body.terms, dual.members.at[i], -1);
    }
    PUSH(kkt->mpec.cones, dual);
    return kkt->mpec.cones.count - 1;
}

ConePairs kkt_add_dual_cones(Kkt *kkt) {
    ConePairs pairs = {0};
    for (int b = 0; b < kkt->blocks.count; b++)
        FOR_EACH (cone, kkt->blocks.at[b].cones)
            if (!kkt->block[b].integer)
                PUSH(pairs, (ConePair){*cone, add_dual_cone(kkt, &kkt->model->cones.at[*cone]), b, false});
    return pairs;
}

/* The products of a member that moves have cancelled against its stationarity row. */
static void add_cone_gap(const Kkt *kkt, const ConePair *pair, Expression *body) {
    const Ints *members = &kkt->mpec.cones.at[pair->primal].members, *duals = &kkt->mpec.cones.at[pair->dual].members;
    for (int i = 0; i < members->count; i++) {
        const Column *column = &kkt->model->columns.at[members->at[i]];
        if (column->lower == column->upper)
            terms_add(&body->terms, duals->at[i], column->lower);
        else if (kkt->stationarity[members->at[i]] < 0)
            PUSH(body->products, (Product){members->at[i], duals->at[i], 1});
    }
}

bool kkt_conic_gap(const Kkt *kkt, const ConePairs *pairs, int block, Expression *body, double *constant) {
    bool quadratic = kkt_duality_gap(kkt, block, body, constant);
    FOR_EACH (pair, *pairs)
        if (pair->block == block)
            add_cone_gap(kkt, pair, body);
    terms_merge(&body->terms);
    products_merge(&body->products);
    return quadratic;
}

/* A box of directions or one of linking columns will do to pin the follower down. Directions need no finite ranges and
 * converge faster, so they may have this many times the dimensions. */
enum { DIRECTION_ADVANTAGE = 3 };

static bool directions_are_many(const Kkt *kkt, const Block *block) {
    int dimensions = 0;
    FOR_EACH (cone, block->cones) {
        int size = kkt->model->cones.at[*cone].members.count;
        dimensions += size > 2 ? size - 2 : 0;
    }
    return dimensions > DIRECTION_ADVANTAGE * block->linking.count;
}

void kkt_add_conic_duality_rows(Kkt *kkt, ConePairs *pairs) {
    for (int first = 0, end = 0; first < pairs->count; first = end) {
        int block = pairs->at[first].block;
        while (end < pairs->count && pairs->at[end].block == block)
            end++;
        MpecRow row = {.name = text_format("conic_duality_%d", block), .lower = -INFINITY};
        double constant = 0;
        if (!kkt_conic_gap(kkt, &(ConePairs){pairs->at + first, end - first, 0}, block, &row.body, &constant))
            continue;
        row.upper = -constant;
        bool many = directions_are_many(kkt, &kkt->blocks.at[block]);
        row.implied = !many;
        for (int k = first; k < end; k++)
            pairs->at[k].last_resort = many;
        PUSH(kkt->mpec.rows, row);
    }
}
