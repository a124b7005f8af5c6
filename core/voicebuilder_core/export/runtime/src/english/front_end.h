/* English text to utterances: normalise, cut, phrase and pronounce. It follows Voicebuilder's
 * text/english/, and takes its word lists from the voice. */
#ifndef VB_FRONT_END_H
#define VB_FRONT_END_H

#include "../utterance.h"
#include "window.h"
#include "words.h"

typedef struct {
    vb_window window;
    vb_words words; /* of the sentence in hand, not yet spoken */
    int is_complete, ends_paragraph;
} vb_english;

void vb_begin_english(vb_english *english, const vb_voice *voice, const char *text);

/* Fills `words` until the sentence ends or grows too long. */
void vb_gather_words(vb_english *english);

/* Adds the words of the next sentence, or of a part of a long one. None at the text's end. */
void vb_read_english(vb_english *english, vb_utterance *utterance);

#endif
