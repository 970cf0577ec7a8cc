#include "text/table/matching.h"

#include <math.h>
#include <stdint.h>

typedef struct {
    const column_list *columns;
    const table_header *header;
    const line_fields *row;
    column_match match;
} search;

static const name_meaning *meaning_at(const search *state, size_t position) {
    static const name_meaning unknown = {0};
    return position < state->header->width ? &state->header->column[position].meaning : &unknown;
}

static bool is_claimed(const search *state, size_t position) {
    for (size_t i = 0; i < state->columns->count; i++) {
        if (state->match.position[i] == position) {
            return true;
        }
    }
    return false;
}

/* An empty cell or a null says nothing about its column. */
static bool holds_text(const search *state, size_t position) {
    const text_span cell = state->row ? field_at(state->row, position) : span_of("");
    return cell.length && !is_word(cell, "null") && !parse_number(cell).valid;
}

static bool kinds_agree(brightness_kind a, brightness_kind b) {
    return a == KIND_EITHER || b == KIND_EITHER || a == b;
}

static void set_fault(search *state, match_fault fault, size_t wanted, size_t culprit) {
    if (state->match.fault == MATCH_SOUND) {
        state->match.fault = fault;
        state->match.faulty = wanted;
        state->match.culprit = culprit;
    }
}

/* The search starts after the previous column, so that in "t x err y err" each value is paired with
 * its own error. */
static size_t find_spelling(const search *state, size_t wanted) {
    const size_t width = state->header->width;
    const size_t previous = wanted ? state->match.position[wanted - 1] : SIZE_MAX;
    for (size_t step = 0; step < width; step++) {
        const size_t at = ((previous == SIZE_MAX ? wanted : previous + 1) + step) % width;
        if (!is_claimed(state, at) &&
            is_spelling(&state->columns->column[wanted], state->header->column[at].name)) {
            return at;
        }
    }
    return SIZE_MAX;
}

static size_t find_time(const search *state) {
    size_t best = SIZE_MAX;
    int best_score = 0;
    for (size_t at = 0; at < state->header->width; at++) {
        const name_meaning *meaning = meaning_at(state, at);
        const int score = (int)meaning->strength + (holds_text(state, at) ? 0 : STRENGTH_PLAIN);
        if (meaning->role == ROLE_TIME && !is_claimed(state, at) && score > best_score) {
            best = at;
            best_score = score;
        }
    }
    return best;
}

/* A bare "err" belongs to the nearest magnitude or flux before it. */
static brightness_kind kind_of_error(const search *state, size_t error) {
    brightness_kind kind = meaning_at(state, error)->kind;
    for (size_t at = error; kind == KIND_EITHER && at-- > 0;) {
        kind = meaning_at(state, at)->role == ROLE_VALUE ? meaning_at(state, at)->kind : kind;
    }
    return kind;
}

/* How well a column serves as the error of the value at `value`, which may be SIZE_MAX. */
static int score_error(const search *state, size_t error, size_t value, brightness_kind kind) {
    const name_meaning *own = meaning_at(state, error);
    const bool follows = value != SIZE_MAX && error == value + 1;
    const bool same_stem = strcmp(own->stem, meaning_at(state, value)->stem) == 0;
    if (own->role != ROLE_ERROR || own->strength == STRENGTH_NONE || is_claimed(state, error) ||
        !kinds_agree(follows || own->stem[0] ? own->kind : kind_of_error(state, error), kind)) {
        return 0;
    }
    const int tie = same_stem ? 3 : !own->stem[0] ? 2 : follows || value == SIZE_MAX;
    return tie ? 2 * tie - own->may_be_value : 0;
}

static size_t find_error(const search *state, size_t value, brightness_kind kind) {
    const size_t width = state->header->width;
    size_t best = SIZE_MAX;
    int best_score = 0;
    for (size_t step = 0; step < width; step++) {
        const size_t at = (value + 1 + step) % width; /* from 0 if there is no value */
        const int score = score_error(state, at, value, kind);
        if (score > best_score) {
            best = at;
            best_score = score;
        }
    }
    return best;
}

static size_t find_other_kind(const search *state, brightness_kind kind) {
    for (size_t at = 0; at < state->header->width; at++) {
        const name_meaning *meaning = meaning_at(state, at);
        if (meaning->role == ROLE_VALUE && meaning->strength > STRENGTH_NONE &&
            !kinds_agree(meaning->kind, kind)) {
            return at;
        }
    }
    return SIZE_MAX;
}

static int score_value(const search *state, size_t at, brightness_kind kind) {
    const name_meaning *meaning = meaning_at(state, at);
    if (is_claimed(state, at) || !kinds_agree(meaning->kind, kind) ||
        (meaning->role != ROLE_VALUE && meaning->role != ROLE_UNKNOWN)) {
        return 0;
    }
    const size_t error = find_error(state, at, kind);
    const bool paired =
        meaning->stem[0] && strcmp(meaning_at(state, error)->stem, meaning->stem) == 0;
    const bool has_error = paired || error == at + 1;
    if (meaning->role ==
        ROLE_UNKNOWN) { /* "foo" before "err", or beside "foo_err"; "x" is neither */
        const bool second_is_other =
            meaning_at(state, 1)->role != ROLE_UNKNOWN || holds_text(state, 1);
        const bool likely =
            at == 1 ? has_error && !second_is_other : paired && meaning->stem[1] && second_is_other;
        return likely && find_other_kind(state, kind) == SIZE_MAX ? 3 : 0;
    }
    if (meaning->strength == STRENGTH_WEAK && meaning->kind == KIND_EITHER &&
        (error == SIZE_MAX || holds_text(state, at) ||
         (find_other_kind(state, kind) != SIZE_MAX && !(kind == KIND_MAG && has_error)))) {
        return 0;
    }
    /* Its own error lifts a name by one strength, but never to that of a plain one. */
    static const int SCORES[] = {0, 2, 4, 8};
    return meaning->strength == STRENGTH_NONE ? 0 : SCORES[meaning->strength] + 3 * has_error;
}

/* In a table with a column for each band, the option filter chooses among them. */
static size_t find_band(search *state, brightness_kind kind) {
    const row_condition *condition = &state->columns->condition[0];
    if (state->columns->condition_count != 1 || condition->column.length) {
        return SIZE_MAX;
    }
    size_t found = SIZE_MAX;
    for (size_t at = 0; at < state->header->width; at++) {
        if (meaning_at(state, at)->role == ROLE_FILTER) {
            return SIZE_MAX;
        }
        const text_span name = state->header->column[at].name;
        const bool same_case = condition->value.length == 1 &&
                               memchr(name.start, condition->value.start[0], name.length);
        if (score_value(state, at, kind) &&
            is_word(condition->value, meaning_at(state, at)->stem) &&
            (found == SIZE_MAX || same_case)) {
            found = at;
        }
    }
    state->match.band_is_column = found != SIZE_MAX;
    return found;
}

static size_t find_value(search *state, size_t wanted) {
    const brightness_kind kind = state->columns->column[wanted].kind;
    size_t best = find_band(state, kind);
    int best_score = 0;
    for (size_t at = 0; at < state->header->width && !state->match.band_is_column; at++) {
        const int score = score_value(state, at, kind);
        if (score > best_score) {
            best = at;
            best_score = score;
            state->match.rival = SIZE_MAX;
        } else if (score && score == best_score &&
                   (best != wanted || is_band_name(span_of(meaning_at(state, at)->stem)))) {
            state->match.rival = at;
        }
    }
    return best;
}

static size_t find_by_role(search *state, size_t wanted) {
    const size_t value = value_column(state->columns);
    switch (state->columns->column[wanted].role) {
    case ROLE_TIME:
        return find_time(state);
    case ROLE_VALUE:
        return find_value(state, wanted);
    case ROLE_ERROR:
        return find_error(state, state->match.position[value], state->columns->column[value].kind);
    default:
        return SIZE_MAX;
    }
}

static void place(search *state, size_t wanted, size_t position) {
    state->match.position[wanted] = position;
    state->match.named[wanted] = position != SIZE_MAX;
    state->match.named_count += position != SIZE_MAX;
}

/* Choices come first, then the caller's own spellings, then meanings, with errors last. */
static void place_named_columns(search *state) {
    const column_list *columns = state->columns;
    for (size_t i = 0; i < columns->count; i++) {
        const text_span choice = columns->column[i].choice;
        const size_t position =
            choice.length ? find_header_column(state->header, choice) : SIZE_MAX;
        if (choice.length && is_claimed(state, position)) { /* as SIZE_MAX is, by this column */
            set_fault(state, position == SIZE_MAX ? MATCH_NO_CHOICE : MATCH_REPEATED, i, position);
        }
        place(state, i, position);
    }
    for (size_t i = 0; i < columns->count; i++) {
        if (!state->match.named[i] && columns->purpose != TABLE_OF_PHOTOMETRY &&
            !is_word(columns->column[i].spellings, AELENS_TABLE_TIME)) {
            place(state, i, find_spelling(state, i));
        }
    }
    for (column_role role = ROLE_TIME; role <= ROLE_ERROR; role++) {
        for (size_t i = 0; i < columns->count; i++) {
            if (!state->match.named[i] && columns->column[i].role == role) {
                place(state, i, find_by_role(state, i));
            }
        }
    }
}

/* A second band is no error, though some letters have other uses. A name such as "mag_pm" or
 * "u_flux" is one, if its number is small beside the value. */
static bool may_be_error(const search *state, size_t position) {
    const name_meaning *meaning = meaning_at(state, position);
    const text_span stem = span_of(meaning->stem);
    if (meaning->strength == STRENGTH_WEAK) {
        return is_among(stem, "c u y z");
    }
    if (meaning->strength != STRENGTH_QUALIFIED || !state->row ||
        (is_band_name(stem) && !is_word(stem, "u"))) {
        return false;
    }
    const size_t value = state->match.position[value_column(state->columns)];
    const double error = parse_number(field_at(state->row, position)).value;
    return error > 0 && 2 * error < fabs(parse_number(field_at(state->row, value)).value);
}

/* Whether nothing in the header speaks against a column that it does not clearly name. */
static bool may_serve(const search *state, size_t wanted, size_t position) {
    const column_role role = state->columns->column[wanted].role;
    const name_meaning *meaning = meaning_at(state, position);
    const bool is_index = position == 0 && state->header->width > state->columns->count &&
                          !state->header->column[0].name.length;
    if (is_claimed(state, position) || is_index) {
        return false;
    }
    if (role == ROLE_ERROR && meaning->role == ROLE_VALUE) {
        return may_be_error(state, position);
    }
    return role == ROLE_UNKNOWN || role == ROLE_LENGTH || meaning->role == ROLE_UNKNOWN ||
           meaning->role == role || meaning->strength == STRENGTH_WEAK;
}

static size_t find_only_candidate(const search *state, size_t wanted) {
    size_t found = SIZE_MAX;
    size_t count = 0;
    for (size_t at = 0; at < state->header->width; at++) {
        if (may_serve(state, wanted, at) && !holds_text(state, at)) {
            found = at;
            count++;
        }
    }
    return count == 1 && state->match.named_count + 1 == state->columns->count ? found : SIZE_MAX;
}

static void place_other_columns(search *state) {
    const column_list *columns = state->columns;
    column_match *match = &state->match;
    for (size_t i = 0; i < columns->count; i++) {
        match->moved = match->moved || (match->named[i] && match->position[i] != i);
    }
    const bool others_moved = match->moved;
    for (size_t i = 0; i < columns->count; i++) {
        if (match->named[i]) {
            continue;
        }
        const bool stays = (!others_moved || !state->header->width) && may_serve(state, i, i);
        match->position[i] = stays ? i : find_only_candidate(state, i);
        match->moved = match->moved || !stays;
        if (match->position[i] == SIZE_MAX && i < columns->required) {
            set_fault(state, MATCH_UNPLACED, i, i);
        }
    }
}

static void check_kinds(search *state) {
    const size_t value = value_column(state->columns);
    const brightness_kind kind = state->columns->column[value].kind;
    for (size_t i = 0; i < state->columns->count; i++) {
        const column_role role = state->columns->column[i].role;
        size_t position = state->match.position[i];
        if (role == ROLE_VALUE && !state->match.named[i] &&
            find_other_kind(state, kind) != SIZE_MAX &&
            (position == SIZE_MAX || state->match.moved)) {
            position = find_other_kind(state, kind);
        }
        if ((role == ROLE_VALUE || role == ROLE_ERROR) &&
            !kinds_agree(meaning_at(state, position)->kind, kind)) {
            state->match.fault =
                state->match.fault == MATCH_UNPLACED ? MATCH_SOUND : state->match.fault;
            set_fault(state, MATCH_WRONG_KIND, value, position);
        }
    }
}

column_match match_columns(const column_list *columns, const table_header *header,
                           const line_fields *row) {
    search state = {columns, header, row, {.rival = SIZE_MAX}};
    for (size_t i = 0; i < columns->count; i++) {
        state.match.position[i] = SIZE_MAX;
    }
    place_named_columns(&state);
    place_other_columns(&state);
    check_kinds(&state);
    return state.match;
}

bool is_known_name(const column_list *columns, const header_column *column) {
    const name_meaning *meaning = &column->meaning;
    bool known = meaning->role != ROLE_UNKNOWN &&
                 (meaning->role != ROLE_VALUE || meaning->strength != STRENGTH_WEAK);
    for (size_t i = 0; i < columns->count; i++) {
        const text_span choice = columns->column[i].choice;
        known =
            known || is_spelling(&columns->column[i], column->name) ||
            (!parse_number(choice).valid && (spells_name(choice, column->name) ||
                                             (choice.length && same_word(choice, column->name))));
    }
    for (size_t i = 0; i < columns->condition_count; i++) {
        known = known || spells_name(columns->condition[i].column, column->name);
    }
    return known;
}
