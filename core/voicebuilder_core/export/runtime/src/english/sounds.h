/* Where a word's sounds come from. They are a C string, with a byte for each phone: three times
 * its index, plus its stress. */
#ifndef VB_SOUNDS_H
#define VB_SOUNDS_H

#include "../tables.h"
#include "../utterance.h"
#include "letters.h"

enum { VB_STRESSES = 3, VB_SOUNDS_BYTES = VB_LONGEST_WORD + 1 };

/* Each takes a word in lower case, and a buffer of VB_SOUNDS_BYTES. */

/* From the compressed lexicon. Returns 0 if the word is not there. */
int vb_look_up(const vb_voice *voice, const char *word, char *sounds);

/* From the letter-to-sound model. They may be empty. */
void vb_guess(const vb_voice *voice, const char *word, char *sounds);

/* From the lexicon, from a word in it, or else from the letters. One that was written in capitals
 * may be an acronym. */
void vb_pronounce(const vb_voice *voice, const char *word, int in_capitals, char *sounds);

/* Adds as many as fit. NULL adds none. */
void vb_append_sounds(char *sounds, const char *more);

static inline int vb_starts_with_vowel(const vb_voice *voice, const char *sounds) {
    const char phone = (char)((uint8_t)*sounds / VB_STRESSES);
    return phone && vb_find_part(voice, VB_VOWEL, &phone, 1);
}

#endif
