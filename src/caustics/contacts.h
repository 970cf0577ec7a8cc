/* Where the folds of a caustic cross a circle, and where they run parallel to it. */
#ifndef AELENS_CAUSTICS_CONTACTS_H
#define AELENS_CAUSTICS_CONTACTS_H

#include "caustics/caustic.h"

/* A circle meets a pair's caustics fewer than 20 times. Any beyond the limit are left to the
 * error estimates. */
enum { MAX_CONTACTS = 12 * MAX_MASSES };

typedef struct {
    cplx offset;      /* from the circle's centre */
    bool more_images; /* crossing: just after it, anticlockwise. Tangent: on the centre's side. */
} contact;

typedef struct {
    cplx centre;
    double radius;       /* of the circle to cross; 0 for none */
    double inner, outer; /* tangents are wanted between these radii */
    double accuracy;     /* of the positions */
    bool exact;          /* crossings are then moved on to the true caustic */
} contact_query;

typedef struct {
    int crossing_count, tangent_count;
    contact crossings[MAX_CONTACTS];
    contact tangents[MAX_CONTACTS];
} contact_list;

void find_contacts(const caustic *curves, const contact_query *query, contact_list *found);

#endif
