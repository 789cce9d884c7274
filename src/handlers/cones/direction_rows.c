/* The local rows that tie both cones of a pair to their direction u, over the node's box. Their error is of second
 * order in the box, where that of s'z <= 0 alone would leave the follower's answer off by a root. */
#include "handlers/cones/lifted.h"

enum { CORNERS = 4 };
static const double SMALLEST_COEFFICIENT = 1e-9, LEAST_MARGIN = 1e-7;

typedef struct {
    const LiftedPair *pair;
    const LiftedCone *cone;
    Search *search;
    Terms *terms;
    double sign;   /* sign * tail = head * u */
    double margin; /* around the box of u */
    int row;
} Writer;

static int row_count(const LiftedPair *pair) { return 2 * (CORNERS * pair->cone[PRIMAL]->tail.count + 1); }

void reserve_direction_rows(Mpec *mpec, LiftedPair *pair) {
    pair->first_row = mpec->rows.count;
    for (int k = 0; k < row_count(pair); k++)
        mpec_add_local_row(mpec);
}

/* Without terms the row is free. */
static void write_row(Writer *writer, double lower) {
    terms_merge(writer->terms);
    search_write_row(writer->search, writer->row++, writer->terms, writer->terms->count ? lower : -INFINITY, INFINITY);
    writer->terms->count = 0;
}

/* A bound of u as a coefficient: moved outwards by the margin, and away from tiny values. */
static double edge_of_box(const Writer *writer, int i, double outward) {
    const double *bounds = outward > 0 ? search_upper(writer->search) : search_lower(writer->search);
    double reach = outward * bounds[writer->pair->direction + i] + writer->margin;
    if (fabs(reach) < SMALLEST_COEFFICIENT)
        reach = reach > 0 ? SMALLEST_COEFFICIENT : 0;
    return outward * reach;
}

/* McCormick's inequality: (head - a) (u_i - b) has a known sign at the corner (a, b). */
static void write_corner(Writer *writer, int i, bool upper_head, double outward) {
    int head = writer->cone->head;
    double a = (upper_head ? search_upper : search_lower)(writer->search)[head], b = edge_of_box(writer, i, outward);
    double sign = upper_head ? outward : -outward;
    if (upper_head && a > LARGEST_HEAD) {
        write_row(writer, 0);
        return;
    }
    if (upper_head)
        a = larger(a, 1e-6);
    else
        a = a < 1e-6 ? 0 : smaller(a, LARGEST_HEAD);
    terms_add(writer->terms, writer->cone->tail.at[i], sign * writer->sign);
    terms_add(writer->terms, head, -sign * b);
    terms_add(writer->terms, writer->pair->direction + i, -sign * a);
    write_row(writer, -sign * a * b);
}

/* On the boundary 1 = |u|^2, which is at most the sum of the secants of the squares; times the head. */
static void write_secant(Writer *writer, bool on_boundary) {
    double level = 1;
    for (int i = 0; on_boundary && i < writer->cone->tail.count; i++) {
        double lower = edge_of_box(writer, i, -1), upper = edge_of_box(writer, i, 1);
        if (fabs(lower + upper) < SMALLEST_COEFFICIENT) {
            upper = larger(upper, -lower);
            lower = -upper;
        }
        level += lower * upper;
        terms_add(writer->terms, writer->cone->tail.at[i], writer->sign * (lower + upper));
    }
    if (on_boundary)
        terms_add(writer->terms, writer->cone->head,
                  fabs(level) < SMALLEST_COEFFICIENT ? SMALLEST_COEFFICIENT : -level);
    write_row(writer, 0);
}

/* Every positive margin is valid, since multipliers exist for every opening. It follows the box down. */
static double direction_margin(const LiftedPair *pair, const Search *search) {
    double widest = 0;
    for (int j = pair->direction; j < pair->direction + pair->cone[PRIMAL]->tail.count; j++)
        widest = larger(widest, search_upper(search)[j] - search_lower(search)[j]);
    return larger(LEAST_MARGIN, smaller(DIRECTION_MARGIN, widest));
}

void write_direction_rows(const LiftedPair *pair, Search *search, Terms *terms) {
    const double *upper = search_upper(search);
    Writer writer = {.pair = pair, .search = search, .terms = terms, .row = pair->first_row};
    terms->count = 0;
    if (search_lower(search)[pair->engaged] <= 0 || upper[pair->cone[PRIMAL]->head] <= 0 ||
        upper[pair->cone[DUAL]->head] <= 0) {
        for (int k = row_count(pair); k > 0; k--)
            write_row(&writer, 0);
        return;
    }
    for (int side = PRIMAL; side <= DUAL; side++) {
        writer.cone = pair->cone[side];
        writer.sign = side == PRIMAL ? 1 : -1;
        writer.margin = needs_opening(writer.cone, search) ? direction_margin(pair, search) : 0;
        for (int i = 0; i < writer.cone->tail.count; i++)
            for (int corner = 0; corner < CORNERS; corner++)
                write_corner(&writer, i, corner & 2, corner & 1 ? 1 : -1);
        write_secant(&writer, search_lower(search)[pair->on_boundary[side]] > 0);
    }
}
