/* The reverse of frontier_write.c. It trusts nothing that it reads. */
#include "bnb/frontier/frontier.h"

#include <string.h>

typedef struct {
    ByteReader in;
    Frontier frontier;
    int workers;
    Cuts cuts;
    ARRAY(Basis *) bases;
    Nodes ancestors;
} Reader;

static int take_index(Reader *reader, int least, int count) { return (int)take_whole(&reader->in, least, count - 1L); }

static Literal take_literal(Reader *reader) {
    Literal literal = {.variable = take_index(reader, -reader->frontier.shape.rows, reader->frontier.shape.columns)};
    literal.at_most = take_index(reader, 0, 2);
    literal.value = take_real(&reader->in);
    return literal;
}

static void read_cut(Reader *reader) {
    Terms terms = {0};
    for (int left = take_count(&reader->in); left > 0; left--) {
        int column = take_index(reader, 0, reader->frontier.shape.columns);
        terms_add(&terms, column, take_finite(&reader->in));
    }
    double lower = take_real(&reader->in), upper = take_real(&reader->in);
    PUSH(reader->cuts, cut_create(&terms, lower, upper, take_index(reader, 0, 2), reader->workers));
    RELEASE(terms);
}

static Cut *take_cut(Reader *reader) {
    Cut *cut = reader->cuts.at[take_index(reader, 0, reader->cuts.count)];
    return HOLD(cut);
}

static void read_basis(Reader *reader) {
    size_t size = (size_t)reader->frontier.shape.basis_size / 4 + 1;
    const unsigned char *positions = take_raw(&reader->in, size);
    Basis *basis = basis_create(reader->frontier.shape.basis_size);
    memcpy(basis->positions, positions, size);
    for (int left = take_count(&reader->in); left > 0; left--) {
        Cut *cut = take_cut(reader);
        PUSH(basis->cuts, (struct BindingCut){cut, (LpPosition)take_index(reader, 0, LP_AT_UPPER + 1)});
    }
    PUSH(reader->bases, basis);
}

/* Only the first node of all has no parent. */
static Node *take_place(Reader *reader) {
    bool first = !reader->ancestors.count && !reader->frontier.open.count;
    int parent = take_index(reader, first ? -1 : 0, reader->ancestors.count);
    Node *node = node_create(parent < 0 ? NULL : reader->ancestors.at[parent]);
    node->number = -1;
    if (node->parent)
        node->decision = take_literal(reader);
    for (int left = take_count(&reader->in); left > 0; left--)
        PUSH(node->deductions, take_literal(reader));
    int assumptions = take_index(reader, ~node->deductions.count, node->deductions.count + 1);
    node->assumptions = assumptions < 0 ? ~assumptions : assumptions;
    for (int left = assumptions < 0 ? take_count(&reader->in) : 0; left > 0; left--)
        PUSH(node->rows, take_cut(reader));
    return node;
}

static void read_open(Reader *reader) {
    Node *node = take_place(reader);
    int basis = take_index(reader, -1, reader->bases.count);
    node->basis = basis < 0 ? NULL : HOLD(reader->bases.at[basis]);
    node->bound = take_real(&reader->in);
    node->estimate = take_real(&reader->in);
    node->hint = take_real(&reader->in);
    node->pseudocost = take_index(reader, -1, reader->frontier.shape.pseudocosts);
    if (node->pseudocost >= 0) {
        node->child = take_index(reader, 0, 2);
        node->distance = take_finite(&reader->in);
        node->parent_value = take_finite(&reader->in);
    }
    PUSH(reader->frontier.open, node);
}

static void read_head(Reader *reader) {
    Frontier *frontier = &reader->frontier;
    Shape *shape = &frontier->shape;
    ByteReader *in = &reader->in;
    shape->fingerprint = take_word(in);
    shape->rows = take_index(reader, 0, INT_MAX);
    shape->columns = take_index(reader, 0, INT_MAX);
    shape->pseudocosts = take_count(in);
    shape->basis_size = take_index(reader, 0, INT_MAX);
    frontier->nodes = take_whole(in, 0, LONG_MAX / 4);
    frontier->nodes_at_credit = take_whole(in, 0, LONG_MAX / 4);
    double *reals[] = {&frontier->gap,          &frontier->ceiling,          &frontier->known_bound,
                       &frontier->closed_bound, &frontier->unresolved_bound, &frontier->work,
                       &frontier->root_value};
    for (size_t k = 0; k < sizeof reals / sizeof *reals; k++)
        *reals[k] = take_real(in);
    take_require(in, frontier->work >= 0 && isfinite(frontier->work), "its work is out of range");
    for (int left = take_count(in); left > 0; left--) {
        Literal at = take_literal(reader);
        PUSH(frontier->root_costs, (ReducedCost){at, take_real(in)});
    }
    frontier->history = NEW(History, shape->pseudocosts);
    for (int k = 0; k < shape->pseudocosts; k++)
        for (int child = 0; child < 2; child++) {
            frontier->history[k].count[child] = (int)take_whole(in, 0, MOST_OBSERVATIONS);
            frontier->history[k].sum[child] = frontier->history[k].count[child] ? take_finite(in) : 0;
        }
}

static void read_note(Reader *reader) {
    double *note = &reader->frontier.notes[take_index(reader, 0, NOTE_COUNT)];
    *note = take_real(&reader->in);
    take_require(&reader->in, *note >= 0 && *note <= LARGEST_NOTE, "a note is out of range");
}

static bool read_record(Reader *reader) {
    int kind = take_index(reader, 0, RECORD_NOTE + 1);
    if (kind == RECORD_CUT)
        read_cut(reader);
    else if (kind == RECORD_POOLED)
        PUSH(reader->frontier.pool, take_cut(reader));
    else if (kind == RECORD_BASIS)
        read_basis(reader);
    else if (kind == RECORD_ANCESTOR)
        PUSH(reader->ancestors, take_place(reader));
    else if (kind == RECORD_OPEN)
        read_open(reader);
    else if (kind == RECORD_NOTE)
        read_note(reader);
    return kind != RECORD_END;
}

Frontier frontier_read(const Bytes *bytes, const char *name, int workers) {
    Reader reader = {byte_reader(bytes->at, (size_t)bytes->count, name), .workers = workers};
    read_head(&reader);
    while (read_record(&reader))
        continue;
    take_require(&reader.in, reader.in.at == reader.in.end, "something follows its nodes");
    FOR_EACH (node, reader.ancestors)
        node_drop(*node);
    FOR_EACH (basis, reader.bases)
        basis_drop(*basis);
    FOR_EACH (cut, reader.cuts)
        cut_drop(*cut);
    RELEASE_ALL((void *)reader.ancestors.at, (void *)reader.bases.at, (void *)reader.cuts.at);
    return reader.frontier;
}

void frontier_release(Frontier *frontier) {
    FOR_EACH (node, frontier->open)
        node_drop(*node);
    FOR_EACH (cut, frontier->pool)
        cut_drop(*cut);
    RELEASE_ALL((void *)frontier->open.at, (void *)frontier->pool.at, frontier->root_costs.at, frontier->history);
    *frontier = (Frontier){0};
}
