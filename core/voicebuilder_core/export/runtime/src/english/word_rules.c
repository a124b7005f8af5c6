/* The order of the rules for letters, and those for initials, Roman numerals and words. */
#include "../for_size.h"

#include "numbers.h"
#include "rules.h"

enum { LONGEST_INITIALS = 32, LONGEST_SPELT = 9 }; /* nine Ws fill a word's sounds */

/* The x of "3 x 4", "10x" and "555-0100 x12". */
static const char *cross(const vb_window *w, const char *at, vb_words *words) {
    const char *next = vb_match(at, "x ?");
    if (!next || !vb_is_digit(*vb_last(w, at))) return NULL;
    const int behind = (int)strlen("5-0100 ");
    if (vb_is_digit(*next) && at - w->text >= behind &&
        vb_match_any(at - behind, "9-9999 |9.9999 |")) {
        vb_put(words, "extension");
        vb_put_digits(words, next, 1); /* the rest go on from it */
        return next + 1;
    }
    if (vb_is_digit(*next))
        vb_put(words, vb_in_equation(w, at) ? "times" : "by");
    else if (at[-1] != ' ' && vb_match(at + 1, "$") &&
             !vb_is_one_of(*next, "-+*/=<>^" VB_OPERATORS))
        vb_put(words, "times");
    else
        return NULL;
    return at + 1;
}

/* "U.S.A." */
static const char *initials(const vb_window *w, const char *at, vb_words *words) {
    int length = 1;
    (void)w;
    while (length < LONGEST_INITIALS && at[length] == '.' && vb_is_letter(at[length + 1]) &&
           !vb_is_alphanumeric(at[length + 2]))
        length += 2;
    if (length == 1) return NULL;
    vb_put_letters(words, at, length);
    return at + length + (at[length] == '.');
}

/* Up to XXXIX, which serves for kings, wars and chapters. 0 if it is no numeral. */
static int roman_value(const char *at, int length) {
    char units[VB_WORD_BYTES];
    static const char names[][5] = {"", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"};
    const int tens = (int)strspn(at, "X");
    vb_copy(units, at + tens, length - tens);
    for (int value = 0; value < 10 && tens <= 3; value++)
        if (!strcmp(units, names[value])) return 10 * tens + value;
    return 0;
}

static const char *roman(const vb_window *w, const char *at, vb_words *words) {
    char name[VB_WORD_BYTES], after[VB_WORD_BYTES];
    const int length = vb_run(at, vb_is_alphanumeric), value = roman_value(at, length);
    if (!value || (at[length] == '\'' && at[length + 1] != 's')) return NULL;
    const int dotted = at[length] == '.', is_named = vb_is_upper(*vb_word_before(w, at, name));
    const char *end = at + length + dotted;
    vb_copy_lower(name, name, VB_WORD_BYTES);
    vb_word_after(w, end, after);
    const int is_word =
        length == 1 && (dotted ? vb_is_title(after) : *after && strcmp(after, "of"));
    const int is_monarch = is_named && !is_word && vb_find(w->voice, VB_MONARCHS, name);
    const int is_counted = vb_find(w->voice, VB_NUMBERED, name) && (value > 1 || is_named);
    const int is_plain = length > 1 && value != 20 && value != 30 && (value != 4 || is_named);
    if (!is_monarch && !is_counted && !is_plain) return NULL;
    if (is_monarch) vb_put(words, "the");
    vb_put_cardinal(words, value);
    if (is_monarch) vb_make_ordinal(words);
    return end;
}

/* One letter alone is its name, but for the words "a" and "I". */
static const char *letter(const vb_window *w, const char *at, vb_words *words) {
    char before[VB_WORD_BYTES], after[VB_WORD_BYTES];
    if (vb_is_letter(at[1 + (at[1] == '\'')])) return NULL;
    const int is_initial = vb_is_upper(*at) && at[1] == '.' && at[2] != '.' &&
                           (*at != 'I' || *vb_word_after(w, at + 2, after));
    int is_name = is_initial || !vb_is_one_of(*at, "aAiI") || vb_is_one_of(at[-1], VB_DIGITS "&") ||
                  vb_is_one_of(at[1], VB_DIGITS "&");
    const size_t previous = strlen(vb_word_before(w, at, before));
    if (*at == 'A' && previous && vb_is_letter(before[previous - 1]) &&
        !vb_among_capitals(w, at, at + 1))
        is_name |= !(vb_is_title(before) && vb_is_title(vb_word_after(w, at + 1, after)));
    const char text = is_name ? vb_upper(*at) : vb_lower(*at);
    vb_put_word(words, &text, 1);
    return at + 1 + is_initial;
}

/* The first part of a word such as "iPhone", "McCoy", "PDFs" or "XMLFile". */
static int first_part(const char *at) {
    const int capitals = vb_run(at, vb_is_upper), small = vb_run(at + capitals, vb_is_lower);
    if (capitals > 1)
        return !small ? capitals : small == 1 && at[capitals] == 's' ? capitals + 1 : capitals - 1;
    const int length = capitals + small;
    const int is_mac =
        *at == 'M' && at[length - 1] == 'c' && (length == 2 || (length == 3 && at[1] == 'a'));
    return is_mac && vb_is_upper(at[length]) ? length + 1 + vb_run(at + length + 1, vb_is_lower)
                                             : length;
}

static const char *word(const vb_window *w, const char *at, vb_words *words) {
    const int letters = vb_run(at, vb_is_letter);
    int length = letters;
    while (at[length] == '\'' && vb_is_letter(at[length + 1]))
        length += 1 + vb_run(at + length + 1, vb_is_letter);
    if (length == letters) length = first_part(at);
    if (length >= VB_WORD_BYTES) length = VB_WORD_BYTES - 1;
    if (length > LONGEST_SPELT && (int)strcspn(at, "aeiouyAEIOUY") >= length)
        length = LONGEST_SPELT;
    const int is_code =
        vb_match(at, "AAA?") == at + length && (vb_is_digit(at[-1]) || vb_is_digit(at[length]));
    if (is_code || (vb_find_part(w->voice, VB_SPELT_IN_CAPITALS, at, (size_t)length) &&
                    !vb_among_capitals(w, at, at + length)))
        vb_put_letters(words, at, length);
    else
        vb_put_word(words, at, length);
    return at + length;
}

const char *vb_read_letters(const vb_window *w, const char *at, vb_words *words) {
    static vb_rule *const rules[] = {vb_read_postal,
                                     cross,
                                     vb_read_amount,
                                     vb_read_named_range,
                                     vb_read_abbreviation,
                                     initials,
                                     roman,
                                     letter,
                                     word,
                                     NULL};
    return vb_is_letter(*at) ? vb_apply(rules, w, at, words) : NULL;
}

/* The user's words may hold digits and signs, so the longest that fits is taken before any rule. */
const char *vb_read_user_word(const vb_window *w, const char *at, vb_words *words) {
    char key[VB_WORD_BYTES];
    if (vb_is_alphanumeric(at[-1])) return NULL;
    for (int length = (int)strlen(vb_copy_lower(key, at, (int)strcspn(at, " "))); length;
         length--) {
        const int splits_word =
            vb_is_alphanumeric(at[length]) || (at[length] == '\'' && vb_is_letter(at[length + 1]));
        if (splits_word || !vb_find_part(w->voice, VB_USER_WORD, key, (size_t)length)) continue;
        vb_put_word(words, key, length);
        return at + length;
    }
    return NULL;
}
