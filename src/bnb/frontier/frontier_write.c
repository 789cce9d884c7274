/* A head, then records. A record refers to earlier ones by their number among those of their kind. */
#include "bnb/frontier/frontier.h"

#include "model/fingerprint.h"
#include <string.h>

enum { BYTES_WITH_BASES = 1 << 30 }; /* past these, the room is kept for the nodes themselves */

typedef struct {
    uint64_t key; /* 0 in an empty slot */
    int number, start;
} Slot;

typedef struct {
    Slot *slots;
    size_t size, used;
} Index;

typedef struct {
    const Frontier *frontier;
    Bytes bytes;
    Index by_address, by_content;
    int counts[RECORD_OPEN];
    ARRAY(const Node *) chain;
} Writer;

static Slot *slot_of(const Index *index, uint64_t key) {
    size_t at = (size_t)(key * 0x9e3779b97f4a7c15U >> 32) & (index->size - 1);
    while (index->slots[at].key && index->slots[at].key != key)
        at = (at + 1) & (index->size - 1);
    return &index->slots[at];
}

static void index_add(Index *index, Slot slot) {
    if (2 * ++index->used > index->size) {
        Index larger = {NEW(Slot, 2 * index->size), 2 * index->size, index->used};
        for (size_t k = 0; k < index->size; k++)
            if (index->slots[k].key)
                *slot_of(&larger, index->slots[k].key) = index->slots[k];
        release(index->slots);
        *index = larger;
    }
    *slot_of(index, slot.key) = slot;
}

/* -1 if it is not written yet. */
static int number_of(const Writer *writer, const void *object) {
    const Slot *slot = slot_of(&writer->by_address, (uintptr_t)object);
    return slot->key ? slot->number : -1;
}

static int begin_record(Writer *writer, int kind) {
    int start = writer->bytes.count;
    put_whole(&writer->bytes, kind);
    return start;
}

/* Takes the record back if an equal one is there. Returns the object's number. */
static int end_record(Writer *writer, int kind, int start, const void *object) {
    const unsigned char *all = writer->bytes.at;
    size_t size = (size_t)(writer->bytes.count - start);
    uint64_t hash = hash_of(all + start, size) | 1;
    Slot earlier = *slot_of(&writer->by_content, hash);
    bool repeated = earlier.key && !memcmp(all + earlier.start, all + start, size);
    int number = repeated ? earlier.number : writer->counts[kind]++;
    if (repeated)
        writer->bytes.count = start;
    else
        index_add(&writer->by_content, (Slot){hash, number, start});
    index_add(&writer->by_address, (Slot){(uintptr_t)object, number, start});
    return number;
}

static int write_cut(Writer *writer, const Cut *cut) {
    if (number_of(writer, cut) >= 0)
        return number_of(writer, cut);
    int start = begin_record(writer, RECORD_CUT);
    put_terms(&writer->bytes, &cut->terms);
    put_real(&writer->bytes, cut->lower);
    put_real(&writer->bytes, cut->upper);
    put_whole(&writer->bytes, cut->global);
    return end_record(writer, RECORD_CUT, start, cut);
}

static int write_basis(Writer *writer, const Basis *basis) {
    if (!basis || writer->bytes.count > BYTES_WITH_BASES)
        return -1;
    if (number_of(writer, basis) >= 0)
        return number_of(writer, basis);
    FOR_EACH (binding, basis->cuts)
        write_cut(writer, binding->cut);
    int start = begin_record(writer, RECORD_BASIS);
    put_raw(&writer->bytes, basis->positions, (size_t)writer->frontier->shape.basis_size / 4 + 1);
    put_whole(&writer->bytes, basis->cuts.count);
    FOR_EACH (binding, basis->cuts) {
        put_whole(&writer->bytes, number_of(writer, binding->cut));
        put_whole(&writer->bytes, binding->position);
    }
    return end_record(writer, RECORD_BASIS, start, basis);
}

static void write_rows(Writer *writer, const Node *node) {
    FOR_EACH (row, node->rows)
        write_cut(writer, *row);
}

/* The node's rows must have been written. If it has any, its count of assumptions is complemented to announce them. */
static void put_place(Writer *writer, const Node *node, int parent) {
    Bytes *bytes = &writer->bytes;
    put_whole(bytes, parent);
    if (parent >= 0)
        put_literal(bytes, node->decision);
    put_whole(bytes, node->deductions.count);
    FOR_EACH (literal, node->deductions)
        put_literal(bytes, *literal);
    put_whole(bytes, node->rows.count ? ~node->assumptions : node->assumptions);
    if (node->rows.count)
        put_whole(bytes, node->rows.count);
    FOR_EACH (row, node->rows)
        put_whole(bytes, number_of(writer, *row));
}

/* Returns the parent's number. What any copy of the root deduced holds everywhere, so the first stands for all. */
static int write_ancestors(Writer *writer, const Node *node) {
    int number = -1;
    for (node = node->parent; node && number < 0; node = node->parent) {
        number = !node->parent && writer->counts[RECORD_ANCESTOR] ? 0 : number_of(writer, node);
        if (number < 0)
            PUSH(writer->chain, node);
    }
    while (writer->chain.count) {
        node = writer->chain.at[--writer->chain.count];
        write_rows(writer, node);
        int start = begin_record(writer, RECORD_ANCESTOR);
        put_place(writer, node, number);
        number = end_record(writer, RECORD_ANCESTOR, start, node);
    }
    return number;
}

static void write_open(Writer *writer, const Node *node) {
    Bytes *bytes = &writer->bytes;
    int parent = write_ancestors(writer, node), basis = write_basis(writer, node->basis);
    write_rows(writer, node);
    begin_record(writer, RECORD_OPEN);
    put_place(writer, node, parent);
    put_whole(bytes, basis);
    put_real(bytes, node->bound);
    put_real(bytes, isnan(node->estimate) ? node->bound : node->estimate);
    put_real(bytes, isnan(node->hint) ? 0 : node->hint);
    bool teaches = node->pseudocost >= 0 && isfinite(node->distance) && isfinite(node->parent_value);
    put_whole(bytes, teaches ? node->pseudocost : -1);
    if (teaches) {
        put_whole(bytes, node->child);
        put_real(bytes, node->distance);
        put_real(bytes, node->parent_value);
    }
}

static void write_head(Bytes *bytes, const Frontier *frontier) {
    const Shape *shape = &frontier->shape;
    put_word(bytes, shape->fingerprint);
    const long wholes[] = {shape->rows,       shape->columns,  shape->pseudocosts,
                           shape->basis_size, frontier->nodes, frontier->nodes_at_credit};
    for (size_t k = 0; k < sizeof wholes / sizeof *wholes; k++)
        put_whole(bytes, wholes[k]);
    const double reals[] = {frontier->gap,          frontier->ceiling,          frontier->known_bound,
                            frontier->closed_bound, frontier->unresolved_bound, frontier->work,
                            frontier->root_value};
    for (size_t k = 0; k < sizeof reals / sizeof *reals; k++)
        put_real(bytes, reals[k]);
    put_whole(bytes, frontier->root_costs.count);
    FOR_EACH (cost, frontier->root_costs) {
        put_literal(bytes, cost->at);
        put_real(bytes, cost->rate);
    }
    for (int k = 0; k < 2 * shape->pseudocosts; k++) {
        const History *history = &frontier->history[k / 2];
        int count = history->sum[k % 2] < INFINITY && history->count[k % 2] > 0 ? history->count[k % 2] : 0;
        double share = count > MOST_OBSERVATIONS ? (double)MOST_OBSERVATIONS / count : 1;
        put_whole(bytes, share < 1 ? MOST_OBSERVATIONS : count);
        if (count)
            put_real(bytes, share * history->sum[k % 2]);
    }
}

Bytes frontier_write(const Frontier *frontier) {
    Writer writer = {frontier, .by_address = {NEW(Slot, 64), 64, 0}, .by_content = {NEW(Slot, 64), 64, 0}};
    write_head(&writer.bytes, frontier);
    for (int note = 0; note < NOTE_COUNT; note++) {
        begin_record(&writer, RECORD_NOTE);
        put_whole(&writer.bytes, note);
        put_real(&writer.bytes, frontier->notes[note]);
    }
    FOR_EACH (cut, frontier->pool) {
        int number = write_cut(&writer, *cut);
        begin_record(&writer, RECORD_POOLED);
        put_whole(&writer.bytes, number);
    }
    FOR_EACH (node, frontier->open)
        write_open(&writer, *node);
    begin_record(&writer, RECORD_END);
    RELEASE_ALL(writer.by_address.slots, writer.by_content.slots, (void *)writer.chain.at);
    return writer.bytes;
}
