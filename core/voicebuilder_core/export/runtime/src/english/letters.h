/* Characters and short strings, free of the C library's locale. A sign is one byte: see
 * Voicebuilder's export/device/character_set.py. */
#ifndef VB_LETTERS_H
#define VB_LETTERS_H

#include <string.h>

enum { VB_WORD_BYTES = 30 }; /* with the closing 0 */

#define VB_DIGITS "0123456789"
#define VB_EM_DASH '\x97'
#define VB_ELLIPSIS '\x85'
#define VB_DEGREE '\xB0'
#define VB_MIDDLE_DOT '\xB7'
#define VB_TIMES '\xD7'
#define VB_MINUS '\x96'
#define VB_ARROW '\x9B'
#define VB_ROOT '\x8E'
#define VB_OPERATORS "\xB7\xD7\xF7\x96\x8E"      /* the dot, times, divided by, minus and root */
#define VB_EQUALITIES "=\x8A\x8D"                /* with "not equal" and "about" */
#define VB_RELATIONS "<>!\x8A\x8B\x8C\x8D"       /* the ! is that of != */
#define VB_COMMON_CURRENCIES "$\xA3\x80\xA5\x83" /* dollar, pound, euro, yen and rupee */

static inline int vb_is_upper(char c) { return c >= 'A' && c <= 'Z'; }
static inline int vb_is_lower(char c) { return c >= 'a' && c <= 'z'; }
static inline int vb_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline int vb_is_letter(char c) { return vb_is_upper(c) || vb_is_lower(c); }
static inline int vb_is_alphanumeric(char c) { return vb_is_letter(c) || vb_is_digit(c); }
static inline int vb_is_greek(char c) {
    return (unsigned char)c >= 0xD8 && (unsigned char)c <= 0xF1;
}
static inline int vb_is_gap(char c) { return c == ' ' || c == '\n' || !c; }
static inline int vb_is_one_of(char c, const char *set) { return c && strchr(set, c); }
static inline char vb_lower(char c) { return vb_is_upper(c) ? (char)(c + 'a' - 'A') : c; }
static inline char vb_upper(char c) { return vb_is_lower(c) ? (char)(c + 'A' - 'a') : c; }

/* How many characters at the start of `text` pass the test. */
int vb_run(const char *text, int (*test)(char));

int vb_digits_at(const char *text);

/* Whether a figure starts here, perhaps after a currency's sign. */
int vb_starts_amount(const char *text);

/* Both cut what does not fit in VB_WORD_BYTES, and return `word`. */
char *vb_copy(char *word, const char *text, int length);
char *vb_copy_lower(char *word, const char *text, int length);

int vb_ends_with(const char *word, const char *ending);

/* `words` has a space after each. */
int vb_is_among(const char *word, const char *words);

/* Has a capital and no small letter. */
int vb_in_capitals(const char *text, int length);

/* A capital, and no other after it. */
int vb_is_title(const char *word);

#endif
