/* What the rules ask about the text around a place. */
#ifndef VB_NEIGHBOURS_H
#define VB_NEIGHBOURS_H

#include "window.h"

/* Lists of words that hint at a reading, in the order of _CUES in export/device/rule_tables.py. */
enum vb_cue {
    VB_CALLS = 'a',
    VB_SHORT_NUMBERS,
    VB_CODES,
    VB_BEFORE_CODES,
    VB_PAIRED,
    VB_ALSO_STATES,
    VB_PLACES,
    VB_NOT_NOUNS,
    VB_DETERMINERS,
    VB_DURATIONS,
    VB_MARKS,
    VB_MEASURES,
    VB_BEFORE_SECONDS,
    VB_HOURS,
    VB_RATES,
    VB_SILENT_STROKES,
    VB_BEFORE_DATES,
    VB_DOTTED_UNITS,
    VB_STATE_NAMES
};

/* Where the text that fits `shape` ends, or NULL, as it is if `at` is NULL. In a shape
 *     9 is a digit, # all the digits of a run, A a capital, a a small letter, _ one of " -.",
 *     ? makes the sign before it optional, and $ asks that no letter or digit follows.
 * Each sign takes what it can, and none gives anything back. */
const char *vb_match(const char *at, const char *shape);

/* As vb_match, with the first of several shapes that fits. Each has a "|" after it. */
const char *vb_match_any(const char *at, const char *shapes);

/* The value of the longest key at `*at` that does not end within a word. It moves `*at` past it. */
const char *vb_find_longest(const vb_window *window, enum vb_table table, const char **at);

/* The last character before `at`, looking past one space. */
const char *vb_last(const vb_window *window, const char *at);

/* Where a token before `at` starts, with `skipped` others between. NULL before the sentence. */
const char *vb_token_before(const vb_window *window, const char *at, int skipped);

/* That token in lower case, without a closing dot or colon. Returns `key`. */
char *vb_key_before(const vb_window *window, const char *at, int skipped, char *key);

int vb_is_cue(const vb_window *window, const char *text, int length, enum vb_cue cue);

/* Whether one of the last `reach` tokens, or else the next word, is in the list. */
int vb_follows_cue(const vb_window *window, const char *at, int reach, enum vb_cue cue);
int vb_precedes_cue(const vb_window *window, const char *end, enum vb_cue cue);

/* `words` are in lower case, with a space after each. */
int vb_follows(const vb_window *window, const char *at, const char *words);

/* Whether a word in capitals stands before `at` or after `end`. */
int vb_among_capitals(const vb_window *window, const char *at, const char *end);

/* An operand is a figure, a single letter or something in brackets. */
int vb_ends_operand(const char *last);
int vb_starts_operand(const char *at);

/* Whether only operands and operators part a place from an equals sign. */
int vb_in_equation(const vb_window *window, const char *at);

#endif
