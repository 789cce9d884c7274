/* The follower's optimal face at one leader decision, as a model over which the leader chooses. It is the stated model
 * with narrower bounds and sides and some rows, columns and cones appended. By complementary slackness with one optimal
 * dual, whatever has a nonzero dual stays where the response has it; so does the curved part of the objective. Every
 * side admits the response itself, however it is rounded. */
#ifndef FOLLOWER_FACE_H
#define FOLLOWER_FACE_H

#include "follower/responses.h"

typedef struct {
    const Model *stated;
    Model model;    /* it borrows what it shares with the stated one; a cone that is no longer needed has no members */
    double *values; /* by column of `model`: the point that is being improved */
} Face;

/* The most columns that a face of the model can have. */
int face_capacity(const Model *stated);

Face face_create(const Model *stated);
void face_release(Face *face);

/* Back to the stated model, at these values. */
void face_reset(Face *face, const double *values);
/* Drops what was appended beyond these counts. */
void face_truncate(Face *face, int column_count, int row_count);

void face_fix(Face *face, int column, double value);
static inline bool face_is_free(const Face *face, int column) {
    return face->model.columns.at[column].lower < face->model.columns.at[column].upper;
}
int face_add_column(Face *face, double lower, double upper, double value);
void face_add_row(Face *face, const Terms *terms, double lower, double upper);

/* Narrows the face to the optimal answers of one block, and puts the response into its values. The block's linking
 * columns must be fixed. */
void face_add_block(Face *face, const Responses *responses, int block);

/* How far `values` lies from the optimal answers of a continuous block, relative to its size. Resets the block's part
 * of the face's values. */
double face_distance(Face *face, const Responses *responses, int block, const double *values);

#endif
