/* A phone's context, column for column as in Voicebuilder's text/contexts.py. */
#include "for_size.h"

#include "utterance.h"

enum { ABSENT = -1, LARGEST = 254, ONSET = 0, NUCLEUS, CODA };

typedef int (*property)(const vb_utterance *, int);

/* Marked items before and after one, and the steps back and ahead to the nearest. */
typedef struct {
    int before, after, back, ahead;
} surroundings;

static int is_stressed(const vb_utterance *u, int at) { return u->syllables[at].stress > 0; }
static int is_accented(const vb_utterance *u, int at) { return u->syllables[at].accent == 1; }
static int is_content(const vb_utterance *u, int at) { return !u->words[at].word_class; }

static surroundings survey(const vb_utterance *u, property marked, int first, int count, int own) {
    surroundings found = {0, 0, 0, 0};
    for (int at = first; at < first + count; at++) {
        if (at == own || !marked(u, at)) continue;
        if (at < own) {
            found.before++;
            found.back = own - at;
        } else if (!found.after++) {
            found.ahead = at - own;
        }
    }
    return found;
}

static void put(uint8_t **row, int value) {
    *(*row)++ = (uint8_t)((value < LARGEST ? value : LARGEST) + 1);
}

static void put_pair(uint8_t **row, int first, int second) {
    put(row, first);
    put(row, second);
}

static void put_absent(uint8_t **row, int count) {
    while (count--) put(row, ABSENT);
}

static void put_place(uint8_t **row, int index, int count) {
    put_pair(row, index + 1, count - index);
}

static void put_syllable(uint8_t **row, const vb_utterance *u, int at) {
    const int exists = at >= 0 && at < u->syllable_count;
    put_pair(row, exists && is_stressed(u, at), exists ? u->syllables[at].accent : 0);
    put(row, exists ? u->syllables[at].phones : 0);
}

static void put_word(uint8_t **row, const vb_utterance *u, int at) {
    const int exists = at >= 0 && at < u->word_count;
    put_pair(row, exists ? u->words[at].word_class : ABSENT, exists ? u->words[at].syllables : 0);
}

static void put_phrase(uint8_t **row, const vb_utterance *u, int at) {
    const int exists = at >= 0 && at < u->phrase_count;
    put_pair(row, exists ? u->phrases[at].syllables : 0, exists ? u->phrases[at].words : 0);
}

static void put_totals(uint8_t **row, const vb_utterance *u) {
    put_pair(row, u->syllable_count, u->word_count);
    put(row, u->phrase_count);
}

static void put_pause(uint8_t **row, const vb_utterance *u, int syllable) {
    const int word = syllable < u->syllable_count ? u->syllables[syllable].word : u->word_count;
    const int phrase = word < u->word_count ? u->words[word].phrase : u->phrase_count;
    put_absent(row, 2);
    put_syllable(row, u, syllable - 1);
    put_absent(row, 16);
    put_syllable(row, u, syllable);
    put_word(row, u, word - 1);
    put_absent(row, 8);
    put_word(row, u, word);
    put_phrase(row, u, phrase - 1);
    put_absent(row, 2);
    put_place(row, 0, u->phrase_count);
    put_absent(row, 1);
    put_phrase(row, u, phrase);
    put_totals(row, u);
    put_absent(row, 4);
    put_pair(row, word ? u->words[word - 1].punctuation : VB_NO_MARK, ABSENT);
}

static void put_stresses(uint8_t **row, const vb_utterance *u, const vb_phrase *phrase, int own) {
    const int first = phrase->first_syllable;
    const surroundings stress = survey(u, is_stressed, first, phrase->syllables, own);
    const surroundings accent = survey(u, is_accented, first, phrase->syllables, own);
    /* Festival's counts are one too high, and pass over the phrase's first syllable. */
    put_pair(row, stress.before + 1 - (own > first && is_stressed(u, first)), stress.after + 1);
    put_pair(row, accent.before + 1 - (own > first && is_accented(u, first)), accent.after + 1);
    put_pair(row, stress.back, stress.ahead);
    put_pair(row, accent.back, accent.ahead);
}

static void put_speech(uint8_t **row, const vb_utterance *u, int phone) {
    const int s = u->phones[phone].syllable, w = u->syllables[s].word, p = u->words[w].phrase;
    const vb_syllable *syllable = &u->syllables[s];
    const vb_word *word = &u->words[w];
    const vb_phrase *phrase = &u->phrases[p];
    const int place = phone - syllable->first_phone, in_word = s - word->first_syllable;
    const int nucleus = syllable->nucleus;
    const surroundings content = survey(u, is_content, phrase->first_word, phrase->words, w);

    put_place(row, place, syllable->phones);
    put_syllable(row, u, s - 1);
    put_syllable(row, u, s);
    put_place(row, in_word, word->syllables);
    put_place(row, s - phrase->first_syllable, phrase->syllables);
    put_stresses(row, u, phrase, s);
    put(row, nucleus < syllable->phones ? u->phones[syllable->first_phone + nucleus].phone : 0);
    put_syllable(row, u, s + 1);

    put_word(row, u, w - 1);
    put_word(row, u, w);
    put_place(row, w - phrase->first_word, phrase->words);
    put_pair(row, content.before, content.after);
    put_pair(row, content.back, content.ahead);
    put_word(row, u, w + 1);

    put_phrase(row, u, p - 1);
    put_phrase(row, u, p);
    put_place(row, phrase->minor_breaks, u->phrase_count);
    put(row, phrase->tone);
    put_phrase(row, u, p + 1);
    put_totals(row, u);

    put(row, place < nucleus ? ONSET : place == nucleus ? NUCLEUS : CODA);
    put(row, !place && !in_word);
    put(row, place + 1 == syllable->phones && in_word + 1 == word->syllables);
    put(row, syllable->stress);
    put_pair(row, word->punctuation, word->role);
}

void vb_phone_context(const vb_utterance *u, int phone, vb_context *context) {
    uint8_t *row = context->columns;
    for (int at = phone - 2; at <= phone + 2; at++)
        put(&row, at >= 0 && at < u->phone_count ? u->phones[at].phone : ABSENT);
    if (u->phones[phone].phone)
        put_speech(&row, u, phone);
    else
        put_pause(&row, u, u->phones[phone].syllable);
}
