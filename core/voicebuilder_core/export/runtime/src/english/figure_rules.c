/* The order of the rules for figures, and those for ordinals, fractions and other pairs. */
#include "../for_size.h"

#include "numbers.h"
#include "rules.h"

enum { LONGEST_UNGROUPED = 9 }; /* digits; more are a code rather than an amount */
enum { PRESSURE_REACH = 4 };    /* words from "pressure" to its reading */

/* The digits here as one number, or the first of a longer run. */
static const char *put_whole(const char *at, vb_words *words) {
    const int digits = vb_digits_at(at), length = digits > LONGEST_UNGROUPED ? 1 : digits;
    vb_put_decimal(words, at, length);
    return at + length;
}

/* A long run of digits or a version such as 1.2.3, a piece at a time. */
static const char *series(const vb_window *w, const char *at, vb_words *words) {
    (void)w;
    if (vb_is_digit(at[-1]) && vb_is_digit(*at)) {
        vb_put_digits(words, at, 1);
        return at + 1;
    }
    if (!vb_is_digit(at[-1]) || !vb_match(at, ".9")) return NULL;
    vb_put(words, "point");
    return put_whole(at + 1, words);
}

static const char *series_start(const vb_window *w, const char *at, vb_words *words) {
    (void)w;
    const int is_long = vb_digits_at(at) > LONGEST_UNGROUPED;
    return is_long || vb_match(at, "#.#.9") ? put_whole(at, words) : NULL;
}

static const char *ordinal(const vb_window *w, const char *at, vb_words *words) {
    char ending[VB_WORD_BYTES];
    const int length = vb_number_at(at), zeros = (int)strspn(at, "0");
    (void)w;
    vb_copy_lower(ending, at + length, vb_run(at + length, vb_is_alphanumeric));
    if (!length || memchr(at, '.', (size_t)length) || !vb_is_among(ending, "st nd rd th "))
        return NULL;
    const int skipped = zeros < length ? zeros : length - 1;
    vb_put_decimal(words, at + skipped, length - skipped);
    vb_make_ordinal(words);
    return at + length + 2;
}

/* Two figures with a stroke that are no fraction: blood pressure, a mark, or "24/7". */
static const char *pair(const vb_window *w, const char *at, vb_words *words) {
    char key[VB_WORD_BYTES];
    const char *second = vb_match_any(at, "99?9?9?/|99?.9/|"), *end = vb_match(second, "99?9?9?");
    if (!end || vb_match_any(end, "9|/|.9|")) return NULL;
    const int above = (int)(second - at) - 1, below = (int)(end - second);
    int is_pressure = vb_match(end, " ?mm ?Hg") != NULL;
    for (int skipped = 0; skipped < PRESSURE_REACH; skipped++)
        is_pressure |= vb_is_among(vb_key_before(w, at, skipped, key), "pressure bp ");
    const int whole = vb_digits_at(at), top = vb_value(at, whole), bottom = vb_value(second, below);
    const int is_mark = whole < above || top == bottom || vb_follows_cue(w, at, 2, VB_MARKS) ||
                        vb_precedes_cue(w, end, VB_MARKS);
    const int is_idiom = vb_is_among(vb_copy(key, at, (int)(end - at)),
                                     "24/7 9/11 50/50 20/20 60/40 80/20 70/30 7/7 ");
    if (is_pressure && whole == above) {
        vb_put_in_pairs(words, at, above);
        vb_put(words, "over");
        return second;
    }
    if (!is_idiom && !(is_mark && top <= bottom)) return NULL;
    vb_put_decimal(words, at, above);
    if (!is_idiom) vb_put(words, "out of");
    vb_put_decimal(words, second, below);
    return end;
}

static const char *height(const vb_window *w, const char *at, vb_words *words) {
    const char *inches = vb_match(at, "9' ?"), *end = vb_match_any(inches, "99?\"|99?''|");
    (void)w;
    if (!end) return NULL;
    put_whole(at, words);
    vb_put(words, "foot");
    put_whole(inches, words);
    return end;
}

static const char *scientific(const vb_window *w, const char *at, vb_words *words) {
    const int length = vb_number_at(at);
    const char *exponent = vb_match_any(at + length, "e-|E-|e+?|E+?|");
    (void)w;
    if (!length || !vb_match(exponent, "99?9?$")) return NULL;
    vb_put_decimal(words, at, length);
    vb_put(words, "times ten to the power of");
    if (exponent[-1] == '-') vb_put(words, "minus");
    return put_whole(exponent, words);
}

/* As in "2.5M users", and unlike "4K" and "seat 12B". */
static const char *short_scale(const vb_window *w, const char *at, vb_words *words) {
    char after[VB_WORD_BYTES];
    const int length = vb_number_at(at);
    const char *end = vb_match_any(at + length, "K$|M$|B$|");
    if (!length || !end || vb_match_any(at, "4K|8K|")) return NULL;
    vb_word_after(w, end, after);
    const int counts = (vb_is_lower(*after) && vb_ends_with(after, "s") && strlen(after) > 3) ||
                       !strcmp(after, "people");
    if (!counts && vb_digits_at(at) == length) return NULL;
    vb_put_decimal(words, at, length);
    vb_put(words, end[-1] == 'K' ? "thousand" : end[-1] == 'M' ? "million" : "billion");
    return end;
}

/* Where a common fraction such as 3/4 ends. */
static const char *fraction_at(const char *at, int *top, int *bottom) {
    const char *below = vb_match(at, "99?9?/"), *end = vb_match(below, "99?9?9?");
    if (!end || vb_match_any(end, "9|/|.9|") || *at == '0' || *below == '0') return NULL;
    *top = vb_value(at, vb_digits_at(at));
    const int b = *bottom = vb_value(below, vb_digits_at(below));
    const int is_common =
        b <= 10 || b == 12 || b == 16 || b == 32 || b == 64 || b == 100 || b == 1000;
    return *top < b && is_common ? end : NULL;
}

static void put_article(vb_words *words, const char *noun) {
    vb_put(words, vb_is_one_of(*noun, "aeio") || vb_match(noun, "hour") ? "an" : "a");
}

static const char *fraction(const vb_window *w, const char *at, vb_words *words) {
    int top, bottom;
    const char *after_whole = vb_match_any(at, "# |#-|");
    const char *end = fraction_at(after_whole ? after_whole : at, &top, &bottom);
    if (!end) return NULL;
    const char *unit = vb_unit_after(w, &end);
    const int is_measure = !after_whole && (unit || vb_precedes_cue(w, end, VB_MEASURES));
    const int before_article = vb_match(end, " a") && end[1] == 'a' && vb_match(end + 2, "n?$");
    if (after_whole) {
        put_whole(at, words);
        vb_put(words, "and");
    }
    if (after_whole && top == 1)
        vb_put(words, bottom == 8 ? "an" : "a");
    else if (bottom != 2 || !(is_measure || before_article))
        vb_put_cardinal(words, top);
    if (bottom == 2 || bottom == 4) {
        vb_put(words, bottom == 2 ? "half" : "quarter");
    } else if (bottom >= 100) {
        vb_put(words, bottom == 100 ? "hundredth" : "thousandth");
    } else {
        vb_put_cardinal(words, bottom);
        vb_make_ordinal(words);
    }
    if (top > 1) vb_make_plural(words);
    if (is_measure && bottom != 2) vb_put(words, "of");
    if (is_measure) put_article(words, unit ? unit : end + 1);
    vb_put_form(words, unit, !!after_whole);
    return end;
}

const char *vb_read_figure(const vb_window *w, const char *at, vb_words *words) {
    static vb_rule *const rules[] = {series,       vb_read_date,   vb_read_code, vb_read_postal,
                                     series_start, vb_read_day,    ordinal,      pair,
                                     height,       scientific,     short_scale,  vb_read_time,
                                     fraction,     vb_read_amount, NULL};
    if (vb_is_letter(*at) || (vb_is_one_of(*at, ".+(") && vb_is_letter(at[-1]))) return NULL;
    if (vb_match(at, ".9") && at[-1] == '.') return NULL; /* "wait...5" */
    if (*at == '+' && vb_is_digit(at[-1])) return NULL;
    return vb_apply(rules, w, at, words);
}
