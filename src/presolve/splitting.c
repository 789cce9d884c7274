#include "presolve/splitting.h"

#include "base/components.h"
#include "base/release_all.h"

typedef struct {
    const Model *model;
    Components components;
    int *component, *place; /* by column */
    int *row_place;
} Splitter;

/* Joins the columns, and empties the list. Returns one of them, or -1. */
static int join_all(int *parent, Ints *columns) {
    FOR_EACH (j, *columns)
        components_join(parent, columns->at[0], *j);
    int first = columns->count ? columns->at[0] : -1;
    columns->count = 0;
    return first;
}

/* Returns a column of each row, or -1. */
static int *join_columns(const Model *model, int *parent) {
    int *in_row = NEW(int, model->rows.count);
    Ints columns = {0};
    for (int i = 0; i < model->rows.count; i++) {
        expression_columns(&model->rows.at[i].body, &columns);
        if (model->rows.at[i].indicator >= 0)
            PUSH(columns, model->rows.at[i].indicator);
        in_row[i] = join_all(parent, &columns);
    }
    for (int j = 0; j < model->columns.count; j++) {
        int row = model->columns.at[j].price_of;
        if (row >= 0 && in_row[row] < 0)
            in_row[row] = j;
        if (row >= 0)
            components_join(parent, j, in_row[row]);
    }
    FOR_EACH (cone, model->cones)
        FOR_EACH (member, cone->members)
            components_join(parent, cone->members.at[0], *member);
    FOR_EACH (set, model->sets)
        FOR_EACH (member, set->members)
            components_join(parent, set->members.at->index, member->index);
    for (int level = 0; level < 2; level++)
        FOR_EACH (product, (level ? model->follower : model->leader).body.products)
            components_join(parent, product->first, product->second);
    expression_columns(&(Expression){.formula = model->leader.body.formula}, &columns);
    join_all(parent, &columns);
    RELEASE(columns);
    return in_row;
}

/* Fills `component`, and returns their number. */
static int number_components(Splitter *splitter, int *parent) {
    const Model *model = splitter->model;
    int *levels = NEW(int, model->columns.count), count = 0;
    for (int j = 0; j < model->columns.count; j++)
        levels[components_find(parent, j)] |= 1 << model->columns.at[j].follower;
    for (int j = 0; j < model->columns.count; j++) {
        int root = components_find(parent, j);
        splitter->component[j] = root < j ? splitter->component[root] : levels[j] == 3 ? count++ : 0;
    }
    release(levels);
    return count;
}

static Component *holder_of(const Splitter *splitter, int column) {
    return &splitter->components.at[column < 0 ? 0 : splitter->component[column]];
}

static Objective *objective_with(const Splitter *splitter, int column, bool follower) {
    Model *model = &holder_of(splitter, column)->model;
    return follower ? &model->follower : &model->leader;
}

static Expression renumbered(const Expression *whole, const int *place) {
    Expression body = expression_copy(whole);
    expression_renumber(&body, place);
    return body;
}

static void share_objective(const Splitter *splitter, bool follower) {
    const Objective *whole = follower ? &splitter->model->follower : &splitter->model->leader;
    const int *place = splitter->place;
    FOR_EACH (component, splitter->components)
        *(follower ? &component->model.follower : &component->model.leader) =
            (Objective){whole->sense, .shift = whole->shift};
    objective_with(splitter, -1, follower)->constant = whole->constant;
    FOR_EACH (term, whole->body.terms)
        terms_add(&objective_with(splitter, term->index, follower)->body.terms, place[term->index], term->value);
    FOR_EACH (product, whole->body.products)
        PUSH(objective_with(splitter, product->first, follower)->body.products,
             (Product){place[product->first], place[product->second], product->value});
    int column = -1;
    FOR_EACH (node, whole->body.formula)
        column = node->op == OP_COLUMN ? node->left : column;
    objective_with(splitter, column, follower)->body.formula =
        renumbered(&(Expression){.formula = whole->body.formula}, place).formula;
}

static void share_lines(const Splitter *splitter, const int *in_row) {
    const Model *model = splitter->model;
    for (int j = 0; j < model->columns.count; j++) {
        splitter->place[j] = holder_of(splitter, j)->columns.count;
        PUSH(holder_of(splitter, j)->columns, j);
    }
    for (int i = 0; i < model->rows.count; i++) {
        Component *holder = holder_of(splitter, in_row[i]);
        Row row = model->rows.at[i];
        row.body = renumbered(&row.body, splitter->place);
        row.indicator = row.indicator < 0 ? -1 : splitter->place[row.indicator];
        splitter->row_place[i] = holder->rows.count;
        PUSH(holder->rows, i);
        PUSH(holder->model.rows, row);
    }
    for (int j = 0; j < model->columns.count; j++) {
        Column column = model->columns.at[j];
        column.price_of = column.price_of < 0 ? -1 : splitter->row_place[column.price_of];
        PUSH(holder_of(splitter, j)->model.columns, column);
    }
}

static void share_cones_and_sets(const Splitter *splitter) {
    FOR_EACH (whole, splitter->model->cones) {
        Cone cone = {whole->name, whole->kind, .follower = whole->follower};
        FOR_EACH (member, whole->members)
            PUSH(cone.members, splitter->place[*member]);
        PUSH(holder_of(splitter, whole->members.count ? whole->members.at[0] : -1)->model.cones, cone);
    }
    FOR_EACH (whole, splitter->model->sets) {
        OrderedSet set = {whole->name, .order = whole->order};
        FOR_EACH (member, whole->members)
            terms_add(&set.members, splitter->place[member->index], member->value);
        PUSH(holder_of(splitter, whole->members.count ? whole->members.at->index : -1)->model.sets, set);
    }
}

Components split_model(const Model *model) {
    int *parent = components_create(model->columns.count), *in_row = join_columns(model, parent);
    Splitter splitter = {model, .component = NEW(int, model->columns.count), .place = NEW(int, model->columns.count),
                         .row_place = NEW(int, model->rows.count)};
    int count = number_components(&splitter, parent);
    if (count > 1) {
        splitter.components = (Components){NEW(Component, count), count, count};
        share_lines(&splitter, in_row);
        share_cones_and_sets(&splitter);
        share_objective(&splitter, false);
        share_objective(&splitter, true);
    }
    RELEASE_ALL(parent, in_row, splitter.component, splitter.place, splitter.row_place);
    return splitter.components;
}
