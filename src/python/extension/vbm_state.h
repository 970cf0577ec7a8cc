/* The settings and results of an aelens.vbm.VBMicrolensing, as an aelens_vbm. */
#ifndef AELENS_PYTHON_VBM_STATE_H
#define AELENS_PYTHON_VBM_STATE_H

#include "aelens/vbm/conventions.h"
#include "interrupt.h"

/* A list of (name, default) for each setting. */
PyObject *vbm_defaults_list(void);

/* From (the settings in that order, the profile, threads), or from None for the defaults. */
bool read_vbm(PyObject *state, aelens_vbm *vbm);

/* Releases the GIL until end_interruptible, and lets Ctrl-C cancel the call. */
void begin_vbm_call(aelens_vbm *vbm, interruptible *unlocked);

/* Returns (status, explanation, t0_par, astrox1, astrox2, parallaxextrapolation, value), and gives
 * up its reference to the value. */
PyObject *vbm_outcome(const aelens_vbm *vbm, aelens_status status, PyObject *value);

#endif
