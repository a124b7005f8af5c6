#include "../for_size.h"

#include "letters.h"

int vb_run(const char *text, int (*test)(char)) {
    int length = 0;
    while (text[length] && test(text[length])) length++;
    return length;
}

int vb_digits_at(const char *text) { return vb_run(text, vb_is_digit); }

int vb_starts_amount(const char *text) {
    text += vb_is_one_of(*text, VB_COMMON_CURRENCIES);
    return vb_is_digit(text[*text == '.']);
}

char *vb_copy(char *word, const char *text, int length) {
    int at = 0;
    for (; at < length && at < VB_WORD_BYTES - 1 && text[at]; at++) word[at] = text[at];
    word[at] = 0;
    return word;
}

char *vb_copy_lower(char *word, const char *text, int length) {
    for (char *c = vb_copy(word, text, length); *c; c++) *c = vb_lower(*c);
    return word;
}

int vb_ends_with(const char *word, const char *ending) {
    const size_t length = strlen(word), tail = strlen(ending);
    return length >= tail && !strcmp(word + length - tail, ending);
}

int vb_is_among(const char *word, const char *words) {
    const size_t length = strlen(word);
    for (; *words; words = strchr(words, ' ') + 1)
        if (!strncmp(words, word, length) && words[length] == ' ') return 1;
    return 0;
}

int vb_in_capitals(const char *text, int length) {
    int capitals = 0;
    for (int at = 0; at < length && text[at]; at++) {
        if (vb_is_lower(text[at])) return 0;
        capitals |= vb_is_upper(text[at]);
    }
    return capitals;
}

int vb_is_title(const char *word) {
    if (!vb_is_upper(*word)) return 0;
    while (*++word)
        if (vb_is_upper(*word)) return 0;
    return 1;
}
