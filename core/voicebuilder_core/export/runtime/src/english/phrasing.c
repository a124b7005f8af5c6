#include "../for_size.h"

#include "phrasing.h"

#include "../tables.h"
#include "../utterance.h"

enum { LONGEST_PHRASE = 16, SHORTEST_PART = 4 };

/* 4 for a word that opens a clause, 3 a phrase, 1 for any other that leans on the next word. */
static int opening_strength(const vb_voice *voice, const char *text) {
    char word[VB_WORD_BYTES];
    vb_copy_lower(word, text, VB_WORD_BYTES);
    if (vb_find(voice, VB_CLAUSE_OPENERS, word)) return 4;
    return vb_find(voice, VB_PHRASE_OPENERS, word) ? 3 : !!vb_find(voice, VB_LEANING, word);
}

static int boundary_strength(const vb_voice *voice, const vb_written_word *after) {
    const int mark = after[-1].punctuation, opening = opening_strength(voice, after->text);
    if (mark == VB_COLON || mark == VB_DASH) return 10;
    if (mark == VB_COMMA) return opening == 4 ? 8 : 7;
    return mark == VB_STOP || opening_strength(voice, after[-1].text) ? -4 : opening;
}

int vb_best_cut(const vb_voice *voice, const vb_written_word *words, int count) {
    int best = 0, best_merit = 0;
    for (int at = SHORTEST_PART; at <= count - SHORTEST_PART; at++) {
        const int imbalance = 2 * at > count ? 2 * at - count : count - 2 * at;
        const int merit = count * boundary_strength(voice, words + at) - 2 * imbalance;
        if (!best || merit > best_merit) best = at, best_merit = merit;
    }
    return best;
}

void vb_place_pauses(const vb_voice *voice, vb_written_word *words, int count) {
    for (int start = 0, end = 1; end <= count; end++) {
        const int mark = words[end - 1].punctuation;
        words[end - 1].pause_after = end == count || (mark != VB_NO_MARK && mark != VB_QUOTE);
        if (!words[end - 1].pause_after) continue;
        while (end - start > LONGEST_PHRASE) {
            const int seen = LONGEST_PHRASE + SHORTEST_PART;
            start += vb_best_cut(voice, words + start, end - start < seen ? end - start : seen);
            words[start - 1].pause_after = 1;
        }
        start = end;
    }
}
