/* Ways in which people and modelling tools restate a model without changing its optimum. */
#ifndef SUPPORT_HABITS_H
#define SUPPORT_HABITS_H

#include "base/random.h"
#include "model/model.h"

typedef enum {
    HABIT_BOUND_ROWS,
    HABIT_SLACKS,
    HABIT_TOTALS,        /* the objectives are defined columns */
    HABIT_COPIES,        /* the follower sees the leader's columns through copies of its own */
    HABIT_SHIFTED_TWINS, /* a column stands for another, negated, scaled and shifted */
    HABIT_HALVES,        /* a column is a difference of two */
    HABIT_TWO_ROWS,      /* an equation is two inequalities, and an inequality comes twice */
    HABIT_PENALTIES,     /* a row that never binds is soft */
    HABIT_FIXED_COLUMNS,
    HABIT_EPIGRAPHS, /* the objectives are columns that one inequality bounds */
    HABIT_COUNT
} Habit;

/* A merged copy. It appends columns and rows, and leaves the priced rows their meaning. */
Model *with_habit(Random *random, const Model *model, Habit habit);

#endif
