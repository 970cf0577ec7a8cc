/* From the lens's frame to the sky, by the formula in aelens/astrometry.h. A point z of the frame
 * is at centre + scale conj(axis) z, where `axis` is the lens's turn since t0_kep. */
#include "curves/light.h"

#define DAYS_PER_YEAR 365.25

/* The centre is start + speed dt + parallax D. The same form holds a parameter's derivatives. */
typedef struct {
    cplx start, speed;
    double parallax;
    cplx scale;
    double lens_share; /* the lens's light is at this times s on the axis */
    double blend_ratio;
} sky_constants;

static cplx direction_of(const aelens_model *model) {
    return make_complex(model->piEN, model->piEE) / hypot(model->piEN, model->piEE);
}

static cplx earth_velocity(const curve *light) {
    return make_complex(light->frame.velocity_north, light->frame.velocity_east);
}

static sky_constants find_constants(const curve *light) {
    const aelens_model *model = &light->paths->model;
    const cplx radius = model->thetaE * direction_of(model);
    return (sky_constants){
        .start = make_complex(model->north0, model->east0),
        .speed = make_complex(model->muN, model->muE) / DAYS_PER_YEAR -
                 model->piS * earth_velocity(light) + radius / model->tE,
        .parallax = model->piS + model->thetaE * hypot(model->piEN, model->piEE),
        .scale = radius * make_complex(light->paths->cos_alpha, -light->paths->sin_alpha),
        .lens_share = 1 / (1 + model->q) - 1 / (1 + model->lens_flux_ratio),
        .blend_ratio = model->blend_ratio,
    };
}

static sky_constants differentiate_constants(const curve *light, const sky_constants *sky,
                                             int slot) {
    const aelens_model *model = &light->paths->model;
#define BY(field) (slot == SLOT(field) ? 1.0 : 0.0)
    const double size = hypot(model->piEN, model->piEE);
    const cplx direction = direction_of(model);
    const cplx by_vector = make_complex(BY(piEN), BY(piEE)) * conj(direction);
    const cplx by_log_radius = make_complex(BY(thetaE) / model->thetaE, cimag(by_vector) / size);
    const double masses = 1 + model->q;
    const double fluxes = 1 + model->lens_flux_ratio;
    return (sky_constants){
        .start = make_complex(BY(north0), BY(east0)),
        .speed = make_complex(BY(muN), BY(muE)) / DAYS_PER_YEAR - BY(piS) * earth_velocity(light) +
                 model->thetaE * direction / model->tE * (by_log_radius - BY(tE) / model->tE),
        .parallax = BY(piS) + BY(thetaE) * size + model->thetaE * creal(by_vector),
        .scale = sky->scale * (by_log_radius - make_complex(0, BY(alpha))),
        .lens_share = BY(lens_flux_ratio) / (fluxes * fluxes) - BY(q) / (masses * masses),
        .blend_ratio = BY(blend_ratio),
    };
#undef BY
}

static cplx centre_at(const curve *light, const sky_constants *sky, size_t epoch) {
    const trajectory *path = light->paths;
    return sky->start + sky->speed * (path->t[epoch] - light->frame.t0_par) +
           sky->parallax * make_complex(path->north[epoch], path->east[epoch]);
}

/* One entry, in the lens's frame. */
typedef struct {
    cplx back; /* undoes the axis's turn */
    cplx images, lens, blend;
    double share; /* of the images in the blend */
} frame_light;

static frame_light light_at(const aelens_output *own, const sky_constants *sky,
                            const lens_axes *axes, const entry_block *block, size_t i) {
    const size_t at = block->at + i;
    const cplx images = make_complex(own->centroid_x[at], own->centroid_y[at]);
    const double lens = sky->lens_share * axes->s[i];
    const double share = own->magnification[at] / (own->magnification[at] + sky->blend_ratio);
    return (frame_light){make_complex(axes->cosine[i], -axes->sine[i]), images, lens,
                         images + (1 - share) * (lens - images), share};
}

static void put_position(double *north, double *east, size_t at, cplx position) {
    if (north) {
        north[at] = creal(position);
    }
    if (east) {
        east[at] = cimag(position);
    }
}

static void place_block(const curve *light, const aelens_output *own, const sky_constants *sky,
                        const lens_axes *axes, const entry_block *block) {
    const aelens_output *out = &light->call.output;
    for (size_t i = 0; i < block->count; i++) {
        const size_t at = block->at + i;
        const frame_light seen = light_at(own, sky, axes, block, i);
        const cplx centre = centre_at(light, sky, block->first + i);
        const cplx scale = product(sky->scale, seen.back);
        put_position(out->images_north, out->images_east, at, centre + product(scale, seen.images));
        put_position(out->lens_north, out->lens_east, at, centre + product(scale, seen.lens));
        put_position(out->north, out->east, at, centre + product(scale, seen.blend));

        const double share_error = (1 - seen.share) * own->error[at] / own->magnification[at];
        const double blend_error =
            seen.share * (own->centroid_error[at] + share_error * modulus(seen.images - seen.lens));
        own->sky_error[at] =
            light->paths->model.thetaE * greater(blend_error, own->centroid_error[at]);
    }
}

static void differentiate_block(const curve *light, const source_light *source,
                                const sky_constants *sky, const lens_axes *axes,
                                const entry_block *block) {
    const aelens_output *own = &source->output;
    const aelens_output *out = &light->call.output;
    block_values by_s[SLOT_COUNT];
    block_values by_turn[SLOT_COUNT];
    differentiate_path(light, light->paths, block, PATH_S, by_s);
    differentiate_path(light, light->paths, block, PATH_TURN, by_turn);
    for (int k = 0; k < light->by_count; k++) {
        const sky_constants by = differentiate_constants(light, sky, light->by_slots[k]);
        const double *by_value = value_slopes(light, source, k) + block->at;
        for (size_t i = 0; i < block->count; i++) {
            const size_t at = (size_t)k * curve_length(light) + block->at + i;
            const frame_light seen = light_at(own, sky, axes, block, i);
            const double by_share = ((1 - seen.share) * by_value[i] - seen.share * by.blend_ratio) *
                                    seen.share / own->magnification[block->at + i];
            const cplx by_blend =
                seen.share *
                    make_complex(own->centroid_x_jacobian[at], own->centroid_y_jacobian[at]) +
                (1 - seen.share) * (by.lens_share * axes->s[i] + sky->lens_share * by_s[k][i]) +
                by_share * (seen.images - seen.lens) -
                product(make_complex(0, by_turn[k][i]), seen.blend);
            const cplx turned = product(sky->scale, by_blend) + product(by.scale, seen.blend);
            put_position(out->north_jacobian, out->east_jacobian, at,
                         centre_at(light, &by, block->first + i) + product(seen.back, turned));
        }
    }
}

void place_on_sky(const curve *light, const source_light *source) {
    const sky_constants sky = find_constants(light);
    for (entry_block block = {0}; next_block(light, &block);) {
        lens_axes axes;
        trajectory_place_axes(light->paths, block.first, block.count, &axes);
        place_block(light, &source->output, &sky, &axes, &block);
        if (wants_sky_slopes(&light->call.output)) {
            differentiate_block(light, source, &sky, &axes, &block);
        }
    }
}
