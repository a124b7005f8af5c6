#include "numbers.h"
#include "rules.h"

static int digits_at(const char *at) { return (int)strspn(at, VB_DIGITS); }

static int is_minutes(const char *at) { return digits_at(at) == 2 && *at <= '5'; }

static void put_day(vb_words *words, int day) {
    vb_put_cardinal(words, day);
    vb_make_ordinal(words);
}

/* 2024-01-31, 1/31/24 or 31.01.2024. With slashes the month comes first, unless it cannot. */
static const char *date(const vb_window *w, const char *at, vb_words *words) {
    const char separator = at[digits_at(at)];
    int values[3], lengths[3];
    if (!vb_is_one_of(separator, "-/.")) return NULL;
    for (int field = 0; field < 3; field++) {
        if (field && *at++ != separator) return NULL;
        lengths[field] = digits_at(at);
        if (!lengths[field] || lengths[field] == 3 || lengths[field] > 4) return NULL;
        values[field] = vb_value(at, lengths[field]);
        at += lengths[field];
    }
    const int y = lengths[0] == 4 ? 0 : 2;
    const int m = !y || values[0] > 12 || (separator == '.' && values[1] <= 12), d = 3 - y - m;
    const char key[] = {(char)values[m], 0};
    if ((*at == separator && vb_is_digit(at[1])) || lengths[y] < 2 ||
        (separator == '.' && lengths[2] != 4))
        return NULL;
    if (values[m] < 1 || values[m] > 12 || values[d] < 1 || values[d] > 31) return NULL;
    vb_put(words, vb_find(w->voice, VB_MONTH, key));
    put_day(words, values[d]);
    (values[y] < 100 ? vb_put_pair : vb_put_year)(words, values[y]);
    return at;
}

/* The length of " p.m." or the like, or 0. */
static int half_day(const char *at) {
    const char *end = at + (*at == ' ');
    if (!vb_is_one_of(*end++, "AaPp")) return 0;
    const int dotted = *end == '.';
    end += dotted;
    if (vb_lower(*end) != 'm' || vb_is_alphanumeric(*++end)) return 0;
    return (int)(end - at) + (dotted && *end == '.');
}

static const char *time_of_day(const vb_window *w, const char *at, vb_words *words) {
    const int length = digits_at(at), hour = length <= 2 ? vb_value(at, length) : 99;
    const int has_colon = at[length] == ':' && is_minutes(at + length + 1);
    int minute = 0, second = 0;
    (void)w;
    at += length;
    if (has_colon || (*at == '.' && is_minutes(at + 1))) minute = vb_value(at + 1, 2), at += 3;
    if (has_colon && *at == ':' && is_minutes(at + 1)) second = vb_value(at + 1, 2), at += 3;
    const int half = half_day(at);
    if (hour > 24 || !(has_colon || half)) return NULL;
    vb_put_cardinal(words, hour);
    if (minute)
        vb_put_pair(words, minute);
    else if (!half)
        vb_put(words, hour >= 1 && hour <= 12 ? "o'clock" : "hundred");
    if (second) {
        vb_put(words, "and");
        vb_put_cardinal(words, second);
        vb_put(words, second > 1 ? "seconds" : "second");
    }
    vb_put_letters(words, at, half);
    return at + half;
}

static int is_month(const vb_window *w, const char *word) {
    char key[VB_WORD_BYTES];
    return !!vb_find(w->voice, VB_MONTH, vb_copy_lower(key, word, (int)strcspn(word, ".")));
}

static const char *day_of_month(const vb_window *w, const char *at, vb_words *words) {
    char before[VB_WORD_BYTES], after[VB_WORD_BYTES];
    const int length = digits_at(at), day = length <= 2 ? vb_value(at, length) : 0;
    const char *end = at + length;
    if (day < 1 || day > 31 || vb_is_letter(*end) || *end == '%') return NULL;
    if (vb_is_one_of(*end, ".,:/") && vb_is_digit(end[1])) return NULL;
    if (is_month(w, vb_word_before(w, at, before)) && !vb_is_among(before, "may march mar ")) {
        put_day(words, day);
        return end;
    }
    if (!vb_is_title(vb_word_after(w, end, after)) || !is_month(w, after)) return NULL;
    if (!vb_is_among(before, "the The ")) vb_put(words, "the");
    put_day(words, day);
    vb_put(words, "of");
    return end;
}

static const char *decade(const vb_window *w, const char *at, vb_words *words) {
    const int length = digits_at(at);
    const char *s = at + length + (at[length] == '\'');
    (void)w;
    if (length < 2 || length > 4 || at[length - 1] != '0') return NULL;
    if (*s != 's' || vb_is_alphanumeric(s[1])) return NULL;
    const int year = vb_value(at, length);
    if (year == 100 || year == 1000)
        vb_put(words, year == 100 ? "hundred" : "thousand");
    else
        vb_put_year(words, year);
    vb_make_plural(words);
    return s + 1;
}

const char *vb_read_calendar(const vb_window *w, const char *at, vb_words *words) {
    static vb_rule *const rules[] = {date, time_of_day, day_of_month, decade, NULL};
    return vb_is_digit(*at) ? vb_apply(rules, w, at, words) : NULL;
}
