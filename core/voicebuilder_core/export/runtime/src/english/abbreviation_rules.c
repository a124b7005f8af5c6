/* Abbreviations, terms and other short forms. */
#include "../for_size.h"

#include "rules.h"

static int goes_on(const char *end) {
    return vb_is_alphanumeric(*end) || *end == '\'' || (*end == '-' && vb_is_lower(end[1]));
}

/* With only a street's name between. */
static int follows_house_number(const vb_window *w, const char *at) {
    for (int names = 1; names <= 3 && vb_match(vb_token_before(w, at, names - 1), "A"); names++)
        if (vb_match(vb_token_before(w, at, names), "#A?a? ")) return 1;
    return 0;
}

/* Whether a short form such as "Feb" or "Sat", with no figure beside it, is a month or a day. */
static int is_dated(const vb_window *w, const char *at, const char *key) {
    return vb_match(at, "Aa") && (!vb_is_among(key, "sat sun wed mon jan mar jun ") ||
                                  vb_follows_cue(w, at, 1, VB_BEFORE_DATES));
}

/* "Dr" and "St". */
static const char *title_or_street(const vb_window *w, const char *at, const char *end,
                                   const char *key) {
    char before[VB_WORD_BYTES], after[VB_WORD_BYTES];
    const int numbered = vb_is_digit(*vb_word_before(w, at, before));
    const int opens = !numbered && at - strlen(before) <= w->text + w->sentence_start + 1;
    int named = (numbered || vb_is_title(before)) && !before[vb_run(before, vb_is_alphanumeric)];
    if (vb_find(w->voice, VB_SENTENCE_OPENERS, vb_copy_lower(before, before, VB_WORD_BYTES)))
        named = 0;
    const int is_title = vb_is_title(vb_word_after(w, end, after)) && (*key == 'd' || opens) &&
                         !follows_house_number(w, at);
    return vb_find(w->voice, named && !is_title ? VB_STREET : VB_TITLE, key);
}

static const char *expansion(const vb_window *w, const char *at, int length, const char *end) {
    char key[VB_WORD_BYTES], word[VB_WORD_BYTES];
    const vb_voice *voice = w->voice;
    const int dotted = end > at + length, capitals = vb_in_capitals(at, length);
    const int is_title = vb_is_upper(*at) && !capitals;
    const int before_number =
        vb_is_digit(end[*end == ' ']) && !(*end == ' ' && vb_ends_sentence(w, end));
    const char *found;
    vb_copy_lower(key, at, length);
    if (vb_find(voice, VB_STREET, key))
        return dotted || !capitals ? title_or_street(w, at, end, key) : NULL;
    if (dotted && before_number && (found = vb_find(voice, VB_BEFORE_NUMBER, key))) return found;
    if ((found = vb_find(voice, VB_MONTH, key)) && strcmp(found, key) && vb_is_upper(*at))
        return before_number || vb_is_digit(*vb_word_before(w, at, word)) || is_dated(w, at, key)
                   ? found
                   : NULL;
    if ((found = vb_find(voice, VB_WEEKDAY, key)) && is_title) {
        vb_copy_lower(word, vb_word_after(w, end + (*end == ','), word), VB_WORD_BYTES);
        return vb_is_digit(*word) || vb_find(voice, VB_MONTH, word) || is_dated(w, at, key) ? found
                                                                                            : NULL;
    }
    if (!(found = vb_find(voice, VB_TITLE, key))) found = vb_find(voice, VB_ABBREVIATION, key);
    if (found && vb_find(voice, VB_ALSO_WORDS, key))
        return dotted && is_title && vb_is_upper(*vb_word_after(w, end, word)) ? found : NULL;
    return capitals && !dotted && !vb_is_among(key, "mr mrs etc vs ") ? NULL : found;
}

static const char *abbreviation(const vb_window *w, const char *at, vb_words *words) {
    int length = vb_run(at, vb_is_letter);
    if (at[length] == '.' && vb_is_letter(at[length + 1]) && !goes_on(at + length + 2)) length += 2;
    if (vb_match(at, "w/o?$")) length = at[2] == 'o' ? 3 : 2;
    if (goes_on(at + length)) return NULL;
    const char *end = at + length + (at[length] == '.'), *found = expansion(w, at, length, end);
    vb_put(words, found);
    return found ? end : NULL;
}

/* A name with a reading of its own, such as "iOS" or "c/o". */
static const char *term(const vb_window *w, const char *at, vb_words *words) {
    const char *end = at, *said = vb_find_longest(w, VB_TERM, &end);
    if (!said || *end == '\'') return NULL;
    const char *sentence = w->text + w->sentence_start;
    if (vb_in_capitals(sentence, (int)(end - sentence)) && vb_among_capitals(w, at, end))
        return NULL;
    vb_put(words, said);
    return end;
}

/* Two units with no figure before them, as in "mg/kg". Single letters are seldom units. */
static const char *rate(const vb_window *w, const char *at, vb_words *words) {
    const size_t above = (size_t)vb_run(at, vb_is_letter);
    if (at[above] != '/') return NULL;
    const char *second = at + above + 1;
    const size_t below = (size_t)vb_run(second, vb_is_alphanumeric);
    const char *top = vb_find_part(w->voice, VB_UNIT, at, above);
    const char *bottom = vb_find_part(w->voice, VB_UNIT, second, below);
    if (!top || !bottom || (above + below == 2 && !vb_match(at, "m/s"))) return NULL;
    vb_put_form(words, top, 1);
    vb_put(words, "per");
    vb_put_form(words, bottom, 0);
    return second + below;
}

/* Short forms that only what follows them explains. */
static const char *short_form(const vb_window *w, const char *at, vb_words *words) {
    static const struct {
        char shape[10], length, words[14];
    } forms[] = {
        {"c. ?999", 2, "circa"}, {"Ft. Aa", 3, "fort"},        {"Ft Aa", 2, "fort"},
        {"AD 9", 2, "A D"},      {"WWI$", 3, "world war one"}, {"WWII$", 4, "world war two"},
    };
    (void)w;
    for (size_t n = 0; n < sizeof forms / sizeof *forms; n++) {
        if (!vb_match(at, forms[n].shape)) continue;
        vb_put(words, forms[n].words);
        return at + forms[n].length;
    }
    return NULL;
}

const char *vb_read_abbreviation(const vb_window *w, const char *at, vb_words *words) {
    static vb_rule *const rules[] = {term, rate, short_form, abbreviation, NULL};
    return vb_apply(rules, w, at, words);
}
