#include "trajectory/decimal.h"

#include <math.h>
#include <string.h>

#include "table/number.h"

static const char *skip_signed(const char *text, const char *characters) {
    text += *text == '+' || *text == '-';
    return text + strspn(text, characters);
}

const char *decimal_scan(const char *text, double *value) {
    const char *end = skip_signed(text, "0123456789.");
    if (*end == 'e' || *end == 'E') {
        end = skip_signed(end + 1, "0123456789");
    }
    const parsed_number number = parse_number((text_span){text, (size_t)(end - text)});
    *value = number.value;
    return number.valid && !number.out_of_range ? end : NULL;
}

bool decimal_from_sexagesimal(const double parts[3], double *value) {
    *value = copysign(fabs(parts[0]) + parts[1] / 60 + parts[2] / 3600, parts[0]);
    return parts[0] == floor(parts[0]) && parts[1] == floor(parts[1]) && !signbit(parts[1]) &&
           parts[1] < 60 && !signbit(parts[2]) && parts[2] < 60;
}
