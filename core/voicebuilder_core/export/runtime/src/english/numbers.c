#include "numbers.h"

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

static void put_group(vb_words *words, int number, int scale) {
    const int rest = number % 100;
    if (number >= 100) {
        vb_put(words, SMALL[number / 100]);
        vb_put(words, "hundred");
    }
    if (rest >= 20) vb_put(words, TENS[rest / 10 - 2]);
    if (rest >= 20 ? rest % 10 : rest) vb_put(words, SMALL[rest >= 20 ? rest % 10 : rest]);
    if (number) vb_put(words, SCALES[scale]);
}

void vb_put_cardinal(vb_words *words, int number) {
    if (!number) vb_put(words, SMALL[0]);
    put_group(words, number / 1000, 1);
    put_group(words, number % 1000, 0);
}

void vb_put_digits(vb_words *words, const char *text, int length) {
    for (int at = 0; at < length; at++)
        if (vb_is_digit(text[at])) vb_put(words, SMALL[text[at] - '0']);
}

void vb_put_decimal(vb_words *words, const char *text, int length) {
    int whole = 0, digits = 0, group = 0;
    for (; whole < length && text[whole] != '.'; whole++) digits += vb_is_digit(text[whole]);
    if (*text == '0') {
        vb_put_digits(words, text, whole);
    } else {
        for (int at = 0; at < whole; at++) {
            if (!vb_is_digit(text[at])) continue;
            group = 10 * group + text[at] - '0';
            if (--digits % 3) continue;
            put_group(words, group, digits / 3);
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
    if (century < 10 || (century % 10 == 0 && rest < 10)) {
        vb_put_cardinal(words, year);
        return;
    }
    vb_put_cardinal(words, century);
    if (rest)
        vb_put_pair(words, rest);
    else
        vb_put(words, "hundred");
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
