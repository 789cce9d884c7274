/* The bilevel model as the user stated it. Infinite bounds are INFINITY. Its arrays are in the heap that is current
 * while it is built. Everything past the readers and the API sees merged expressions (model_merge). */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/names.h"
#include "model/expression.h"

/* How the pairs of one follower row or column are reformulated. A big-M of 0 means none was given. */
typedef struct {
    blb_mode mode;
    double primal_big_m, dual_big_m;
} PairMode;

typedef struct {
    char *name;
    double lower, upper;
    bool integer, follower;
    int price_of; /* the follower row whose shadow price this leader column equals, or -1 */
    PairMode pair_mode;
    int shift; /* after scaling: the user's value is this one times 2^shift; for messages */
} Column;

typedef struct {
    char *name;
    double lower, upper;
    Expression body;
    bool follower;
    int indicator; /* the row holds only if this binary column equals indicator_value; or -1 */
    bool indicator_value;
    PairMode pair_mode;
    int shift; /* as a column's */
} Row;

typedef struct {
    char *name;
    blb_cone_kind kind;
    Ints members;
    bool follower;
} Cone;

/* The leader's special ordered set. */
typedef struct {
    char *name;
    int order;     /* 1: one member is nonzero; 2: two neighbours are */
    Terms members; /* columns with their weights, by rising weight */
} OrderedSet;

/* The leader's constraint that the column is at its lower bound or the row at its one finite side. */
typedef struct {
    int column, row;
} Complement;

/* Adds to the derivative of the follower's objective by one of its columns, which makes the follower a variational
 * inequality. */
typedef struct {
    int column;
    Formula formula;
} Marginal;

/* Some of the follower's columns, and what they minimise on top of its objective, given all the others. */
typedef struct {
    Ints columns;
    Formula cost;
} Player;

typedef struct {
    blb_sense sense;
    Expression body;
    double constant;
    int shift; /* as a column's */
} Objective;

typedef struct {
    char *name, *objective_name; /* either may be NULL */
    ARRAY(Column) columns;
    ARRAY(Row) rows;
    ARRAY(Cone) cones;
    ARRAY(OrderedSet) sets;
    /* These three, and the follower's formulas, are restated before the search (conic/smooth/restated.h). */
    ARRAY(Complement) complements;
    ARRAY(Marginal) marginals;
    ARRAY(Player) players;
    Objective leader, follower;
    Names column_names, row_names;
} Model;

Model *model_create(void); /* empty; both levels minimise */
Model *model_copy(const Model *model);

/* A NULL name is made up. A name that is taken fails with BLB_ERROR_INPUT. Both return the index. */
int model_add_column(Model *model, const char *name, double lower, double upper, blb_level level);
int model_add_row(Model *model, const char *name, double lower, double upper, blb_level level);

static inline int model_find_column(const Model *model, const char *name) {
    return names_find(&model->column_names, name);
}
static inline int model_find_row(const Model *model, const char *name) { return names_find(&model->row_names, name); }

/* By column: whether it is in `columns`, which this releases, or in a cone, an ordered set or the leader's formula, or
 * is an indicator. */
bool *model_mark_with_nonlinear(const Model *model, Ints *columns);

/* Merges the terms and products of every row and objective. */
void model_merge(Model *model);

/* In the objective's own sense, constant included. */
static inline double objective_value(const Objective *objective, const double *values) {
    return objective->constant + expression_value(&objective->body, values);
}

static inline bool column_is_binary(const Column *column) {
    return column->integer && column->lower > -0.5 && column->upper < 1.5;
}

#endif
