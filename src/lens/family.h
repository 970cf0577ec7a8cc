/* All that a kernel knows of what its lens is made of. Each family defines:
 *
 *   lens_lanes          a lens and a source in each lane, with `mass`, `y` and `eta`
 *   set_lens_lane, finish_lanes, place_source, mass_count, root_count, channel_count
 *
 *   evaluate_lens       the polynomial; evaluate_carefully where needs_care, and vanishes_at
 *   classify            tells images from ghosts; cancel_merging_pair where it cannot
 *   guess_roots, resolve_last_pair and cold_start    starting points
 *   find_motions, find_magnifications                how the roots follow the source
 *   rounding_shift, polish_roots, lens_change, lens_span, farthest_image
 *   has_shear, sheet_shear, sheet_stretch and unlensed_images    the sheet, which most lack
 *
 *   invert_offsets, add_lens_response and add_lens_shear    for the quadrupole and the derivatives
 *   evaluate_critical, guess_critical_points and find_singular_phases    for the caustics
 */
#ifndef AELENS_LENS_FAMILY_H
#define AELENS_LENS_FAMILY_H

#if MASSES == 2
#include "lens/pair/critical.h"
#include "lens/pair/images.h"
#include "lens/pair/polish.h"
#include "lens/pair/starts.h"
#else
#include "lens/many/critical.h"
#include "lens/many/images.h"
#include "lens/many/starts.h"
#endif

#endif
