/* The model that is reformulated: the stated one after follower presolve and scaling. Columns and rows keep their
 * indices. An eliminated column is fixed at zero and occurs nowhere; a dropped row is empty and free. The leader's
 * objective keeps its value. Blocks that hold an integer column, a cone, a product or a priced row are not presolved.
 * Integer columns, prices, and the columns of cones and formulas are not scaled, nor are priced rows, rows with a
 * formula, and rows whose columns and coefficients are all integer. */
#ifndef KKT_PREPARE_H
#define KKT_PREPARE_H

#include "base/context.h"
#include "model/model.h"

/* column = factor * (column `by`) + offset. */
typedef struct {
    int column, by;
    double factor, offset;
} Substitution;

typedef struct {
    Model *model;
    ARRAY(Substitution) substitutions; /* in the order made, before scaling */
    double *column_scale;              /* stated value = scale * prepared value */
    double *row_scale;                 /* prepared row = scale * stated row */
} Prepared;

/* With the option `presolve` off it only scales. */
Prepared prepare_model(const Model *stated, const Context *context);

/* The stated model's column values from the prepared model's, and the other way. */
void prepared_to_stated(const Prepared *prepared, const double *values, double *stated);
void prepared_from_stated(const Prepared *prepared, const double *stated, double *values);

#endif
