/* The package's model tuple as an aelens_model. */
#ifndef AELENS_PYTHON_MODEL_H
#define AELENS_PYTHON_MODEL_H

#include "arguments.h"

/* Must stay where it is, as the model points at the companions. */
typedef struct {
    aelens_model model;
    aelens_companion companions[AELENS_MAX_MASSES - 2];
    int source; /* as in aelens_output */
} call_model;

/* From the tuple that aelens._model describes. None leaves an optional field at its default. */
bool read_model(PyObject *tuple, call_model *call);

#endif
