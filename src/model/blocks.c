#include "model/blocks.h"

#include "base/components.h"

/* The parts of the follower that join columns are numbered: rows, then cones, then the objective's products. */
static int part_count(const Model *model) {
    return model->rows.count + model->cones.count + model->follower.body.products.count;
}

/* Lists the part's columns and returns one that is the follower's, or -1. */
static int part_columns(const Model *model, int part, Ints *columns) {
    int cone = part - model->rows.count, product = cone - model->cones.count;
    columns->count = 0;
    if (product >= 0) {
        PUSH(*columns, model->follower.body.products.at[product].first);
        PUSH(*columns, model->follower.body.products.at[product].second);
    } else if (cone >= 0 && model->cones.at[cone].follower) {
        FOR_EACH (member, model->cones.at[cone].members)
            PUSH(*columns, *member);
    } else if (cone < 0 && model->rows.at[part].follower) {
        expression_columns(&model->rows.at[part].body, columns);
    }
    FOR_EACH (column, *columns)
        if (model->columns.at[*column].follower)
            return *column;
    return -1;
}

static void assign_columns(const Model *model, Blocks *blocks, Ints *scratch) {
    int *parent = components_create(model->columns.count);
    for (int part = 0; part < part_count(model); part++) {
        int own = part_columns(model, part, scratch);
        FOR_EACH (column, *scratch)
            if (model->columns.at[*column].follower)
                components_join(parent, own, *column);
    }
    for (int j = 0; j < model->columns.count; j++) {
        int first = components_find(parent, j);
        blocks->of_column[j] = -1;
        if (!model->columns.at[j].follower)
            continue;
        if (first == j)
            PUSH(*blocks, (Block){0});
        blocks->of_column[j] = first == j ? blocks->count - 1 : blocks->of_column[first];
        PUSH(blocks->at[blocks->of_column[j]].columns, j);
    }
    release(parent);
}

static void sort_unique(Ints *items) {
    ints_sort(items);
    int kept = 0;
    FOR_EACH (item, *items)
        if (!kept || *item != items->at[kept - 1])
            items->at[kept++] = *item;
    items->count = kept;
}

Blocks blocks_find(const Model *model) {
    Blocks blocks = {.of_column = NEW(int, model->columns.count), .of_row = NEW(int, model->rows.count)};
    Ints columns = {0};
    assign_columns(model, &blocks, &columns);
    for (int part = 0; part < part_count(model); part++) {
        int own = part_columns(model, part, &columns);
        int cone = part - model->rows.count, product = cone - model->cones.count;
        if (cone < 0)
            blocks.of_row[part] = own < 0 ? -1 : blocks.of_column[own];
        if (own < 0)
            continue;
        Block *block = &blocks.at[blocks.of_column[own]];
        if (product >= 0)
            PUSH(block->products, product);
        else if (cone >= 0)
            PUSH(block->cones, cone);
        else
            PUSH(block->rows, part);
        FOR_EACH (column, columns)
            if (!model->columns.at[*column].follower)
                PUSH(block->linking, *column);
    }
    FOR_EACH (block, blocks) {
        sort_unique(&block->linking);
        FOR_EACH (column, block->linking)
            PUSH(blocks.linking, *column);
    }
    sort_unique(&blocks.linking);
    RELEASE(columns);
    return blocks;
}

void blocks_release(Blocks *blocks) {
    FOR_EACH (block, *blocks) {
        RELEASE(block->columns);
        RELEASE(block->rows);
        RELEASE(block->cones);
        RELEASE(block->products);
        RELEASE(block->linking);
    }
    RELEASE(*blocks);
    RELEASE(blocks->linking);
    release(blocks->of_column);
    release(blocks->of_row);
}
