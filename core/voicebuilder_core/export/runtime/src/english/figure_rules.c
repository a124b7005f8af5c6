#include "numbers.h"
#include "rules.h"

/* Longer runs are read digit by digit, which also bounds the words that one rule puts. */
enum { LONGEST_WHOLE = 15, LONGEST_UNGROUPED = 9, MOST_PLACES = 8, LONGEST_TELEPHONE = 24 };

static int digits_at(const char *at) { return (int)strspn(at, VB_DIGITS); }

/* The length of a number such as "1,200.5" or ".5", or 0. */
static int number_at(const char *at) {
    int length = digits_at(at), digits = length;
    if (length > LONGEST_WHOLE) return 0;
    if (length && length <= 3)
        for (; at[length] == ',' && digits_at(at + length + 1) == 3 && digits <= 12; digits += 3)
            length += 4;
    const int places = at[length] == '.' ? digits_at(at + length + 1) : 0;
    return places ? length + 1 + (places < MOST_PLACES ? places : MOST_PLACES) : length;
}

/* A table's forms have a "|" between them. */
static const char *form(const char *forms, int index) {
    while (forms && index--)
        if ((forms = strchr(forms, '|'))) forms++;
    return forms;
}

static void put_form(vb_words *words, const char *forms, int index) {
    char text[VB_WORD_BYTES];
    if ((forms = form(forms, index))) vb_put(words, vb_copy(text, forms, (int)strcspn(forms, "|")));
}

static int follows_article(const vb_window *w, const char *at) {
    char before[VB_WORD_BYTES];
    return vb_is_among(vb_word_before(w, at, before), "a an A An ");
}

/* The "million" of "$5 million" or "$5m", and where it ends. */
static const char *scale_at(const char *at, char *scale) {
    const char *start = at + (*at == ' ');
    const int length = vb_run(start, vb_is_alphanumeric);
    if (vb_is_among(vb_copy_lower(scale, start, length), "thousand million billion trillion "))
        return start + length;
    const int is_short = start == at && vb_is_among(scale, "k m b bn ");
    strcpy(scale, !is_short       ? ""
                  : *scale == 'k' ? "thousand"
                  : *scale == 'm' ? "million"
                                  : "billion");
    return is_short ? start + length : at;
}

static const char *money(const vb_window *w, const char *at, vb_words *words) {
    char scale[VB_WORD_BYTES], after[VB_WORD_BYTES];
    const char *names = vb_find_part(w->voice, VB_CURRENCY, at, 1);
    const char *amount = at + 1 + (at[1] == ' ');
    const int length = names ? number_at(amount) : 0;
    if (!length) return NULL;
    const char *end = scale_at(amount + length, scale),
               *point = memchr(amount, '.', (size_t)length);
    const int whole = point ? (int)(point - amount) : length;
    /* "A $5 bill" is a five dollar bill. */
    const int many = !(follows_article(w, at) && vb_is_letter(*vb_word_after(w, end, after)));
    if (*scale || (point && (length - whole != 3 || !form(names, 2)))) {
        vb_put_decimal(words, amount, length);
        vb_put(words, scale);
        put_form(words, names, many);
        return end;
    }
    const int cents = point ? vb_value(point + 1, 2) : 0;
    if ((int)strspn(amount, "0") < whole || !cents) {
        vb_put_decimal(words, whole ? amount : "0", whole ? whole : 1);
        put_form(words, names, many && !(whole == 1 && *amount == '1'));
        if (cents) vb_put(words, "and");
    }
    if (cents) {
        vb_put_cardinal(words, cents);
        put_form(words, names, 2 + (cents > 1));
    }
    return end;
}

/* `shape` has a 9 for each digit. */
static const char *shaped(const char *at, const char *shape) {
    for (; *shape; at++, shape++)
        if (*shape == '9' ? !vb_is_digit(*at) : *at != *shape) return NULL;
    return vb_is_digit(*at) ? NULL : at;
}

static const char *international(const char *at) {
    const char *end = at + 1 + digits_at(at + 1);
    int groups = 0;
    if (*at != '+' || end == at + 1 || end > at + 4 || vb_is_digit(at[-1])) return NULL;
    for (; vb_is_one_of(*end, " .-") && vb_is_digit(end[1 + (end[1] == '(')]); groups++) {
        end += 1 + (end[1] == '(');
        end += digits_at(end);
        end += *end == ')';
    }
    return groups >= 2 && end <= at + LONGEST_TELEPHONE ? end : NULL;
}

static const char *telephone(const vb_window *w, const char *at, vb_words *words) {
    static const char shapes[][15] = {"9-999-999-9999", "(999) 999-9999", "(999)999-9999",
                                      "999-999-9999",   "999.999.9999",   "999-99-9999"};
    const char *end = international(at);
    (void)w;
    for (size_t shape = 0; !end && shape < sizeof shapes / sizeof *shapes; shape++)
        end = shaped(at, shapes[shape]);
    if (!end && !shaped(at, "990-9900")) end = shaped(at, "999-9999"); /* but for a round range */
    if (!end) return NULL;
    if (*at == '+') vb_put(words, "plus");
    for (; at < end; at++) {
        vb_put_digits(words, at, 1);
        if (vb_is_digit(*at) && !vb_is_digit(at[1]) && at + 2 < end) vb_put_mark(words, ',');
    }
    return end;
}

/* What is left of a long run of digits, or of a version such as 1.2.3. */
static const char *continuation(const vb_window *w, const char *at, vb_words *words) {
    (void)w;
    if (!vb_is_digit(at[-1]) || !vb_is_digit(at[*at == '.'])) return NULL;
    if (*at == '.') vb_put(words, "point");
    vb_put_digits(words, at, 1);
    return at + 1;
}

static const char *ordinal(const vb_window *w, const char *at, vb_words *words) {
    char ending[VB_WORD_BYTES];
    const int length = number_at(at), zeros = (int)strspn(at, "0");
    (void)w;
    vb_copy_lower(ending, at + length, vb_run(at + length, vb_is_alphanumeric));
    if (!length || memchr(at, '.', (size_t)length) || !vb_is_among(ending, "st nd rd th "))
        return NULL;
    const int skipped = zeros < length ? zeros : length - 1;
    vb_put_decimal(words, at + skipped, length - skipped);
    vb_make_ordinal(words);
    return at + length + 2;
}

static int is_in_unit(char c) { return vb_is_letter(c) || c == VB_DEGREE || c == VB_MICRO; }

/* The unit after "2 1/2", if there is one. Returns where to go on. */
static const char *put_unit(const vb_window *w, const char *end, vb_words *words) {
    char symbol[VB_WORD_BYTES];
    const char *start = end + (*end == ' ');
    const char *stop = start + strlen(vb_copy(symbol, start, vb_run(start, is_in_unit)));
    const char *names = vb_find(w->voice, VB_UNIT, symbol);
    if (!names || !strcmp(symbol, "in") || vb_is_alphanumeric(*stop) || *stop == '\'') return end;
    put_form(words, names, 1);
    return stop;
}

/* Where a common fraction such as 3/4 ends. */
static const char *fraction_at(const char *at, int *top, int *bottom) {
    const int above = digits_at(at), below = at[above] == '/' ? digits_at(at + above + 1) : 0;
    if (!above || !below || above > 4 || below > 4 || at[above + 1 + below] == '/') return NULL;
    *top = vb_value(at, above);
    *bottom = vb_value(at + above + 1, below);
    const int b = *bottom;
    const int is_common = b <= 10 || b == 12 || b == 16 || b == 32 || b == 64 || b == 100;
    return *top && *top < b && is_common ? at + above + 1 + below : NULL;
}

static const char *fraction(const vb_window *w, const char *at, vb_words *words) {
    int top, bottom, whole = digits_at(at);
    if (whole > LONGEST_UNGROUPED || !vb_is_one_of(at[whole], " -")) whole = 0;
    const char *end = fraction_at(whole ? at + whole + 1 : at, &top, &bottom);
    if (!end) return NULL;
    if (whole) {
        vb_put_decimal(words, at, whole);
        vb_put(words, "and");
    }
    if (whole && top == 1)
        vb_put(words, bottom == 8 ? "an" : "a");
    else
        vb_put_cardinal(words, top);
    if (bottom == 2 || bottom == 4 || bottom == 100) {
        vb_put(words, bottom == 2 ? "half" : bottom == 4 ? "quarter" : "hundredth");
    } else {
        vb_put_cardinal(words, bottom);
        vb_make_ordinal(words);
    }
    if (top > 1) vb_make_plural(words);
    return whole ? put_unit(w, end, words) : end;
}

static const char *measure(const vb_window *w, const char *at, vb_words *words) {
    char symbol[VB_WORD_BYTES];
    const int length = number_at(at), spaced = vb_is_one_of(at[length], " -");
    const char *end = at + length + spaced, *per = NULL, *shape = NULL;
    end += strlen(vb_copy(symbol, end, vb_run(end, is_in_unit)));
    const char *names = vb_find(w->voice, VB_UNIT, symbol);
    if (*end == '^' && vb_is_one_of(end[1], "23"))
        shape = end[1] == '2' ? "square" : "cubic", end += 2;
    if (*end == '/') {
        const int size = vb_run(end + 1, vb_is_letter);
        if ((per = vb_find_part(w->voice, VB_UNIT, end + 1, (size_t)size))) end += 1 + size;
    }
    /* With a space, "5 in" is more often a word; without, "5s" is a plural. */
    const int is_word =
        spaced ? !strcmp(symbol, "in") : !strcmp(symbol, "s") && !memchr(at, '.', (size_t)length);
    if (!length || !names || (is_word && !per) || vb_is_alphanumeric(*end) || *end == '\'')
        return NULL;
    vb_put_decimal(words, at, length);
    vb_put(words, shape);
    put_form(words, names,
             !((length == 1 && *at == '1') || at[length] == '-' || follows_article(w, at)));
    if (per) vb_put(words, "per");
    put_form(words, per, 0);
    return end + (end[0] == '.' && end[1] == ' ' && vb_is_lower(end[2]));
}

/* Four digits are a year, unless they count something. */
static const char *year(const vb_window *w, const char *at, vb_words *words) {
    char before[VB_WORD_BYTES], after[VB_WORD_BYTES];
    const int value = number_at(at) == 4 && digits_at(at) == 4 ? vb_value(at, 4) : 0;
    if (value < 1000 || value > 2099 || at[4] == '%') return NULL;
    vb_word_before(w, at, before);
    vb_copy_lower(before, before, (int)strcspn(before, "."));
    vb_word_after(w, at + 4, after);
    const int is_cued =
        vb_find(w->voice, VB_MONTH, before) ||
        vb_is_among(before, "in since until till year the circa during early late ");
    const int counts = (vb_is_lower(*after) && vb_ends_with(after, "s") && strlen(after) > 3) ||
                       vb_is_among(after, "people men women children feet ");
    if (!is_cued && (counts || value < 1100)) return NULL;
    vb_put_year(words, value);
    return at + 4;
}

static const char *number(const vb_window *w, const char *at, vb_words *words) {
    const int length = number_at(at), digits = digits_at(at);
    (void)w;
    if (digits > LONGEST_UNGROUPED && length <= digits) {
        vb_put_digits(words, at, 1);
        return at + 1;
    }
    if (!length) return NULL;
    vb_put_decimal(words, at, length);
    const char *s = at + length + (at[length] == '\'');
    if (length > 3 || *s != 's' || vb_is_alphanumeric(s[1])) return at + length;
    vb_make_plural(words);
    return s + 1;
}

const char *vb_read_figure(const vb_window *w, const char *at, vb_words *words) {
    static vb_rule *const rules[] = {continuation, vb_read_calendar, money, telephone, ordinal,
                                     fraction,     measure,          year,  number,    NULL};
    if (vb_is_letter(*at) || (vb_is_one_of(*at, ".+(") && vb_is_letter(at[-1]))) return NULL;
    return vb_apply(rules, w, at, words);
}
