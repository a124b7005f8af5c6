/* The rules that turn text into words. Each looks at the text at `at`. If it fits, it puts the
 * words and returns where to go on; otherwise it puts nothing and returns NULL. */
#ifndef VB_RULES_H
#define VB_RULES_H

#include "window.h"
#include "words.h"

typedef const char *vb_rule(const vb_window *window, const char *at, vb_words *words);

vb_rule vb_read_calendar; /* dates and times of day */
vb_rule vb_read_figure;   /* amounts, measures, telephone numbers and other figures */
vb_rule vb_read_address;  /* a piece of a web or e-mail address, or of a file's name */
vb_rule vb_read_user_word;
vb_rule vb_read_letters; /* abbreviations, Roman numerals, initials and words */
vb_rule vb_read_symbol;  /* signs and punctuation; it always fits */

/* The first of the rules, which end in NULL, that fits. */
static inline const char *vb_apply(vb_rule *const *rules, const vb_window *window, const char *at,
                                   vb_words *words) {
    const char *end = NULL;
    while (*rules && !(end = (*rules++)(window, at, words))) continue;
    return end;
}

#endif
