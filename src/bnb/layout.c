#include "bnb/layout.h"

#include "base/components.h"

/* Below this size, an LP call costs more than its pivots, so small components share a satellite. */
enum { SATELLITE_ROWS = 24 };

static void index_rows_and_pairs(Layout *layout) {
    const Mpec *mpec = layout->mpec;
    for (int i = 0; i < mpec->rows.count; i++)
        FOR_EACH (term, mpec->rows.at[i].body.terms)
            terms_add(&layout->rows_of[term->index], i, term->value);
    for (int p = 0; p < mpec->pairs.count; p++) {
        const Literal *side = mpec->pairs.at[p].side;
        PUSH(layout->pairs_of[side[0].variable], p);
        if (side[1].variable != side[0].variable)
            PUSH(layout->pairs_of[side[1].variable], p);
    }
}

/* The literal asks for the variable's own bound, so its excess is linear and never negative. */
static bool asks_for_bound(const Mpec *mpec, Literal literal) {
    Interval bounds = mpec_bounds(mpec, literal.variable);
    return literal.at_most ? bounds.lower >= literal.value : bounds.upper <= literal.value;
}

/* By variable: its component, counted from 0. */
static int *find_components(const Mpec *mpec) {
    int rows = mpec->rows.count, count = rows + mpec->columns.count;
    int *parent = components_create(count);
    for (int i = 0; i < rows; i++)
        FOR_EACH (term, mpec->rows.at[i].body.terms)
            components_join(parent, rows + ~i, rows + term->index);
    int *component = BY_VARIABLE(int, mpec);
    for (int k = 0; k < count; k++)
        component[k - rows] = components_find(parent, k);
    release(parent);
    return component;
}

static bool *find_main_components(const Layout *layout, const int *component) {
    const Mpec *mpec = layout->mpec;
    bool *main = NEW(bool, mpec->rows.count + mpec->columns.count);
    FOR_EACH (term, mpec->objective.terms)
        main[component[term->index]] = true;
    for (int j = 0; j < mpec->columns.count; j++)
        main[component[j]] |= layout->listed[j] || mpec->columns.at[j].integer;
    for (int i = 0; i < mpec->rows.count; i++)
        main[component[~i]] |= mpec->rows.at[i].local;
    FOR_EACH (pair, mpec->pairs) {
        main[component[pair->side[SLACK_SIDE].variable]] = true;
        if (!asks_for_bound(mpec, pair->side[MULTIPLIER_SIDE]))
            main[component[pair->side[MULTIPLIER_SIDE].variable]] = true;
    }
    return main;
}

static bool is_constant(const Layout *layout, int variable, const double *costs) {
    if (variable < 0)
        return !layout->mpec->rows.at[~variable].local && !layout->mpec->rows.at[~variable].body.terms.count;
    const MpecColumn *column = &layout->mpec->columns.at[variable];
    return column->lower == column->upper && !layout->rows_of[variable].count && !layout->listed[variable] &&
           costs[variable] == 0;
}

static void assign_parts(Layout *layout) {
    const Mpec *mpec = layout->mpec;
    int rows = mpec->rows.count, count = rows + mpec->columns.count;
    int *component = find_components(mpec), *size = NEW(int, count), *part = NEW(int, count);
    bool *main = find_main_components(layout, component);
    double *costs = terms_dense(&mpec->objective.terms, mpec->columns.count);
    for (int i = 0; i < rows; i++)
        size[component[~i]]++;

    PUSH(layout->parts, (Part){0});
    int filled = SATELLITE_ROWS;
    for (int k = 0; k < count; k++) {
        int variable = k < rows ? ~k : k - rows, own = component[variable];
        layout->part_of[variable] = NO_PART;
        if (is_constant(layout, variable, costs))
            continue;
        if (!main[own] && !part[own]) {
            if (filled + size[own] >= SATELLITE_ROWS) {
                PUSH(layout->parts, (Part){0});
                filled = 0;
            }
            filled += size[own];
            part[own] = layout->parts.count - 1;
        }
        Ints *members = variable < 0 ? &layout->parts.at[part[own]].rows : &layout->parts.at[part[own]].columns;
        layout->part_of[variable] = part[own];
        layout->place[variable] = members->count;
        PUSH(*members, variable < 0 ? ~variable : variable);
    }
    RELEASE_BY_VARIABLE(component, mpec);
    release(size);
    release(part);
    release(main);
    release(costs);
}

Layout layout_create(const Mpec *mpec, const Plugins *plugins) {
    Layout layout = {.mpec = mpec,
                     .rows_of = NEW(Terms, mpec->columns.count),
                     .pairs_of = BY_VARIABLE(Ints, mpec), .units = NEW(Term, mpec->columns.count),
                     .part_of = BY_VARIABLE(int, mpec),
                     .place = BY_VARIABLE(int, mpec),
                     .listed = NEW(bool, mpec->columns.count)};
    FOR_EACH (plugin, *plugins)
        FOR_EACH (column, plugin->columns)
            layout.listed[*column] = true;
    for (int j = 0; j < mpec->columns.count; j++)
 layout.units[j] = (Term){j, 1};
    index_rows_and_pairs(&layout);
    assign_parts(&layout);
    for (int p = 0; p < mpec->pairs.count; p++) {
        int part = layout.part_of[mpec->pairs.at[p].side[MULTIPLIER_SIDE].variable];
        if (part > MAIN_PART)
            PUSH(layout.parts.at[part].pairs, p);
    }
    for (int j = 0; j < mpec->columns.count; j++)
        if (mpec->columns.at[j].integer)
            PUSH(layout.integers, j);
    return layout;
}

double objective_step(const Mpec *mpec) {
    double step = 0;
    FOR_EACH (term, mpec->objective.terms) {
        if (!mpec->columns.at[term->index].integer || term->value != floor(term->value))
            return 0;
        step = common_divisor(step, term->value);
    }
    return step;
}
