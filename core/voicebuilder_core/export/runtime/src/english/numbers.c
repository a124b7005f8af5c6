#include "../for_size.h"

#include "numbers.h"

#include "neighbours.h"

/* Longer runs are read digit by digit, which also bounds the words that one rule puts. */
enum { LONGEST_WHOLE = 15, MOST_PLACES = 8 };

static const char SMALL[][10] = {
    "zero",     "one",     "two",     "three",     "four",     "five",     "six",
    "seven",    "eight",   "nine",    "ten",       "eleven",   "twelve",   "thirteen",
    "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
};
static const char TENS[][8] = {"twenty", "thirty",  "forty",  "fifty",
                               "sixty",  "seventy", "eighty", "ninety"};
static const char SCALES[][9] = {"", "thousand", "million", "billion", "trillion"};

int vb_value(const char *digits, int length) {
    int value = 0;
    for (int at = 0; at < length; at++) value = 10 * value + digits[at] - '0';
    return value;
}

/* As in India: "12,50,000". */
static const char *lakhs_end(const char *at) {
    return vb_match_any(at, "99?,99,999|99?,99,99,999|");
}

int vb_number_at(const char *at) {
    int length = vb_digits_at(at), digits = length;
    const char *lakhs = lakhs_end(at);
    if (length > LONGEST_WHOLE) return 0;
    if (lakhs && !vb_is_digit(*lakhs))
        length = (int)(lakhs - at);
    else if (length && length <= 3 && *at != '0')
        for (; at[length] == ',' && vb_digits_at(at + length + 1) == 3 && digits <= 12; digits += 3)
            length += 4;
    const int places = at[length] == '.' ? vb_digits_at(at + length + 1) : 0;
    return places ? length + 1 + (places < MOST_PLACES ? places : MOST_PLACES) : length;
}

/* is_last_part: it ends a number that has higher groups. */
static void put_group(vb_words *words, int number, const char *scale, int is_last_part) {
    const int rest = number % 100;
    if (number >= 100) {
        vb_put(words, SMALL[number / 100]);
        vb_put(words, "hundred");
    }
    if (words->is_british && rest && (number >= 100 || is_last_part)) vb_put(words, "and");
    if (rest >= 20) vb_put(words, TENS[rest / 10 - 2]);
    if (rest >= 20 ? rest % 10 : rest) vb_put(words, SMALL[rest >= 20 ? rest % 10 : rest]);
    if (number) vb_put(words, scale);
}

void vb_put_cardinal(vb_words *words, int number) {
    if (!number) vb_put(words, SMALL[0]);
    put_group(words, number / 1000, SCALES[1], 0);
    put_group(words, number % 1000, SCALES[0], number >= 1000);
}

void vb_put_digits(vb_words *words, const char *text, int length) {
    for (int at = 0; at < length; at++)
        if (vb_is_digit(text[at])) vb_put(words, SMALL[text[at] - '0']);
}

/* The word for a group that has so many digits after it. NULL if no group ends there. */
static const char *scale_of(int digits, int in_lakhs) {
    if (in_lakhs && digits > 3) return digits == 5 ? "lakh" : digits == 7 ? "crore" : NULL;
    return digits % 3 ? NULL : SCALES[digits / 3];
}

void vb_put_decimal(vb_words *words, const char *text, int length) {
    int whole = 0, digits = 0, group = 0;
    for (; whole < length && text[whole] != '.'; whole++) digits += vb_is_digit(text[whole]);
    const int in_lakhs = lakhs_end(text) == text + whole;
    if (*text == '0') {
        vb_put_digits(words, text, whole);
    } else {
        for (int at = 0; at < whole; at++) {
            if (!vb_is_digit(text[at])) continue;
            group = 10 * group + text[at] - '0';
            const char *scale = scale_of(--digits, in_lakhs);
            if (!scale) continue;
            put_group(words, group, scale, !digits && whole > 3);
            group = 0;
        }
    }
    if (whole < length) vb_put(words, "point");
    vb_put_digits(words, text + whole, length - whole);
}

void vb_put_pair(vb_words *words, int number) {
    if (number < 10) vb_put(words, "oh");
    vb_put_cardinal(words, number);
}

void vb_put_year(vb_words *words, int year) {
    const int century = year / 100, rest = year % 100;
    if (!century || (century % 10 == 0 && rest < 10)) {
        vb_put_cardinal(words, year);
        return;
    }
    vb_put_cardinal(words, century);
    if (rest)
        vb_put_pair(words, rest);
    else
        vb_put(words, "hundred");
}

void vb_put_in_pairs(vb_words *words, const char *digits, int length) {
    if (*digits == '0')
        vb_put_digits(words, digits, length);
    else
        vb_put_year(words, vb_value(digits, length));
}

void vb_put_duration(vb_words *words, int hours, int minutes, int seconds) {
    static const char names[][9] = {"hour|+", "minute|+", "second|+"};
    const int counts[] = {hours, minutes, seconds};
    for (int part = 0; part < 3; part++) {
        if (!counts[part] && (part < 2 || hours || minutes)) continue;
        vb_put_cardinal(words, counts[part]);
        vb_put_form(words, names[part], counts[part] != 1);
    }
}

typedef struct {
    char ending[6], replacement[7];
} change;

/* The last of `changes` has no ending, and so always fits. */
static void apply_first(vb_words *words, const change *changes) {
    while (!vb_ends_with(vb_last_word(words), changes->ending)) changes++;
    vb_inflect(words, (int)strlen(changes->ending), changes->replacement);
}

void vb_make_ordinal(vb_words *words) {
    static const change changes[] = {
        {"one", "first"}, {"two", "second"}, {"three", "third"}, {"ve", "fth"},
        {"ht", "hth"},    {"ne", "nth"},     {"y", "ieth"},      {"", "th"},
    };
    apply_first(words, changes);
}

void vb_make_plural(vb_words *words) {
    static const change changes[] = {{"y", "ies"}, {"x", "xes"}, {"lf", "lves"}, {"", "s"}};
    apply_first(words, changes);
}
