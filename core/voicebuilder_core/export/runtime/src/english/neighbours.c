#include "../for_size.h"

#include "neighbours.h"

enum { LONGEST_KEY = 7 }; /* of a unit or a currency */

static int fits(char c, char sign) {
    switch (sign) {
    case '9':
    case '#': return vb_is_digit(c);
    case 'A': return vb_is_upper(c);
    case 'a': return vb_is_lower(c);
    case '_': return vb_is_one_of(c, " -.");
    default: return c == sign;
    }
}

const char *vb_match(const char *at, const char *shape) {
    for (; at && *shape && *shape != '|'; shape++) {
        const char sign = *shape;
        const int is_optional = shape[1] == '?';
        shape += is_optional;
        if (sign == '$')
            at = vb_is_alphanumeric(*at) ? NULL : at;
        else if (fits(*at, sign))
            at += sign == '#' ? vb_digits_at(at) : 1;
        else if (!is_optional)
            at = NULL;
    }
    return at;
}

const char *vb_match_any(const char *at, const char *shapes) {
    const char *end = NULL;
    for (; *shapes && !end; shapes = strchr(shapes, '|') + 1) end = vb_match(at, shapes);
    return end;
}

const char *vb_find_longest(const vb_window *w, enum vb_table table, const char **at) {
    const char *key = *at;
    for (size_t length = LONGEST_KEY; length; length--) {
        if (!key[length - 1] || (vb_is_letter(key[length - 1]) && vb_is_letter(key[length])))
            continue;
        const char *found = vb_find_part(w->voice, table, key, length);
        if (!found) continue;
        *at += length;
        return found;
    }
    return NULL;
}

const char *vb_last(const vb_window *w, const char *at) {
    return at[-1] == ' ' && at > w->text + w->sentence_start ? at - 2 : at - 1;
}

const char *vb_token_before(const vb_window *w, const char *at, int skipped) {
    for (; skipped >= 0; skipped--) {
        if (at <= w->text + w->sentence_start) return NULL;
        at = vb_token_start(w, at - (at[-1] == ' '));
    }
    return at + strspn(at, "\"'([");
}

char *vb_key_before(const vb_window *w, const char *at, int skipped, char *key) {
    const char *start = vb_token_before(w, at, skipped);
    if (!start) return vb_copy(key, "", 0);
    const char *end = start + strcspn(start, " ");
    if (end > at) end = at;
    while (end > start && vb_is_one_of(end[-1], ".:")) end--;
    return vb_copy_lower(key, start, (int)(end - start));
}

int vb_is_cue(const vb_window *w, const char *text, int length, enum vb_cue cue) {
    char key[VB_WORD_BYTES];
    const char *lists = vb_find(w->voice, VB_CUE, vb_copy_lower(key, text, length));
    return lists && strchr(lists, cue);
}

int vb_follows_cue(const vb_window *w, const char *at, int reach, enum vb_cue cue) {
    char key[VB_WORD_BYTES];
    while (reach--)
        if (vb_is_cue(w, vb_key_before(w, at, reach, key), VB_WORD_BYTES, cue)) return 1;
    return 0;
}

int vb_precedes_cue(const vb_window *w, const char *end, enum vb_cue cue) {
    char word[VB_WORD_BYTES];
    return vb_is_cue(w, vb_word_after(w, end, word), VB_WORD_BYTES, cue);
}

int vb_follows(const vb_window *w, const char *at, const char *words) {
    char key[VB_WORD_BYTES];
    return vb_is_among(vb_key_before(w, at, 0, key), words);
}

int vb_among_capitals(const vb_window *w, const char *at, const char *end) {
    char word[VB_WORD_BYTES];
    if (vb_in_capitals(vb_word_before(w, at, word), VB_WORD_BYTES) && word[1]) return 1;
    return vb_in_capitals(vb_word_after(w, end, word), VB_WORD_BYTES) && word[1];
}

static int is_variable(const char *at) {
    return vb_is_greek(*at) || (vb_is_letter(*at) && !vb_is_letter(at[-1]) && !vb_is_letter(at[1]));
}

int vb_ends_operand(const char *last) {
    return vb_is_one_of(*last, VB_DIGITS ")%") || is_variable(last);
}

int vb_starts_operand(const char *at) {
    return *at == '(' || *at == VB_ROOT || is_variable(at) || vb_starts_amount(at + (*at == '-'));
}

static int is_in_term(const char *at) {
    return vb_is_one_of(*at, VB_DIGITS " -+*/:^()" VB_OPERATORS) || is_variable(at) ||
           (vb_is_one_of(*at, ".,") && vb_is_digit(at[1]));
}

int vb_in_equation(const vb_window *w, const char *at) {
    const char *first = at - 1;
    while (first >= w->text + w->sentence_start && is_in_term(first)) first--;
    while (is_in_term(at)) at++;
    return vb_is_one_of(*first, VB_EQUALITIES) || vb_is_one_of(*at, VB_EQUALITIES);
}
