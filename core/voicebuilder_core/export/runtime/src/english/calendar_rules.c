/* Dates in figures, days beside a month's name, and ranges of months and weekdays. */
#include "../for_size.h"

#include "numbers.h"
#include "rules.h"

enum { LAST_DAY = 31, LAST_MONTH = 12 };

static void put_day(vb_words *words, int day) {
    vb_put_cardinal(words, day);
    vb_make_ordinal(words);
}

static void put_the(const vb_window *w, const char *at, vb_words *words) {
    if (!vb_follows(w, at, "the ")) vb_put(words, "the");
}

/* Where the two could be swapped, the first is the month if `month_first`. 0 if it is no date. */
static int put_day_and_month(const vb_window *w, const char *at, const int *values, int month_first,
                             vb_words *words) {
    const int m = values[0] > LAST_MONTH || (!month_first && values[1] <= LAST_MONTH);
    const int month = values[m], day = values[!m];
    const char key[] = {(char)month, 0};
    if (month < 1 || month > LAST_MONTH || day < 1 || day > LAST_DAY) return 0;
    if (words->is_british) {
        put_the(w, at, words);
        put_day(words, day);
        vb_put(words, "of");
    }
    vb_put(words, vb_find(w->voice, VB_MONTH, key));
    if (!words->is_british) put_day(words, day);
    return 1;
}

/* 2024-01-31, 1/31/24 or 31.01.2024, and "on 1/31". */
const char *vb_read_date(const vb_window *w, const char *at, vb_words *words) {
    const char *year_first = vb_match_any(at, "9999-99?-99?|9999/99?/99?|9999.99?.99?|");
    const char *end = year_first ? year_first
                                 : vb_match_any(at, "99?/99?/9999|99?/99?/99|99?-99?-9999|"
                                                    "99?-99?-99|99?.99?.9999|");
    const int has_year = end != NULL;
    if (!has_year && vb_follows(w, at, "on due until dated ") && !vb_match_any(at, "24/7|#/# of$|"))
        end = !strncmp(at, "9/11", 4) ? NULL : vb_match(at, "99?/99?");
    if (!end || vb_match_any(end, "9|/|-9|.9|")) return NULL;
    int values[3] = {0}, count = 0;
    for (const char *field = at; field < end; field += vb_digits_at(field) + 1)
        values[count++] = vb_value(field, vb_digits_at(field));
    const int month_first = year_first || (!words->is_british && !vb_match(at, "#."));
    if (year_first && values[1] > LAST_MONTH) return NULL;
    if (!put_day_and_month(w, at, values + !!year_first, month_first, words)) return NULL;
    const int year = values[year_first ? 0 : 2];
    if (has_year) (year < 100 ? vb_put_pair : vb_put_year)(words, year);
    if (!vb_match(end, "T99:")) return end;
    vb_put(words, "at");
    return end + 1;
}

static int is_month(const vb_window *w, const char *word) {
    char key[VB_WORD_BYTES];
    return !!vb_find(w->voice, VB_MONTH, vb_copy_lower(key, word, (int)strcspn(word, ".")));
}

/* A day's number, with or without its ending. It moves `*at` past it, and gives 0 for no day. */
static int take_day(const char **at) {
    const char *end = vb_match_any(*at, "99?st$|99?nd$|99?rd$|99?th$|99?$|");
    const int day = end ? vb_value(*at, vb_digits_at(*at)) : 0;
    if (!day || day > LAST_DAY) return 0;
    *at = end;
    return day;
}

/* One day or two, after or before their month. */
static const char *days(const vb_window *w, const char *at, vb_words *words) {
    char word[VB_WORD_BYTES];
    const char *end = at;
    const int first = take_day(&end), has_ending = vb_is_letter(end[-1]);
    const char *other = vb_match(end, " ?- ?");
    const int last = first && other ? take_day(&other) : 0;
    if (last) end = other;
    if (!first || vb_match_any(end, "%|.9|,9|:9|/9|")) return NULL;
    const int after_month =
        is_month(w, vb_word_before(w, at, word)) && !vb_is_among(word, "may march mar ");
    const int before_month = vb_is_title(vb_word_after(w, end, word)) && is_month(w, word);
    if (!after_month && !(before_month && (words->is_british || !has_ending))) return NULL;
    const int has_article = !after_month || words->is_british;
    if (has_article) put_the(w, at, words);
    put_day(words, first);
    if (last) {
        vb_put(words, has_article ? "to the" : "to");
        put_day(words, last);
    }
    if (!after_month) vb_put(words, "of");
    return end;
}

/* As in "two 5s" and "the 1960s", unless it is a number of seconds. */
static const char *plural(const vb_window *w, const char *at, vb_words *words) {
    const char *end = vb_match(at, "99?9?9?'?s$");
    if (!end) return NULL;
    const int length = vb_digits_at(at), number = vb_value(at, length);
    if (length < 4 && vb_follows_cue(w, at, 1, VB_BEFORE_SECONDS)) {
        vb_put_duration(words, 0, 0, number);
        return end;
    }
    if (number == 100 || number == 1000)
        vb_put(words, number == 100 ? "hundred" : "thousand");
    else if (number > 1000)
        vb_put_year(words, number);
    else
        vb_put_decimal(words, at, length);
    vb_make_plural(words);
    return end;
}

const char *vb_read_day(const vb_window *w, const char *at, vb_words *words) {
    static vb_rule *const rules[] = {days, plural, NULL};
    return vb_apply(rules, w, at, words);
}

/* The name of the month or weekday at `*at`, which moves past it and its dot. */
static const char *take_name(const vb_window *w, enum vb_table table, const char **at) {
    char key[VB_WORD_BYTES];
    const int length = vb_run(*at, vb_is_letter);
    const char *name = vb_find(w->voice, table, vb_copy_lower(key, *at, length));
    if (table == VB_MONTH && !vb_match(*at, "Aa")) return NULL;
    *at = vb_match(*at + length, ".?");
    return name;
}

const char *vb_read_named_range(const vb_window *w, const char *at, vb_words *words) {
    static const enum vb_table tables[] = {VB_WEEKDAY, VB_MONTH};
    const char *second = vb_match_any(at + vb_run(at, vb_is_letter), ".? ?- ?|.? to |");
    for (size_t n = 0; second && n < sizeof tables / sizeof *tables; n++) {
        const char *start = at, *end = second;
        const char *first = take_name(w, tables[n], &start), *last = take_name(w, tables[n], &end);
        if (!first || !last) continue;
        vb_put(words, first);
        vb_put_range_word(w, at, words);
        vb_put(words, last);
        return end;
    }
    return NULL;
}
