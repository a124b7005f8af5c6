/* The signs * _ | / < and >, which may mean something or only lay out a text. They are silent as
 * emphasis, bullets, rules and brackets. Between two things they are said. */
#include "../for_size.h"

#include "rules.h"

enum { MOST_STARS = 3 }; /* that are named in a row */

/* With a space on both sides or on neither. */
static int joins_operands(const vb_window *w, const char *at, const char *end) {
    return (at[-1] == ' ') == (*end == ' ') && vb_ends_operand(vb_last(w, at)) &&
           vb_starts_operand(end + (*end == ' '));
}

static int parts_words(char last, char next) {
    return (vb_is_alphanumeric(last) || last == ')') && (vb_is_alphanumeric(next) || next == '(');
}

static int is_between_words(const vb_window *w, const char *at, const char *end) {
    return at[-1] == ' ' && *end == ' ' && parts_words(*vb_last(w, at), end[1]);
}

/* The nearest of `signs` before `at` in this sentence, or NULL. */
static const char *earlier(const vb_window *w, const char *at, const char *signs) {
    while (at > w->text + w->sentence_start)
        if (vb_is_one_of(*--at, signs)) return at;
    return NULL;
}

static const char *stars(const vb_window *w, const char *at, const char *end) {
    static const char named[] = "star star star";
    const int count = end - at < MOST_STARS ? (int)(end - at) : MOST_STARS;
    if (count <= 2 && joins_operands(w, at, end)) return count == 1 ? "times" : "to the power of";
    if (count == 1 && is_between_words(w, at, end)) return "star";
    const char *opener = earlier(w, at, "*");
    const int is_opened = opener && opener[1] != ' ' && !vb_is_alphanumeric(opener[-1]);
    const int is_grade = vb_is_digit(at[-1]) || (vb_is_upper(at[-1]) && vb_ends_operand(at - 1));
    const int is_said = (count > 1 && vb_is_alphanumeric(at[-1])) || is_grade ||
                        (count == 1 && vb_match(end, ".a")) || parts_words(at[-1], *end);
    if (!is_said || (is_opened && at[-1] != ' ')) return "";
    return named + (MOST_STARS - count) * (int)sizeof "star";
}

static const char *underscores(const vb_window *w, const char *at, const char *end) {
    if (end > at + 1 && at[-1] == ' ' && vb_is_alphanumeric(*vb_last(w, at)) && vb_match(end, "$"))
        return "blank";
    return parts_words(at[-1], *end) || is_between_words(w, at, end) ? "underscore" : "";
}

/* Between spaced words it parts them, as in "Home | About". */
static const char *bars(const vb_window *w, const char *at, const char *end) {
    const char *inside = vb_match(end, "-?"), *opener = earlier(w, at, "|");
    const int encloses = (vb_is_alphanumeric(*inside) && inside[1] == '|') ||
                         (opener && vb_match(opener + 1, "-?") == at - 1 && at[-1] != ' ');
    if (!encloses && !parts_words(at[-1], *end) && !joins_operands(w, at, end)) return ",";
    return end > at + 1 ? "bar bar" : "bar";
}

static const char *stroke(const vb_window *w, const char *at, const char *end) {
    const char *left = at;
    while (vb_is_alphanumeric(left[-1])) left--;
    const int right = vb_run(end, vb_is_alphanumeric);
    if (vb_is_digit(at[-1]) && vb_is_lower(*end)) return "per";
    if (at[-1] == '<' || *end == '>') return "";
    if (vb_is_cue(w, left, (int)(end - left) + right, VB_SILENT_STROKES)) return "";
    if (left < at && vb_is_cue(w, end, right, VB_RATES) && *vb_token_start(w, at) != '/' &&
        !vb_is_cue(w, left, (int)(at - left), VB_RATES))
        return "per";
    return is_between_words(w, at, end) && !joins_operands(w, at, end) ? "," : "slash";
}

/* Unlike those of "a<b and c>d", which enclose a stretch between two operands. */
static int are_brackets(const char *opener, const char *closer) {
    if (!opener || *opener != '<' || *closer != '>' || closer[-1] == ' ') return 0;
    if (!vb_is_alphanumeric(opener[1 + (opener[1] == '/')])) return 0;
    const char *joint = opener + strcspn(opener, " ,&|=\"");
    return !(joint < closer && vb_is_one_of(*joint, " ,&|") && vb_ends_operand(closer - 1) &&
             vb_starts_operand(closer + 1 + (closer[1] == '=')));
}

/* Quotation marks, a bracket, or a step as in "File > Open". NULL for a comparison. */
static const char *angles(const vb_window *w, const char *at, const char *end) {
    if (end == at + 2 && joins_operands(w, at, end))
        return *at == '<' ? "less than less than" : "greater than greater than";
    if (end > at + 1) return "";
    if (*end == '=') return NULL;
    if (*at == '<') return are_brackets(at, end + strcspn(end, "<>")) ? "" : NULL;
    if (are_brackets(earlier(w, at, "<>"), at)) return "";
    return vb_match(end, " Aa") ? "," : NULL;
}

const char *vb_read_plain_sign(const vb_window *w, const char *at, vb_words *words) {
    const char sign[] = {*at, 0}, *end = at + (*at == '/' ? 1 : strspn(at, sign)), *said;
    switch (*at) {
    case '*': said = stars(w, at, end); break;
    case '_': said = underscores(w, at, end); break;
    case '|': said = bars(w, at, end); break;
    case '/': said = stroke(w, at, end); break;
    case '<':
    case '>': said = angles(w, at, end); break;
    default: return NULL;
    }
    vb_put(words, said);
    return said ? end : NULL;
}
