/* Phoneme strings as input, in any phone set. README.md gives the notation. */
#ifndef VB_PHONEMES_H
#define VB_PHONEMES_H

#include "utterance.h"

int vb_phonemes_are_known(const vb_voice *voice, const char *text);

/* Adds the words of the next sentence, and moves `*text` past them. */
void vb_read_phonemes(const vb_voice *voice, const char **text, vb_utterance *utterance);

#endif
