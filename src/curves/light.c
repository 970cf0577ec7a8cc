/* All that the caller has no array for comes from one allocation, which is laid out twice: to
 * measure it, and to hand it out. */
#include "curves/light.h"

#include <stdint.h>
#include <stdlib.h>

typedef struct {
    double *memory; /* null while it is measured */
    size_t length;  /* of an array */
    size_t used;    /* arrays */
} arena;

static double *take(arena *room, size_t count) {
    room->used += count;
    return room->memory ? room->memory + (room->used - count) * room->length : NULL;
}

static double *given_or_new(arena *room, double *given, bool needed, size_t count) {
    return given || !needed ? given : take(room, count);
}

static aelens_status *given_or_new_statuses(arena *room, aelens_status *given, bool needed) {
    return given || !needed ? given : (aelens_status *)take(room, 1);
}

static void lay_out_targets(const curve *light, bool is_first, arena *room, source_light *source) {
    const target_list *asked = &light->call.targets;
    const aelens_output *wanted = &light->call.output;
    target_list *own = &source->targets;
    own->count = asked->count;
    for (int k = 0; k < asked->count; k++) {
        own->to[k] = (target){asked->to[k].slot, is_first ? asked->to[k].array : take(room, 1)};
    }
    for (int k = 0; wants_position_slopes(wanted) && !wanted->jacobian && k < light->by_count;
         k++) {
        own->to[own->count++] = (target){light->by_slots[k], take(room, 1)};
    }
}

static void lay_out_source(const curve *light, bool is_first, bool judged, arena *room,
                           source_light *source) {
    static const aelens_output NONE = {0};
    const aelens_output *wanted = &light->call.output;
    const aelens_output *given = is_first ? wanted : &NONE;
    const bool slopes = wants_position_slopes(wanted);
    const bool centroid = slopes || wants_centroid(wanted) || wants_sky(wanted);
    const size_t by_count = (size_t)light->by_count;
    aelens_output *own = &source->output;
    *own = NONE;
    own->magnification = given_or_new(room, given->magnification, true, 1);
    own->error = given_or_new(room, given->error, wanted->error || centroid || judged, 1);
    own->status = given_or_new_statuses(room, given->status, wanted->status || judged);
    own->x = given_or_new(room, given->x, slopes, 1);
    own->y = given_or_new(room, given->y, slopes, 1);
    own->s = given->s;
    own->centroid_x = given_or_new(room, given->centroid_x, centroid, 1);
    own->centroid_y = given_or_new(room, given->centroid_y, centroid, 1);
    own->centroid_error = given_or_new(room, given->centroid_error, centroid, 1);
    own->centroid_x_jacobian = given_or_new(room, given->centroid_x_jacobian, slopes, by_count);
    own->centroid_y_jacobian = given_or_new(room, given->centroid_y_jacobian, slopes, by_count);
    own->d_error = given_or_new(room, given->d_error, wanted->d_error, 1);
    own->d_status = given_or_new_statuses(room, given->d_status, wanted->d_status);
    own->sky_error = given_or_new(room, given->sky_error, is_first && wants_sky(wanted), 1);
    lay_out_targets(light, is_first, room, source);
}

static void lay_out(const curve *light, bool judged, arena *room, light_arrays *arrays) {
    const aelens_output *wanted = &light->call.output;
    const bool slopes = wants_position_slopes(wanted);
    for (int k = 0; k < light->source_count; k++) {
        lay_out_source(light, k == 0, judged, room, &arrays->sources[k]);
    }
    arrays->spare = given_or_new(room, NULL, slopes, 1);
    arrays->spare_status = given_or_new_statuses(room, NULL, slopes && wanted->d_status);
}

bool lay_out_light(const curve *light, bool judged, light_arrays *arrays) {
    arena room = {NULL, curve_length(light), 0};
    lay_out(light, judged, &room, arrays);
    if (room.length >= SIZE_MAX / sizeof(double) / (room.used + 1)) {
        return false;
    }
    arrays->memory = room.memory = malloc((room.used * room.length + 1) * sizeof(double));
    room.used = 0;
    lay_out(light, judged, &room, arrays);
    return arrays->memory != NULL;
}
