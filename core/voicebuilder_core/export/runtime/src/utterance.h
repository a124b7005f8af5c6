/* One sentence as phones, syllables, words and phrases. A phrase runs from pause to pause. */
#ifndef VB_UTTERANCE_H
#define VB_UTTERANCE_H

#include "model.h"

enum { VB_MOST_WORDS = 48, VB_MOST_SYLLABLES = 192, VB_MOST_PHONES = 448, VB_LONGEST_WORD = 64 };
enum { VB_NO_MARK, VB_COMMA, VB_STOP, VB_QUESTION, VB_EXCLAMATION, VB_COLON, VB_DASH, VB_QUOTE };
enum { VB_CONTENT = 0, VB_CONJUNCTION = 2, VB_PREPOSITION = 4, VB_TO = 7, VB_QUESTION_WORD = 8 };

/* A word as a front end hands it over. */
typedef struct {
    struct {
        uint8_t phone, stress, tone, starts_syllable;
    } sounds[VB_LONGEST_WORD];
    int length;
    uint8_t word_class, role, punctuation, pause_after;
} vb_spoken_word;

typedef struct {
    uint16_t first_phone;
    uint8_t phones, nucleus; /* with no vowel, the two are equal */
    uint8_t accent;          /* 0, 1, or from 2 a tone */
    uint8_t stress, word;
} vb_syllable;

typedef struct {
    uint8_t first_syllable, syllables, word_class, role, punctuation, phrase;
} vb_word;

typedef struct {
    uint8_t first_word, words, first_syllable, syllables, tone, minor_breaks;
} vb_phrase;

typedef struct {
    struct {
        uint8_t phone, syllable; /* a pause is phone 0, and names the syllable after it */
    } phones[VB_MOST_PHONES];
    vb_syllable syllables[VB_MOST_SYLLABLES];
    vb_word words[VB_MOST_WORDS];
    vb_phrase phrases[VB_MOST_WORDS];
    int phone_count, syllable_count, word_count, phrase_count;
    uint8_t open_question, ends_paragraph;
} vb_utterance;

void vb_begin_utterance(vb_utterance *utterance);

/* Returns 0, and adds nothing, if there is no room. Where no sound of the word is marked as
 * starting a syllable, it is divided by maximal onset. */
int vb_add_word(vb_utterance *utterance, const vb_voice *voice, vb_spoken_word *word);

void vb_end_utterance(vb_utterance *utterance);

/* The stronger of a kind of punctuation and the kind of a character. */
uint8_t vb_punctuate(uint8_t kind, char mark);

void vb_phone_context(const vb_utterance *utterance, int phone, vb_context *context);

#endif
