#include "numbers.h"
#include "rules.h"

static int is_address(const char *start, const char *end) {
    char part[VB_WORD_BYTES];
    int has_at = 0;
    if (!strncmp(vb_copy_lower(part, start, 4), "www.", 4)) return 1;
    for (const char *at = start + 1; at < end; at++) {
        if (!strncmp(at, "://", 3)) return 1;
        has_at |= *at == '@';
        if (*at != '.' || !vb_is_alphanumeric(at[-1]) || !vb_is_alphanumeric(at[1])) continue;
        vb_copy(part, at + 1, vb_run(at + 1, vb_is_alphanumeric));
        if (has_at || vb_is_among(part, "com org net edu gov io info co uk de dev ai txt pdf wav "
                                        "html py jpg png csv json "))
            return 1;
    }
    return 0;
}

const char *vb_read_address(const vb_window *w, const char *at, vb_words *words) {
    char part[VB_WORD_BYTES];
    const char *start = vb_token_start(w, at), *end = at + strcspn(at, " ");
    while (start < end && !vb_is_alphanumeric(*start)) start++;
    while (end > start && !vb_is_alphanumeric(end[-1])) end--;
    if (at < start || at >= end || !is_address(start, end)) return NULL;
    const int length = (int)strlen(vb_copy_lower(part, at, vb_run(at, vb_is_letter)));
    if (length > 1 && !vb_find(w->voice, VB_SPELT_IN_ADDRESSES, part))
        vb_put(words, part);
    else if (length)
        vb_put_letters(words, part, length);
    else if (vb_is_digit(*at))
        vb_put_digits(words, at, 1);
    else
        vb_put(words, vb_find_part(w->voice, VB_SYMBOL_NAME, at, 1));
    return at + (length ? length : 1);
}

/* Before a figure: a range, a sign, or only a joint as in "B-52". */
static const char *hyphen_before_figure(const vb_window *w, const char *at) {
    char before[VB_WORD_BYTES];
    if (vb_is_gap(at[-1]) || vb_is_one_of(at[-1], "([=:\"")) return "minus";
    vb_word_before(w, at, before);
    const int is_range =
        vb_is_digit(*before) || vb_is_digit(at[-1]) || vb_is_among(before, "am pm ");
    return is_range ? "to" : "";
}

/* What a sign says where its neighbours decide, or NULL. */
static const char *reading(const vb_window *w, const char *at) {
    char before[VB_WORD_BYTES];
    const char last = at[-1] == ' ' && at > w->text + 1 ? at[-2] : at[-1];
    const int between_digits = vb_is_digit(at[-1]) && vb_is_digit(at[1]);
    const int before_digit = vb_is_digit(at[1 + (at[1] == ' ')]);
    const int before_amount =
        vb_is_digit(at[1 + (at[1] == '.' || vb_find_part(w->voice, VB_CURRENCY, at + 1, 1))]);
    vb_copy_lower(before, vb_word_before(w, at, before), VB_WORD_BYTES);
    const int is_key =
        !vb_is_alphanumeric(at[1]) && vb_is_among(before, "press dial hit the or then ");
    switch (*at) {
    case '-': return before_amount ? hyphen_before_figure(w, at) : NULL;
    case ':': return between_digits ? "" : NULL;
    case '/':
        return between_digits ? "slash" : vb_is_digit(at[-1]) && vb_is_lower(at[1]) ? "per" : NULL;
    case '*': return vb_is_digit(last) && before_digit ? "times" : is_key ? "star" : NULL;
    case '#':
        return before_digit                      ? "number"
               : is_key                          ? "pound"
               : vb_is_letter(at[1])             ? "hashtag"
               : vb_is_one_of(at[-1], "ABCDEFG") ? "sharp"
                                                 : NULL;
    case '~': return before_digit || before_amount ? "about" : NULL;
    case '^': return vb_is_alphanumeric(at[-1]) && !vb_is_gap(at[1]) ? "to the power of" : NULL;
    case '<': return before_digit || at[1] == ' ' ? "less than" : NULL;
    case '>':
        return vb_is_alphanumeric(last) && (before_digit || (at[-1] == ' ' && at[1] == ' '))
                   ? "greater than"
                   : NULL;
    default: return NULL;
    }
}

const char *vb_read_symbol(const vb_window *w, const char *at, vb_words *words) {
    const char sign[] = {*at, 0}, *said;
    const size_t repeats = strspn(at, sign);
    if (repeats > 2 && vb_is_one_of(*at, "=+%&@")) return at + repeats;
    if (*at == '^' && vb_is_one_of(at[1], "23") && !vb_is_digit(at[2])) {
        vb_put(words, at[1] == '2' ? "squared" : "cubed");
        return at + 2;
    }
    if (!vb_is_letter(at[2]) && at[1] && (said = vb_find_part(w->voice, VB_SYMBOL, at, 2))) {
        vb_put(words, said);
        return at + 2;
    }
    if ((said = reading(w, at)) || (said = vb_find(w->voice, VB_SYMBOL, sign))) {
        vb_put(words, said);
    } else if (*at == '\'' && at[1] == 's' && !vb_is_alphanumeric(at[2])) {
        vb_inflect(words, 0, "'s");
        return at + 2;
    } else if (*at == '-' && (at[1] == '-' || (at[-1] == ' ' && vb_is_gap(at[1])))) {
        vb_put_mark(words, VB_EM_DASH);
    } else {
        vb_put_mark(words, *at);
    }
    return at + 1;
}
