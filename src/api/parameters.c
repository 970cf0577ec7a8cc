/* The effects' parameters, by number and by name. */
#include <string.h>

#include "trajectory/effect.h"

const char *aelens_parameter_name(int number) {
    const parameter *found = find_parameter(number, NULL);
    return found ? found->name : NULL;
}

int aelens_parameter_number(const char *name) {
    int number = 0;
    for (const effect *const *each = EFFECTS; name && *each; each++) {
        for (int k = 0; k < (*each)->parameter_count; k++, number++) {
            if (strcmp((*each)->parameters[k].name, name) == 0) {
                return number;
            }
        }
    }
    return -1;
}

const char *aelens_parameter_summary(int number) {
    const parameter *found = find_parameter(number, NULL);
    return found ? found->summary : NULL;
}

const char *aelens_parameter_unit(int number) {
    const parameter *found = find_parameter(number, NULL);
    return found ? found->unit : NULL;
}

const char *aelens_parameter_effect(int number) {
    const effect *owner = NULL;
    return find_parameter(number, &owner) ? owner->name : NULL;
}

int aelens_parameter_traits(int number) {
    const parameter *found = find_parameter(number, NULL);
    return found ? found->traits : 0;
}

/* A model from an earlier release's header is shorter. */
static aelens_status find_field(const aelens_model *model, int number, size_t *offset) {
    if (!model) {
        return AELENS_NULL_MODEL;
    }
    const parameter *found = find_parameter(number, NULL);
    if (!found || !(found->traits & AELENS_TRAIT_FIELD)) {
        return AELENS_INVALID_PARAMETER;
    }
    *offset = found->offset;
    return found->offset + sizeof(double) <= model->size ? AELENS_OK : AELENS_INVALID_SIZE;
}

aelens_status aelens_model_set(aelens_model *model, int number, double value) {
    size_t offset = 0;
    const aelens_status status = find_field(model, number, &offset);
    if (status == AELENS_OK) {
        memcpy((char *)model + offset, &value, sizeof value);
    }
    return status;
}

double aelens_model_get(const aelens_model *model, int number) {
    size_t offset = 0;
    double value = NAN;
    if (find_field(model, number, &offset) == AELENS_OK) {
        memcpy(&value, (const char *)model + offset, sizeof value);
    }
    return value;
}
