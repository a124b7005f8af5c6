/* Digits to American English words, without "and". */
#ifndef VB_NUMBERS_H
#define VB_NUMBERS_H

#include "words.h"

/* Of at most four digits. */
int vb_value(const char *digits, int length);

void vb_put_cardinal(vb_words *words, int number); /* below a million */
void vb_put_digits(vb_words *words, const char *text, int length);

/* An unsigned number as written, such as "1,200" or ".5". Its whole part has 15 digits at most. */
void vb_put_decimal(vb_words *words, const char *text, int length);

/* The last two digits of a year or a time. */
void vb_put_pair(vb_words *words, int number);
void vb_put_year(vb_words *words, int year);

/* These change the last word of the number just put. */
void vb_make_ordinal(vb_words *words);
void vb_make_plural(vb_words *words);

#endif
