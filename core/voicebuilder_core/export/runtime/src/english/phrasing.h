/* Where a reader would draw breath in a long stretch of words. */
#ifndef VB_PHRASING_H
#define VB_PHRASING_H

#include "../voice.h"
#include "words.h"

/* The index of the word that best starts a second part. There are at least eight. */
int vb_best_cut(const vb_voice *voice, const vb_written_word *words, int count);

/* At punctuation, at the end, and within long phrases. */
void vb_place_pauses(const vb_voice *voice, vb_written_word *words, int count);

#endif
