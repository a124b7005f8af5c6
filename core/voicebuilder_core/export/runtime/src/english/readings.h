/* Chooses among the ways to say one spelling, from the words beside it in its phrase. */
#ifndef VB_READINGS_H
#define VB_READINGS_H

#include "sounds.h"
#include "words.h"

/* The sounds of `phrase[index]`, and its class, role and punctuation. */
void vb_choose_reading(const vb_voice *voice, const vb_written_word *phrase, int count, int index,
                       vb_spoken_word *spoken);

#endif
