/* Signs: minus, mathematics, those that are said by their names, and punctuation. */
#include "../for_size.h"

#include "numbers.h"
#include "rules.h"

/* Before a figure: a range, a score, a sign, or only a joint as in "B-52". */
static const char *dash(const vb_window *w, const char *at, int is_british) {
    const char *before = vb_token_before(w, at, 0);
    const int is_spaced = at[1] == ' ';
    if (!vb_starts_amount(at + 1 + is_spaced)) return NULL;
    const int after_measure =
        vb_follows(w, at, "am pm ") ||
        (vb_match(before, "9") && !vb_is_one_of(*vb_last(w, at), VB_DIGITS ",)"));
    if (is_spaced) return at[-1] == ' ' && after_measure ? "to" : NULL;
    if (vb_is_digit(at[-1])) return is_british ? "" : "to";
    if (at[-1] != ' ' && after_measure && !vb_is_one_of(at[-1], "(=^*/+")) return "to";
    return vb_is_alphanumeric(at[-1]) || vb_is_one_of(at[-1], "-.)]") ? NULL : "minus";
}

/* A sign that is an operator only in an equation. */
static const char *in_equation(const vb_window *w, const char *at) {
    if (!vb_is_one_of(*at, "-*/:") && *at != VB_MIDDLE_DOT) return NULL;
    if (at[1] == *at || at[-1] == *at || (*at == ':' && at[-1] != ' ' && at[1] == ' ')) return NULL;
    if (!vb_ends_operand(vb_last(w, at)) || !vb_starts_operand(vb_match(at + 1, " ?")) ||
        !vb_in_equation(w, at))
        return NULL;
    return *at == '-' ? "minus" : vb_is_one_of(*at, "/:") ? "divided by" : "times";
}

/* As in "John 3:16", and unlike a ratio or a score. */
static int is_reference(const vb_window *w, const char *at) {
    char key[VB_WORD_BYTES];
    return vb_match(vb_token_before(w, at, 1), "Aa") &&
           !vb_find(w->voice, VB_SENTENCE_OPENERS, vb_key_before(w, at, 1, key));
}

static const char *hash(const vb_window *w, const char *at) {
    if (vb_match_any(at + 1, " ?9|AA?A?9|")) return "number";
    if (vb_is_letter(at[1])) return "hashtag";
    if (vb_is_one_of(at[-1], "ABCDEFG")) return "sharp";
    return at == w->text + w->sentence_start || at[-1] == '#' || at[1] == '#' ? "" : NULL;
}

/* What a sign says where its neighbours decide, or NULL. */
static const char *by_neighbours(const vb_window *w, const char *at, int is_british) {
    const char last = *vb_last(w, at), *next = vb_match(at + 1, " ?");
    const int between_figures = vb_is_digit(last) && vb_is_digit(*next);
    const int is_key = at[-1] == ' ' && vb_match(at + 1, "$") && !vb_is_one_of(at[1], "#*") &&
                       vb_follows(w, at, "press dial hit the or then ");
    switch (*at) {
    case '-': return dash(w, at, is_british);
    case ':':
        if (!vb_is_digit(at[-1]) || !vb_is_digit(at[1])) return NULL;
        return is_reference(w, at) ? "" : "to";
    case '*': return is_key ? "star" : between_figures ? "times" : NULL;
    case '#': return is_key ? "pound" : hash(w, at);
    case '~': return vb_starts_amount(next) ? "about" : NULL;
    case '.': return vb_match_any(at - 1, " .aa| .AA| .Aa|(.aa|*.aa|") ? "dot" : NULL;
    case VB_MIDDLE_DOT: return between_figures ? "times" : NULL;
    case VB_ROOT: return vb_follows(w, at, "the ") ? "square root of" : NULL;
    case VB_TIMES: /* the sides of something: "1920×1080", "3 × 4 m" */
        return between_figures && vb_match_any(next, "999|#.?#? ?aa?$|") && !vb_in_equation(w, at)
                   ? "by"
                   : NULL;
    default: return NULL;
    }
}

static const char *contextual(const vb_window *w, const char *at, vb_words *words) {
    const char *said = in_equation(w, at);
    if (!said) said = by_neighbours(w, at, words->is_british);
    vb_put(words, said);
    return said ? at + 1 : NULL;
}

static const char *power(const vb_window *w, const char *at, vb_words *words) {
    const char *exponent = vb_match_any(at, "^|**|");
    (void)w;
    if (!exponent || !(vb_is_alphanumeric(at[-1]) || vb_is_greek(at[-1]) || at[-1] == ')'))
        return NULL;
    if (vb_is_one_of(*exponent, "23") && !vb_match(exponent + 1, ".?9")) {
        vb_put(words, *exponent == '2' ? "squared" : "cubed");
        return exponent + 1;
    }
    if (!vb_match(exponent, "-?9") && (*at == '*' || vb_is_gap(*exponent))) return NULL;
    vb_put(words, "to the power of");
    if (*exponent == '-') vb_put(words, "minus");
    return exponent + (*exponent == '-');
}

/* Between figures it is a change, and between words a step along a path. */
static const char *arrow(const vb_window *w, const char *at, vb_words *words) {
    const char *end = *at == VB_ARROW ? at + 1 : vb_match_any(at, "--?-?>|=>|");
    if (!end) return NULL;
    const char last = *vb_last(w, at), *next = vb_match(end, " ?");
    if (vb_is_one_of(last, VB_DIGITS "%") && vb_starts_amount(next))
        vb_put(words, "to");
    else
        vb_put(words, vb_is_gap(last) || vb_is_gap(*next) ? "right arrow" : ",");
    return end;
}

/* A row of one sign, which underlines or parts. */
static const char *ruler(const vb_window *w, const char *at, vb_words *words) {
    const char sign[] = {*at, 0};
    const size_t repeats = strspn(at, sign);
    (void)w;
    if (repeats < 3 || !vb_is_one_of(*at, "=+%&@~^#|\\/")) return NULL;
    vb_put_mark(words, ',');
    return at + repeats;
}

static const char *named(const vb_window *w, const char *at, vb_words *words) {
    const char *end = at, *name = vb_find_longest(w, VB_SYMBOL, &end);
    if (!name && vb_is_one_of(*at, "<>#~^\\")) /* the first release's voices have them only there */
        name = vb_find_part(w->voice, VB_SYMBOL_NAME, end++, 1);
    if (!name) return NULL;
    if (vb_is_one_of(*at, VB_RELATIONS) && vb_ends_operand(vb_last(w, at))) vb_put(words, "is");
    vb_put(words, name);
    return end;
}

static const char *mark(const vb_window *w, const char *at, vb_words *words) {
    (void)w;
    if (vb_match(at, "'s$")) {
        vb_inflect(words, 0, "'s");
        return at + 2;
    }
    const int is_dash = *at == '-' && (at[1] == '-' || (at[-1] == ' ' && vb_is_gap(at[1])));
    vb_put_mark(words, is_dash || *at == VB_MIDDLE_DOT ? VB_EM_DASH : *at);
    return at + 1;
}

const char *vb_read_symbol(const vb_window *w, const char *at, vb_words *words) {
    static vb_rule *const rules[] = {arrow, power, contextual, ruler, vb_read_plain_sign,
                                     named, mark,  NULL};
    return vb_apply(rules, w, at, words);
}
