/* The target's coordinates. VBMicrolensing reads six numbers and ignores the rest of the line. */
#include <regex.h>
#include <stdio.h>
#include <string.h>

#include "state.h"

enum { LONGEST_LINE = 512 };

#define THREE_NUMBERS "[0-9.]+: *[0-9.]+: *[0-9.]+"
static const char SEXAGESIMAL[] = "^(" THREE_NUMBERS ")[[:space:]]*([-+]?" THREE_NUMBERS ")";

/* In other forms, only a frame may follow. */
static const char FRAME[] = "[[:space:],(]+(J2000(\\.0*)?|ICRS|FK5)\\)?[[:space:]]*$";

/* A decimal comma, another frame, or a year other than 2000 that is not in an event's name. */
static const char DOUBTFUL_REST[] =
    "^,[0-9]|FK4|(^|[^[:alnum:]_])[BJ]?(19[0-9]{2}|200[1-9]|20[1-9][0-9])([^[:alnum:]_-]|$)";

static bool matches(const char *pattern, const char *text, size_t group_count, regmatch_t *groups) {
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_ICASE) != 0) {
        return false;
    }
    const bool found = regexec(&compiled, text, group_count, groups, 0) == 0;
    regfree(&compiled);
    return found;
}

static aelens_status parse_line(aelens_vbm *vbm, char *line, double *ra, double *dec) {
    regmatch_t groups[3];
    if (!matches(SEXAGESIMAL, line, LENGTH(groups), groups)) {
        if (matches(FRAME, line, 1, groups)) {
            line[groups[0].rm_so] = '\0';
        }
        return aelens_parse_coordinates(line, ra, dec);
    }
    char numbers[LONGEST_LINE + 1];
    snprintf(numbers, sizeof numbers, "%.*s %.*s", (int)groups[1].rm_eo, line,
             (int)(groups[2].rm_eo - groups[2].rm_so), line + groups[2].rm_so);
    const aelens_status status = aelens_parse_coordinates(numbers, ra, dec);
    char *rest = line + groups[0].rm_eo;
    if (status == AELENS_OK && matches(DOUBTFUL_REST, rest, 0, NULL)) {
        aelens_make_printable(rest);
        return vbm_explain(vbm, AELENS_VBM_DIFFERS,
                           "the coordinates are taken as J2000, and '%.80s' is ignored", rest);
    }
    return status;
}

aelens_status aelens_vbm_parse_target(aelens_vbm *vbm, const char *text, double *ra, double *dec) {
    static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";
    const aelens_status status = vbm_begin(vbm);
    if (status < 0) {
        return status;
    }
    if (!text) {
        return vbm_end(vbm, AELENS_INVALID_POINTER);
    }
    if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0) {
        text += strlen(BYTE_ORDER_MARK);
    }
    text += strspn(text, " \t\r\n");
    char line[LONGEST_LINE];
    snprintf(line, sizeof line, "%s", text);
    line[strcspn(line, "\r\n")] = '\0';
    return vbm_end(vbm, parse_line(vbm, line, ra, dec));
}
