/* What RTModel's fitter includes in place of VBMicrolensing's header. */
#ifndef AELENS_RTMODEL_STAND_IN_H
#define AELENS_RTMODEL_STAND_IN_H

#include "aelens/status.h"

/* RTModel never asks for a status, so it is told. */
void aelens_rtmodel_report(aelens_status status, const char *message);
#define AELENS_VBM_ON_PROBLEM aelens_rtmodel_report

#include "aelens/vbm/VBMicrolensingLibrary.h"

#endif
