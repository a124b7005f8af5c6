#include "numbers.h"
#include "rules.h"

enum { LONGEST_INITIALS = 32 };

static int goes_on(const char *end) {
    return vb_is_alphanumeric(*end) || *end == '\'' || (*end == '-' && vb_is_lower(end[1]));
}

/* "Dr" and "St". */
static const char *title_or_street(const vb_window *w, const char *at, const char *end,
                                   const char *key) {
    char before[VB_WORD_BYTES], after[VB_WORD_BYTES];
    const int numbered = vb_is_digit(*vb_word_before(w, at, before));
    const int opens = !numbered && at - strlen(before) <= w->text + w->sentence_start + 1;
    int named = numbered || (vb_is_title(before) && !before[vb_run(before, vb_is_letter)]);
    if (vb_find(w->voice, VB_SENTENCE_OPENERS, vb_copy_lower(before, before, VB_WORD_BYTES)))
        named = 0;
    const int is_title = vb_is_upper(*vb_word_after(w, end, after)) && (*key == 'd' || opens);
    return vb_find(w->voice, named && !is_title ? VB_STREET : VB_TITLE, key);
}

static const char *expansion(const vb_window *w, const char *at, int length, const char *end) {
    char key[VB_WORD_BYTES], word[VB_WORD_BYTES];
    const vb_voice *voice = w->voice;
    const int dotted = end > at + length, capitals = vb_in_capitals(at, length);
    const int is_title = vb_is_upper(*at) && !capitals;
    const int before_number = vb_is_digit(end[*end == ' ']);
    const char *found;
    vb_copy_lower(key, at, length);
    if (vb_find(voice, VB_STREET, key))
        return dotted || !capitals ? title_or_street(w, at, end, key) : NULL;
    if (dotted && before_number && (found = vb_find(voice, VB_BEFORE_NUMBER, key))) return found;
    if ((found = vb_find(voice, VB_MONTH, key)) && strcmp(found, key) && vb_is_upper(*at))
        return before_number || vb_is_digit(*vb_word_before(w, at, word)) ? found : NULL;
    if ((found = vb_find(voice, VB_WEEKDAY, key)) && is_title) {
        vb_copy_lower(word, vb_word_after(w, end + (*end == ','), word), VB_WORD_BYTES);
        return vb_is_digit(*word) || vb_find(voice, VB_MONTH, word) ? found : NULL;
    }
    if (!(found = vb_find(voice, VB_TITLE, key))) found = vb_find(voice, VB_ABBREVIATION, key);
    if (found && vb_find(voice, VB_ALSO_WORDS, key))
        return dotted && is_title && vb_is_upper(*vb_word_after(w, end, word)) ? found : NULL;
    return capitals && !dotted && !vb_is_among(key, "mr mrs etc vs ") ? NULL : found;
}

static const char *abbreviation(const vb_window *w, const char *at, vb_words *words) {
    int length = vb_run(at, vb_is_letter);
    if (at[length] == '.' && vb_is_letter(at[length + 1]) && !goes_on(at + length + 2)) length += 2;
    if (!strncmp(at, "w/", 2)) length = at[2] == 'o' ? 3 : 2;
    if (goes_on(at + length)) return NULL;
    const char *end = at + length + (at[length] == '.'), *found = expansion(w, at, length, end);
    vb_put(words, found);
    return found ? end : NULL;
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

static int among_capitals(const vb_window *w, const char *at, const char *end) {
    char word[VB_WORD_BYTES];
    if (vb_in_capitals(vb_word_before(w, at, word), VB_WORD_BYTES) && word[1]) return 1;
    return vb_in_capitals(vb_word_after(w, end, word), VB_WORD_BYTES) && word[1];
}

/* One letter alone is its name, but for the words "a" and "I". */
static const char *letter(const vb_window *w, const char *at, vb_words *words) {
    char before[VB_WORD_BYTES], after[VB_WORD_BYTES];
    if (vb_is_letter(at[1 + (at[1] == '\'')])) return NULL;
    if (*at == 'x' && vb_is_digit(*vb_word_before(w, at, before)) &&
        vb_is_digit(at[1 + (at[1] == ' ')])) {
        vb_put(words, "by");
        return at + 1;
    }
    const int is_initial = vb_is_upper(*at) && at[1] == '.' && at[2] != '.' &&
                           (*at != 'I' || *vb_word_after(w, at + 2, after));
    int is_name = is_initial || !vb_is_one_of(*at, "aAiI") || vb_is_one_of(at[-1], VB_DIGITS "&") ||
                  vb_is_one_of(at[1], VB_DIGITS "&");
    const size_t previous = strlen(vb_word_before(w, at, before));
    if (*at == 'A' && previous && vb_is_letter(before[previous - 1]) &&
        !among_capitals(w, at, at + 1))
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
    if (vb_find_part(w->voice, VB_SPELT_IN_CAPITALS, at, (size_t)length) &&
        !among_capitals(w, at, at + length))
        vb_put_letters(words, at, length);
    else
        vb_put_word(words, at, length);
    return at + length;
}

const char *vb_read_letters(const vb_window *w, const char *at, vb_words *words) {
    static vb_rule *const rules[] = {abbreviation, initials, roman, letter, word, NULL};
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
