/* Digits to English words. */
#ifndef VB_NUMBERS_H
#define VB_NUMBERS_H

#include "words.h"

/* Of at most four digits. */
int vb_value(const char *digits, int length);

/* The length of a number such as "1,200.5" or ".5", or 0. A very long one is cut or refused. */
int vb_number_at(const char *at);

void vb_put_cardinal(vb_words *words, int number); /* below a million */
void vb_put_digits(vb_words *words, const char *text, int length);

/* An unsigned number as written, such as "1,200" or ".5". Its whole part has 15 digits at most. */
void vb_put_decimal(vb_words *words, const char *text, int length);

/* The last two digits of a year or a time. */
void vb_put_pair(vb_words *words, int number);
void vb_put_year(vb_words *words, int year);

/* Up to four digits as a house's or a room's number is said: "two twenty one". */
void vb_put_in_pairs(vb_words *words, const char *digits, int length);
void vb_put_duration(vb_words *words, int hours, int minutes, int seconds);

/* These change the last word of the number just put. */
void vb_make_ordinal(vb_words *words);
void vb_make_plural(vb_words *words);

#endif
