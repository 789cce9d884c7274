/* Finding the constants and aliases that the LPs can do without. Integer columns stay as they are unless fixed, so
 * that a cut may count on their distance from a bound being whole. */
#include "bnb/layout.h"

enum { PASSES = 3 };
static const double WIDEST_RATIO = 100;

/* Follows a chain of aliases to its end, and shortens it. */
static Image resolve(Image *images, int column) {
    Image image = images[column];
    while (image.factor != 0 && (images[image.base].base != image.base || images[image.base].factor == 0)) {
        Image next = images[image.base];
        image = (Image){next.base, image.factor * next.factor, image.offset + image.factor * next.offset};
    }
    return images[column] = image;
}

double layout_reduce(const Layout *layout, const Terms *terms, Terms *reduced) {
    double constant = 0, largest = 0;
    reduced->count = 0;
    RESERVE(*reduced, terms->count);
    FOR_EACH (term, *terms) {
        Image image = layout->image[term->index];
        constant += term->value * image.offset;
        if (image.factor != 0)
            reduced->at[reduced->count++] = (Term){image.base, term->value * image.factor};
        if (image.base != term->index)
            largest = fmax(largest, fabs(term->value * image.factor));
    }
    if (largest == 0)
        return constant;
    terms_merge(reduced);
    int kept = 0;
    FOR_EACH (term, *reduced)
        if (fabs(term->value) > 1e-14 * largest) /* else it is the rounding of terms that cancel */
            reduced->at[kept++] = *term;
    reduced->count = kept;
    return constant;
}

static bool is_continuous(const Layout *layout, Term term) { return !layout->mpec->columns.at[term.index].integer; }

static bool eliminate_by(Layout *layout, int row, Terms *reduced, int *members) {
    const Terms *terms = &layout->mpec->rows.at[row].body.terms;
    FOR_EACH (term, *terms)
        resolve(layout->image, term->index);
    double side = layout->bounds[~row].lower - layout_reduce(layout, terms, reduced);
    if (reduced->count != 2 || !is_continuous(layout, reduced->at[0]) || !is_continuous(layout, reduced->at[1]))
        return false;
    /* The smaller family joins the larger, which keeps the chains short. */
    int going = members[reduced->at[1].index] <= members[reduced->at[0].index];
    Term gone = reduced->at[going], kept = reduced->at[!going];
    double factor = -kept.value / gone.value;
    if (fabs(factor) > WIDEST_RATIO || fabs(factor) < 1 / WIDEST_RATIO)
        return false;
    layout->image[gone.index] = (Image){kept.index, factor, side / gone.value};
    members[kept.index] += members[gone.index] + 1;
    return true;
}

static void eliminate_columns(Layout *layout, Terms *reduced) {
    const Mpec *mpec = layout->mpec;
    int *members = NEW(int, mpec->columns.count);
    for (int pass = 0, found = 1; pass < PASSES && found; pass++) {
        found = 0;
        for (int i = 0; i < mpec->rows.count; i++)
            if (layout->bounds[~i].lower == layout->bounds[~i].upper)
                found += eliminate_by(layout, i, reduced, members);
    }
    for (int j = 0; j < mpec->columns.count; j++)
        resolve(layout->image, j);
    release(members);
}

/* Bounds that miss the value by more than rounding are made to cross. */
static void make_constant(Layout *layout, int variable, double value) {
    Interval *bounds = &layout->bounds[variable];
    double nearest = fmax(bounds->lower, fmin(bounds->upper, value));
    bool fits = bounds->lower <= bounds->upper && fabs(nearest - value) <= 1e-7 * fmax(1, fabs(value));
    *bounds = fits ? (Interval){nearest, nearest} : (Interval){1, 0};
    layout->image[variable] = (Image){variable, 0, nearest};
}

static void find_row_image(Layout *layout, int row, Terms *reduced, bool reduce) {
    double constant = layout_reduce(layout, &layout->mpec->rows.at[row].body.terms, reduced);
    if (!reduced->count)
        make_constant(layout, ~row, constant);
    else if (reduce && reduced->count == 1 && is_continuous(layout, reduced->at[0]) &&
             fabs(log(fabs(reduced->at[0].value))) <= log(WIDEST_RATIO))
        layout->image[~row] = (Image){reduced->at[0].index, reduced->at[0].value, constant};
}

void layout_find_images(Layout *layout, bool reduce) {
    const Mpec *mpec = layout->mpec;
    layout->image = BY_VARIABLE(Image, mpec);
    for (int v = -mpec->rows.count; v < mpec->columns.count; v++) {
        Interval bounds = layout->bounds[v];
        layout->image[v] =
            reduce && v >= 0 && bounds.lower == bounds.upper ? (Image){v, 0, bounds.lower} : (Image){v, 1, 0};
    }
    Terms reduced = {0};
    if (reduce)
        eliminate_columns(layout, &reduced);
    for (int i = 0; i < mpec->rows.count; i++)
        if (!mpec->rows.at[i].local)
            find_row_image(layout, i, &reduced, reduce);
    RELEASE(reduced);
}
