/* Covers a box with pieces. The follower is solved at a point inside a region; the limits of that basis cut the region
 * into the part that lies in its piece and others, which are covered in turn. The parts add up to the box by
 * construction, so the proof needs neither unique bases nor pieces that meet face to face. */
#ifndef LINKING_COVER_H
#define LINKING_COVER_H

#include "linking/survey.h"

/* Each interval has a finite end. False if the search had to stop, or rounding left a part uncovered. */
bool cover_box(Survey *survey, const Interval *box);

#endif
