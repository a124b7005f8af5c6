/* Characters and short strings, free of the C library's locale. Signs are as in Windows-1252. */
#ifndef VB_LETTERS_H
#define VB_LETTERS_H

#include <string.h>

enum { VB_WORD_BYTES = 30 }; /* with the closing 0 */

#define VB_DIGITS "0123456789"
#define VB_EM_DASH '\x97'
#define VB_ELLIPSIS '\x85'
#define VB_DEGREE '\xB0'
#define VB_MICRO '\xB5'

static inline int vb_is_upper(char c) { return c >= 'A' && c <= 'Z'; }
static inline int vb_is_lower(char c) { return c >= 'a' && c <= 'z'; }
static inline int vb_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline int vb_is_letter(char c) { return vb_is_upper(c) || vb_is_lower(c); }
static inline int vb_is_alphanumeric(char c) { return vb_is_letter(c) || vb_is_digit(c); }
static inline int vb_is_gap(char c) { return c == ' ' || c == '\n' || !c; }
static inline int vb_is_one_of(char c, const char *set) { return c && strchr(set, c); }
static inline char vb_lower(char c) { return vb_is_upper(c) ? (char)(c + 'a' - 'A') : c; }
static inline char vb_upper(char c) { return vb_is_lower(c) ? (char)(c + 'A' - 'a') : c; }

/* How many characters at the start of `text` pass the test. */
int vb_run(const char *text, int (*test)(char));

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
