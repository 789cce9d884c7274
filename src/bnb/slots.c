/* Which rows and cuts are in the main LP, and saving and restoring its basis whatever they are by then. */
#include "bnb/search.h"

enum { CUT_PATIENCE = 6 };

void slots_set_sides(Search *search, int number) {
    const Slot *slot = &search->main.slots.at[number];
    Interval sides = slot->cut ? (Interval){slot->cut->lower, slot->cut->upper} : hard_bounds(search, ~slot->row);
    double margin = slot->faint ? 1e-9 * (1 + fabs(slot->offset)) : 0;
    lp_set_bounds(search->main.lp, ~number, sides.lower - slot->offset - margin, sides.upper - slot->offset + margin);
}

void slot_place_terms(Search *search, Slot *slot, const Terms *terms) {
    slot->offset = part_terms(search, MAIN_PART, terms);
    slot->faint = (slot->cut || search->mpec->rows.at[slot->row].local) && terms_largest(&search->placed) < 1e-7;
}

static int add_slot(Search *search, Slot slot, const Terms *terms) {
    slot_place_terms(search, &slot, terms);
    PUSH(search->main.slots, slot);
    int number = lp_add_row(search->main.lp, &search->placed, -INFINITY, INFINITY);
    slots_set_sides(search, number);
    return number;
}

void slots_add_row(Search *search, int row) {
    search->main.slot_of[row] = add_slot(search, (Slot){.row = row}, row_terms(search, row));
}

void slots_add_cut(Search *search, Cut *cut) {
    cut->worker[search->worker].slot =
        add_slot(search, (Slot){.row = -1, .cut = HOLD(cut), .trial = search->trials.count}, &cut->terms);
    if (cut->global)
        pool_add(search, cut);
}

static void drop_slots(Search *search, Ints *rising) {
    Relaxation *main = &search->main;
    lp_delete_rows(main->lp, rising);
    int dropped = 0;
    for (int k = 0; k < main->slots.count; k++) {
        Slot slot = main->slots.at[k];
        bool goes = dropped < rising->count && rising->at[dropped] == k;
        *(slot.cut ? &slot.cut->worker[search->worker].slot : &main->slot_of[slot.row]) = goes ? -1 : k - dropped;
        if (goes) {
            dropped++;
            cut_drop(slot.cut);
        } else {
            main->slots.at[k - dropped] = slot;
        }
    }
    main->slots.count -= dropped;
    RELEASE(*rising);
}

void slots_age(Search *search) {
    Relaxation *main = &search->main;
    for (int k = 0; k < main->slots.count; k++)
        main->slots.at[k].idle = lp_position(main->lp, ~k) == LP_BASIC ? main->slots.at[k].idle + 1 : 0;
}

static bool is_idle(const Search *search, const Slot *slot) {
    if (slot->cut)
        return slot->idle >= CUT_PATIENCE;
    return search->context->options.lazy_rows && slot->idle >= search->main.patience[slot->row];
}

void slots_drop_idle(Search *search) {
    Relaxation *main = &search->main;
    int idle = 0;
    FOR_EACH (slot, main->slots)
        idle += is_idle(search, slot);
    if (idle * 8 <= main->slots.count) /* too few to be worth a new factorisation */
        return;
    Ints going = {0};
    for (int k = 0; k < main->slots.count; k++)
        if (is_idle(search, &main->slots.at[k]) && lp_position(main->lp, ~k) == LP_BASIC)
            PUSH(going, k);
    drop_slots(search, &going);
}

static bool binds_in(const Basis *basis, const Cut *cut) {
    FOR_EACH (binding, basis->cuts)
        if (binding->cut == cut)
            return true;
    return false;
}

void slots_drop_local_cuts(Search *search, int from_trial, const Basis *kept) {
    Ints going = {0};
    for (int k = 0; k < search->main.slots.count; k++) {
        const Slot *slot = &search->main.slots.at[k];
        if (slot->cut && !slot->cut->global && slot->trial >= from_trial && !(kept && binds_in(kept, slot->cut)))
            PUSH(going, k);
    }
    if (going.count)
        drop_slots(search, &going);
}

static LpPosition stored_position(const Basis *basis, int k) {
    return (LpPosition)(basis->positions[k / 4] >> (2 * (k % 4)) & 3);
}

static void store_position(Basis *basis, int k, LpPosition position) {
    basis->positions[k / 4] |= (unsigned char)(position << (2 * (k % 4)));
}

Basis *slots_save_basis(Search *search) {
    Relaxation *main = &search->main;
    if (main->basis)
        return HOLD(main->basis);
    const Part *part = &search->layout->parts.at[MAIN_PART];
    Basis *basis = main->basis = basis_create(part->columns.count + part->rows.count);
    main->basis_loaded = true;
    for (int k = 0; k < part->columns.count; k++)
        store_position(basis, k, lp_position(main->lp, k));
    for (int k = 0; k < main->slots.count; k++) {
        const Slot *slot = &main->slots.at[k];
        LpPosition position = lp_position(main->lp, ~k);
        if (!slot->cut)
            store_position(basis, part->columns.count + search->layout->place[~slot->row], position);
        else if (position != LP_BASIC)
            PUSH(basis->cuts, (struct BindingCut){HOLD(slot->cut), position});
    }
    return HOLD(basis);
}

void slots_choose_basis(Search *search, Basis *basis) {
    Relaxation *main = &search->main;
    basis_drop(main->basis);
    main->basis = basis;
    main->basis_loaded = main->solution_live = false;
}

static void set_positions(Search *search, const Basis *basis) {
    Relaxation *main = &search->main;
    const Part *part = &search->layout->parts.at[MAIN_PART];
    for (int k = 0; k < part->columns.count; k++)
        lp_set_position(main->lp, k, stored_position(basis, k));
    for (int k = 0; k < part->rows.count; k++) {
        int row = part->rows.at[k];
        LpPosition position = stored_position(basis, part->columns.count + k);
        if (main->slot_of[row] < 0 && position != LP_BASIC)
            slots_add_row(search, row);
        if (main->slot_of[row] >= 0)
            lp_set_position(main->lp, ~main->slot_of[row], position);
    }
    for (int k = 0; k < main->slots.count; k++)
        if (main->slots.at[k].cut)
            lp_set_position(main->lp, ~k, LP_BASIC);
    FOR_EACH (binding, basis->cuts) {
        const int *slot = &binding->cut->worker[search->worker].slot;
        if (*slot < 0) {
            slots_add_cut(search, binding->cut);
            main->slots.at[*slot].trial = 0;
        }
        lp_set_position(main->lp, ~*slot, binding->position);
    }
}

void slots_load_basis(Search *search) {
    Relaxation *main = &search->main;
    if (main->basis && !main->basis_loaded)
        set_positions(search, main->basis);
    basis_drop(main->basis);
    main->basis = NULL;
    if (!search->trials.count)
        slots_drop_idle(search);
}
