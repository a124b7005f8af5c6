/* The rules that turn text into words. Each looks at the text at `at`. If it fits, it puts the
 * words and returns where to go on; otherwise it puts nothing and returns NULL. */
#ifndef VB_RULES_H
#define VB_RULES_H

#include "neighbours.h"
#include "words.h"

typedef const char *vb_rule(const vb_window *window, const char *at, vb_words *words);

vb_rule vb_read_figure; /* any figure, by the next six and its own */
vb_rule vb_read_date;
vb_rule vb_read_day; /* a day of a month, or a decade */
vb_rule vb_read_time;
vb_rule vb_read_code;
vb_rule vb_read_postal;
vb_rule vb_read_amount;
vb_rule vb_read_named_range; /* "Mon-Fri" */
vb_rule vb_read_abbreviation;
vb_rule vb_read_plain_sign;
vb_rule vb_read_address; /* a piece of a web or e-mail address, or of a file's name */
vb_rule vb_read_user_word;
vb_rule vb_read_letters; /* all that starts with a letter */
vb_rule vb_read_symbol;  /* signs and punctuation; it always fits */

/* The forms of a unit that follows a figure at `*end`, which then moves past it. Or NULL. */
const char *vb_unit_after(const vb_window *window, const char **end);

/* The "to" of a range that begins at `start`, or "and" after "between". */
void vb_put_range_word(const vb_window *window, const char *start, vb_words *words);

/* The first of the rules, which end in NULL, that fits. */
static inline const char *vb_apply(vb_rule *const *rules, const vb_window *window, const char *at,
                                   vb_words *words) {
    const char *end = NULL;
    while (*rules && !(end = (*rules++)(window, at, words))) continue;
    return end;
}

#endif
