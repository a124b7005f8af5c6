/* A window that slides over the caller's text, and holds it as plain characters.
 * White space becomes one space, and a blank line adds '\n'. */
#ifndef VB_WINDOW_H
#define VB_WINDOW_H

#include "../tables.h"
#include "letters.h"

enum { VB_WINDOW_BYTES = 224 };

typedef struct {
    const vb_voice *voice;
    const char *source; /* what is not yet in the window */
    /* The first character is always a space, and the rest after `length` are 0, so a rule may look
     * one back and a few ahead without a check. */
    char text[VB_WINDOW_BYTES + 16];
    int length, at, sentence_start, line_ends;
    uint8_t in_exponent, in_greek_word;
    size_t skipped; /* characters that have no reading */
    const char *first_skipped;
} vb_window;

void vb_open_window(vb_window *window, const vb_voice *voice, const char *source);

/* Keeps some text before `at`, and reads on after it. */
void vb_slide_window(vb_window *window);

/* Where the token that reaches up to `end` starts. */
const char *vb_token_start(const vb_window *window, const char *end);

/* The last token of this sentence before `at`, without opening quotes. Returns `word`. */
char *vb_word_before(const vb_window *window, const char *at, char *word);

/* The letters and digits after the space at `end`, if there is one in this sentence. */
char *vb_word_after(const vb_window *window, const char *end, char *word);

/* Whether the sentence ends at the space, or the end of the text, at `gap`. */
int vb_ends_sentence(const vb_window *window, const char *gap);

#endif
