/* Stitches the images of successive limb points into closed contours.
 *
 * Each image continues the track of the nearest image of the same parity. Contours run forwards
 * along tracks of positive parity and backwards along the others, and turn round where two tracks
 * are born or die at a caustic. */
#ifndef AELENS_OUTLINES_TRACKS_H
#define AELENS_OUTLINES_TRACKS_H

#include "lens/matching.h"
#include "outlines/curves.h"

enum { POSITIVE, NEGATIVE, MAX_OF_A_PARITY = MAX_MATCHED };

/* The images of one limb point, by parity. */
typedef struct {
    double angle;
    int count[2];
    cplx z[2][MAX_OF_A_PARITY];
    size_t first_vertex; /* set by tracks_add */
} limb_images;

typedef struct {
    cplx z;
    size_t next;
} vertex;

typedef struct {
    size_t count, capacity;
    vertex *vertices;
} track_set;

/* Whether two limb points are close enough for their images to be matched beyond doubt, with no
 * image moving further than `longest_step`. */
bool tracks_are_clear(const limb_images *from, const limb_images *to, double longest_step);

/* Gives the images their vertices. Returns false when memory runs out. */
bool tracks_add(track_set *tracks, limb_images *images);

/* Links the vertices of two limb points that follow each other. */
void tracks_link(track_set *tracks, const limb_images *from, const limb_images *to);

/* Adds every closed contour to `curves`, using up the links. */
void tracks_to_curves(track_set *tracks, const lens_frame *frame, aelens_curves *curves);

#endif
