/* The words to say, as the rules give them: a lone capital is a letter's name. */
#ifndef VB_WORDS_H
#define VB_WORDS_H

#include <stdint.h>

#include "letters.h"

/* A sentence is cut once it passes VB_LONGEST_SENTENCE. The rest is room for what one rule says. */
enum { VB_LONGEST_SENTENCE = 40, VB_QUEUED_WORDS = 84 };

typedef struct {
    char text[VB_WORD_BYTES];
    uint8_t punctuation, pause_after;
} vb_written_word;

typedef struct {
    vb_written_word items[VB_QUEUED_WORDS];
    int count;
    uint8_t is_british; /* "one hundred and five", "the fifth of May" */
} vb_words;

void vb_put_word(vb_words *words, const char *text, int length);

/* Words with spaces between them, where a comma is a pause, up to any "|". NULL says nothing. */
void vb_put(vb_words *words, const char *text);

/* A table's forms have a "|" between them, and "+" is the form before with an "s". */
const char *vb_form(const char *forms, int index); /* NULL if there are too few */
void vb_put_form(vb_words *words, const char *forms, int index);

/* The name of each letter; all else is passed over. */
void vb_put_letters(vb_words *words, const char *text, int length);

void vb_put_mark(vb_words *words, char mark);

/* Takes `dropped` letters off the last word, and adds `ending`. */
void vb_inflect(vb_words *words, int dropped, const char *ending);

const char *vb_last_word(const vb_words *words);

#endif
