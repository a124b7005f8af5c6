/* A figure with whatever goes with it: a currency, a range's other end, a scale, a unit, a rate. */
#include "../for_size.h"

#include "numbers.h"
#include "rules.h"

enum { CENT_DIGITS = 2, FIRST_YEAR = 1000, FIRST_UNCUED_YEAR = 1100, LAST_YEAR = 2099 };
enum { LONGEST_RANGE = 40 }; /* characters, so that its words fit the queue */
enum { ONE, MANY, ONE_CENT, MANY_CENTS }; /* a table's forms */

typedef struct {
    const char *at;
    int length;
} figure;

typedef struct {
    figure low, figure; /* without a range, `low` has no length */
    const char *start, *end, *scale, *shape, *names;
    int is_money, is_joined;
} amount;

static figure figure_at(const char *at) { return (figure){at, vb_number_at(at)}; }

static int whole_length(figure f) {
    const char *point = memchr(f.at, '.', (size_t)f.length);
    return point ? (int)(point - f.at) : f.length;
}

/* Exact enough to tell the ends of a range apart. */
static float size_of(figure f) {
    float value = 0, place = 1;
    for (int at = 0, whole = whole_length(f); at < f.length; at++) {
        if (!vb_is_digit(f.at[at])) continue;
        value = 10 * value + (float)(f.at[at] - '0');
        if (at > whole) place *= 10;
    }
    return value / place;
}

static int year_of(figure f) {
    const int value = f.length == 4 && vb_digits_at(f.at) == 4 ? vb_value(f.at, 4) : 0;
    return value >= FIRST_YEAR && value <= LAST_YEAR ? value : 0;
}

/* Not a score, a subtraction or a code. */
static int is_range(const vb_window *w, figure low, figure high) {
    if (!high.length || vb_match(low.at, "09") || vb_match(high.at, "09")) return 0;
    if (low.length + high.length > LONGEST_RANGE) return 0;
    const int are_years = year_of(low) && high.length == 2 && strncmp(low.at + 2, high.at, 2) < 0;
    return (are_years || size_of(low) < size_of(high)) && !vb_in_equation(w, low.at);
}

static const char *currency(const vb_window *w, const char **at) {
    const char *end = *at,
               *names = vb_is_lower(*end) ? NULL : vb_find_longest(w, VB_CURRENCY, &end);
    if (names) *at = end + (*end == ' ');
    return names;
}

static void take_range(const vb_window *w, amount *a) {
    const char *at = vb_match_any(a->end, "-| - |");
    if (!at) return;
    currency(w, &at);
    const figure high = figure_at(at);
    if (!is_range(w, a->figure, high)) return;
    a->low = a->figure;
    a->figure = high;
    a->end = at + high.length;
}

/* The "million" of "$5 million" or "$5m". A letter alone is a scale only for money. */
static void take_scale(const vb_window *w, amount *a) {
    static const char scales[][2][9] = {
        {"thousand", "k "},    {"million", "m mn "}, {"billion", "b bn "},
        {"trillion", "t tn "}, {"lakh", ""},         {"crore", ""},
    };
    char word[VB_WORD_BYTES];
    const char *start = a->end + (*a->end == ' ');
    const int length = vb_run(start, vb_is_alphanumeric);
    const char *unit = vb_match(start + length, " ?");
    const int may_be_short = length > 1 || (a->names ? start == a->end : !!currency(w, &unit));
    vb_copy_lower(word, start, length);
    for (size_t n = 0; n < sizeof scales / sizeof *scales; n++) {
        if (strcmp(word, scales[n][0]) && !(may_be_short && vb_is_among(word, scales[n][1])))
            continue;
        a->scale = scales[n][0];
        a->end = start + length;
    }
}

/* Some symbols are words or labels too: "5 in the box", "seat 12A", "two 5s". */
static int is_no_unit(const char *start, const char *end, figure f) {
    if (vb_is_alphanumeric(*end) || (*end == '\'' && vb_is_letter(end[1]))) return 1;
    if (*end == '/') return 0;
    if (start[-1] != ' ')
        return end == start + 1 && vb_is_one_of(*start, "ANJ") && whole_length(f) == f.length;
    if (vb_match(start, "in$")) return 1;
    if (end > start + 1) return 0;
    if (*start == 'W') return !!vb_match_any(end, ".? A|.? 9|");
    if (*start == 'p') return *end == '.';
    return vb_is_one_of(*start, "AN") && vb_match_any(end, ".? A|.? a|.? 9|");
}

static void take_unit(const vb_window *w, amount *a) {
    const char *start = a->end + vb_is_one_of(*a->end, " -"), *end = start, *shape = NULL;
    const char *money = vb_find_longest(w, VB_CURRENCY, &end);
    const char *names = money ? money : vb_find_longest(w, VB_UNIT, &end);
    const char *power = vb_match_any(end, "^?2$|^?3$|");
    if (!names || (money && vb_is_digit(*end))) return;
    if (power && end[-1] == 'm') {
        shape = power[-1] == '2' ? "square" : "cubic";
        end = power;
    }
    if (vb_is_letter(end[-1]) && is_no_unit(start, end, a->figure)) return;
    a->is_joined = *a->end == '-';
    a->is_money = !!money;
    a->names = names;
    a->shape = shape;
    a->end = end + !!vb_match_any(end, ". a|.,|"); /* such a dot ends no sentence */
}

const char *vb_unit_after(const vb_window *w, const char **end) {
    amount a = {.figure = {*end, 0}, .end = *end};
    take_unit(w, &a);
    if (a.shape) return NULL;
    *end = a.end;
    return a.names;
}

/* A unit is singular where the amount describes a noun: "a $5 bill", "10-km race". */
static int describes(const vb_window *w, const amount *a) {
    if (a->is_joined) return 1;
    if (!vb_match_any(a->end, " a| A|") || vb_precedes_cue(w, a->end, VB_NOT_NOUNS)) return 0;
    return vb_follows(w, a->start, "a an ") || vb_follows_cue(w, a->start, 1, VB_DETERMINERS);
}

/* Four digits are a year, unless they count something. */
static void put_bare(const vb_window *w, const amount *a, figure f, vb_words *words) {
    char word[VB_WORD_BYTES];
    const int year = year_of(f);
    const int is_cued = vb_find(w->voice, VB_MONTH, vb_key_before(w, a->start, 0, word)) ||
                        vb_is_among(word, "in since until till year the circa during early late ");
    vb_word_after(w, a->end, word);
    const int counts = (vb_is_lower(*word) && vb_ends_with(word, "s") && strlen(word) > 3) ||
                       vb_is_among(word, "people men women children feet ") ||
                       year < FIRST_UNCUED_YEAR;
    const int is_mixed = a->low.length && a->figure.length > 2 &&
                         !year_of(a->low) != !year_of(a->figure); /* "500-2000" */
    if (year && (is_cued || !counts) && !is_mixed && !a->names && !a->scale)
        vb_put_year(words, year);
    else
        vb_put_decimal(words, f.at, f.length);
}

static void put_money(const amount *a, int form, vb_words *words) {
    const figure f = a->figure;
    const int whole = whole_length(f), cents = vb_value(f.at + whole + 1, CENT_DIGITS);
    const int has_whole = (int)strspn(f.at, "0") < whole || !cents;
    if (has_whole) {
        vb_put_decimal(words, whole ? f.at : "0", whole ? whole : 1);
        vb_put_form(words, a->names, whole == 1 && *f.at == '1' ? ONE : form);
    }
    if (!cents) return;
    const int is_short = has_whole && words->is_british && cents >= 10; /* "two pounds fifty" */
    if (has_whole && !is_short) vb_put(words, "and");
    vb_put_cardinal(words, cents);
    if (!is_short) vb_put_form(words, a->names, cents > 1 ? MANY_CENTS : ONE_CENT);
}

static const char *put_rate(const vb_window *w, const char *at, vb_words *words) {
    if (*at != '/' || !vb_is_alphanumeric(at[1])) return at;
    vb_put(words, "per");
    at++;
    vb_put_form(words, vb_find_longest(w, VB_UNIT, &at), ONE);
    return at;
}

const char *vb_read_amount(const vb_window *w, const char *at, vb_words *words) {
    amount a = {.start = at};
    if (strcspn(at, VB_DIGITS) > sizeof "USD -") return NULL;
    a.is_money = !!(a.names = currency(w, &at));
    const int is_negative = a.is_money && (*at == '-' || *at == VB_MINUS);
    a.figure = figure_at(at + is_negative);
    if (!a.figure.length) return NULL;
    a.end = a.figure.at + a.figure.length;
    take_range(w, &a);
    take_scale(w, &a);
    if (!a.names) take_unit(w, &a);

    if (is_negative) vb_put(words, "minus");
    if (a.low.length) {
        put_bare(w, &a, a.low, words);
        vb_put_range_word(w, a.start, words);
    }
    const int is_one = a.figure.length == 1 && *a.figure.at == '1' && !a.scale;
    const int form = is_one || describes(w, &a) ? ONE : MANY;
    const int has_cents = a.figure.length - whole_length(a.figure) == 1 + CENT_DIGITS;
    if (a.is_money && has_cents && !a.scale &&
        (vb_form(a.names, ONE_CENT) || vb_match(a.figure.at + whole_length(a.figure), ".00"))) {
        put_money(&a, form, words);
    } else {
        put_bare(w, &a, a.figure, words);
        vb_put(words, a.scale);
        vb_put(words, a.shape);
        vb_put_form(words, a.names, form);
    }
    return a.names ? put_rate(w, a.end, words) : a.end;
}

void vb_put_range_word(const vb_window *w, const char *start, vb_words *words) {
    vb_put(words, vb_follows(w, start, "between ") ? "and" : "to");
}
