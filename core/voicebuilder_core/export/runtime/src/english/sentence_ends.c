/* Whether a full stop ends the sentence or an abbreviation, from the tokens on either side. */
#include "../for_size.h"

#include "neighbours.h"

static const char OPENERS[] = "\"'([{_*", CLOSERS[] = "\"')]}_*";

/* As in "J.", "U.S." and "XIV.". `stop` points at the full stop. */
static int is_initial(const char *start, const char *stop) {
    const char *first = stop;
    while (first > start && vb_is_one_of(first[-1], "IVX")) first--;
    if (first == stop && stop > start && vb_is_letter(stop[-1])) first--;
    return first < stop && !vb_is_letter(first[-1]) && (first == start || first[-1] != '\'');
}

static int is_abbreviation(const vb_window *w, const char *start, const char *stop,
                           const char *stem) {
    const vb_voice *voice = w->voice;
    if (*stop != '.' || stop[-1] == '.') return 0;
    if (vb_find(voice, VB_TITLE, stem) || vb_find(voice, VB_ABBREVIATION, stem)) return 1;
    if (vb_is_cue(w, stem, VB_WORD_BYTES, VB_DOTTED_UNITS)) return 1;
    const char *street = vb_find(voice, VB_STREET_TYPE, stem);
    if (vb_is_upper(*start) && street && strcmp(street, stem)) return 1;
    if (strchr(stem, '-')) stem = strrchr(stem, '-') + 1; /* of a range such as "Mon.-Fri." */
    const char *month = vb_find(voice, VB_MONTH, stem);
    if (vb_is_upper(*start) && (vb_find(voice, VB_WEEKDAY, stem) || (month && strcmp(month, stem))))
        return 1;
    return is_initial(start, stop);
}

static int opens_sentence(const vb_voice *voice, const char *token) {
    char word[VB_WORD_BYTES];
    return !!vb_find(voice, VB_SENTENCE_OPENERS,
                     vb_copy_lower(word, token, (int)strcspn(token, "', ")));
}

int vb_ends_sentence(const vb_window *w, const char *gap) {
    const vb_voice *voice = w->voice;
    if (!gap[0] || !gap[1] || gap[1] == '\n') return 1;
    const char *start = vb_token_start(w, gap), *stop = gap - 1;
    while (stop > start && vb_is_one_of(*stop, CLOSERS)) stop--;
    if (stop < start || !vb_is_one_of(*stop, ".?!\x85")) return 0;
    start += strspn(start, OPENERS);

    char stem[VB_WORD_BYTES], before[VB_WORD_BYTES];
    vb_copy_lower(stem, start, (int)(stop - start) + (*stop != '.'));
    const char *next = gap + 1 + strspn(gap + 1, OPENERS);
    const int is_closed = stop + 1 < gap, abbreviated = is_abbreviation(w, start, stop, stem);
    const int trails_off = *stop == VB_ELLIPSIS || (*stop == '.' && stop[-1] == '.');
    const int takes_number = !!vb_find(voice, VB_BEFORE_NUMBER, stem);
    const int may_be_word = !!vb_find(voice, VB_ALSO_WORDS, stem);
    if (!is_closed && !trails_off && !abbreviated && !takes_number) return 1;
    if (takes_number && vb_is_digit(*next)) /* but for "He said no. 3 men left." */
        return vb_match(start, "no.") &&
               vb_follows(w, start, "is was say says said answered voted replied or ");
    if (!vb_is_upper(*next)) return !is_closed && may_be_word;
    if (!abbreviated || (may_be_word && vb_is_lower(*start))) return 1;
    if (!strncmp(start, "I.", 2) && vb_is_lower(*vb_word_before(w, start, before))) return 1;
    const int is_title = vb_find(voice, VB_TITLE, stem) && !vb_find(voice, VB_STREET, stem);
    return !is_title && opens_sentence(voice, next);
}
