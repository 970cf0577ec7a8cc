#include "text/table/scales.h"

#include <math.h>

#include "text/table/units.h"

typedef struct {
    text_span text;
    table_unit unit;
} column_unit;

/* Brackets after a name hold all sorts of things, so only a known unit counts there. */
static column_unit unit_at(const table_header *header, size_t position) {
    if (position >= header->width) {
        return (column_unit){span_of(""), {UNIT_NONE, 1}};
    }
    const header_column *column = &header->column[position];
    const table_unit declared = parse_unit(column->unit);
    if (declared.kind != UNIT_NONE) {
        return (column_unit){column->unit, declared};
    }
    const table_unit unit = parse_unit(column->meaning.unit);
    const bool is_band = column->meaning.unit.length == 1 && column->meaning.role != ROLE_TIME &&
                         unit.kind == UNIT_TIME; /* "mag (H)" */
    if (unit.kind == UNIT_UNKNOWN || column->meaning.is_julian_date || is_band) {
        return (column_unit){span_of(""), {UNIT_NONE, 1}};
    }
    return (column_unit){column->meaning.unit, unit};
}

static double divisor_to(unit_kind kind, table_unit unit) {
    return unit.kind == kind || unit.kind == UNIT_NONE ? unit.divisor : NAN;
}

/* As "ct" and "counts" are, or "e-/s" and "electrons/s". */
static bool are_same_unit(column_unit a, column_unit b) {
    const bool counts = a.unit.kind == UNIT_COUNTS && b.unit.kind == UNIT_COUNTS &&
                        a.unit.divisor == b.unit.divisor;
    return same_text(a.text, b.text) ||
           (counts && lower_case(a.text.start[0]) == lower_case(b.text.start[0]) &&
            has_part(a.text, "/") == has_part(b.text, "/"));
}

/* An error without a unit has that of its value. */
static double error_divisor(brightness_kind kind, column_unit value, column_unit error) {
    if (kind == KIND_MAG) {
        return divisor_to(UNIT_MAG, error.unit.kind == UNIT_NONE ? value.unit : error.unit);
    }
    if (error.unit.kind == UNIT_JANSKY && value.unit.kind == UNIT_JANSKY) {
        return error.unit.divisor / value.unit.divisor;
    }
    const bool alike = error.unit.kind == UNIT_NONE || are_same_unit(value, error) ||
                       (value.unit.kind == UNIT_NONE && error.unit.kind != UNIT_FRACTION);
    return alike ? 1 : NAN;
}

aelens_status find_divisors(const column_list *columns, const table_header *header,
                            const size_t *position, double *divisor, text_report *report) {
    column_unit value = {0};
    brightness_kind kind = KIND_EITHER;
    for (size_t i = 0; i < columns->count; i++) {
        if (columns->column[i].role == ROLE_VALUE) {
            value = unit_at(header, position[i]);
            kind = columns->column[i].kind;
        }
    }
    for (size_t i = 0; i < columns->count; i++) {
        const column_unit own = unit_at(header, position[i]);
        const column_role role = columns->column[i].role;
        const char *target = kind == KIND_MAG ? "magnitudes" : "the unit of the flux";
        divisor[i] = 1;
        if (role == ROLE_TIME || role == ROLE_LENGTH) {
            divisor[i] = divisor_to(role == ROLE_TIME ? UNIT_TIME : UNIT_LENGTH, own.unit);
            target = role == ROLE_TIME ? "days" : "au";
        } else if (role == ROLE_ERROR) {
            divisor[i] = error_divisor(kind, value, own);
        } else if (role == ROLE_VALUE && kind == KIND_MAG) {
            divisor[i] = divisor_to(UNIT_MAG, own.unit);
        }
        if (isnan(divisor[i]) && own.unit.kind != UNIT_NONE) {
            return report_fault(report, AELENS_INVALID_TABLE, header->line,
                                "column %zu (%.*s) has the unit \"%.*s\", which cannot be "
                                "converted to %s",
                                position[i] + 1, SHOWN(header->column[position[i]].name),
                                SHOWN(own.text), target);
        }
    }
    return AELENS_OK;
}
