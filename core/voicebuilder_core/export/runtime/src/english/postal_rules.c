/* Postal addresses: house numbers, compass points, streets, states and postcodes. */
#include "../for_size.h"

#include "numbers.h"
#include "rules.h"

enum { MOST_NAMES = 3 }; /* in a street's or a town's name */

static int is_name(const char *at) { return vb_match_any(at, "A|#st$|#nd$|#rd$|#th$|") != NULL; }

/* Its full name, if a word such as "Ave" or "Avenue" is here. */
static const char *street_type(const vb_window *w, const char *at) {
    char key[VB_WORD_BYTES];
    if (!vb_match(at, "Aa")) return NULL;
    return vb_find(w->voice, VB_STREET_TYPE, vb_copy_lower(key, at, vb_run(at, vb_is_letter)));
}

/* Whether a street's name and its type come after the space at `gap`. */
static int precedes_street(const vb_window *w, const char *gap) {
    for (int names = 0; names < MOST_NAMES && *gap == ' ' && is_name(gap + 1); names++) {
        gap += 1 + strcspn(gap + 1, " ,");
        if (*gap == ' ' && street_type(w, gap + 1)) return 1;
    }
    return 0;
}

static const char *house(const vb_window *w, const char *at, vb_words *words) {
    const int length = vb_digits_at(at);
    if (length < 3 || length > 5 || !precedes_street(w, vb_match(at + length, "A?"))) return NULL;
    if (length == 5)
        vb_put_digits(words, at, length);
    else
        vb_put_in_pairs(words, at, length);
    return at + length;
}

static const char *zip(const vb_window *w, const char *at, vb_words *words) {
    const char *end = vb_match_any(at, "99999-9999$|99999$|"), *state = vb_token_before(w, at, 0);
    if (!end || vb_match(end, ",9") || !vb_match(state, "A")) return NULL;
    const int length = vb_run(state, vb_is_letter);
    if (!vb_find_part(w->voice, VB_STATE, state, (size_t)length) &&
        !vb_is_cue(w, state, length, VB_STATE_NAMES))
        return NULL;
    vb_put_digits(words, at, 5);
    if (end > at + 5) vb_put_mark(words, ',');
    vb_put_digits(words, at + 5, (int)(end - at) - 5);
    return end;
}

/* British or Canadian. A district's number is said whole: "S W nineteen". */
static const char *postcode(const vb_window *w, const char *at, vb_words *words) {
    const char *end = vb_match_any(at, "AA?99?A? 9AA$|A9A ?9A9$|");
    (void)w;
    for (int length; end && at < end; at += length) {
        length = vb_is_digit(*at) ? vb_digits_at(at) : 1;
        if (vb_is_digit(*at)) vb_put_decimal(words, at, length);
        if (*at == ' ') vb_put_mark(words, ',');
        vb_put_letters(words, at, 1);
    }
    return end;
}

/* After a town's name. One that is also a word or a degree, as OR and MD, needs more. */
static const char *state(const vb_window *w, const char *at, vb_words *words) {
    const char *end = vb_match(at, "AAA?$"), *town = vb_token_before(w, at, 0), *earlier;
    if (!end || *end == '\'' || at[-1] != ' ' || !vb_match(town, "Aa")) return NULL;
    const char *name = vb_find_part(w->voice, VB_STATE, at, (size_t)(end - at));
    for (int names = 1; names < MOST_NAMES; names++)
        if (vb_match(earlier = vb_token_before(w, town, 0), "Aa") && *vb_last(w, town) != ',' &&
            !vb_follows_cue(w, town, 1, VB_PLACES))
            town = earlier;
    const int is_placed = vb_follows_cue(w, town, 1, VB_PLACES) || *vb_last(w, town) == ',';
    const int is_sure =
        *vb_last(w, at) == ',' && (is_placed || !vb_is_cue(w, at, (int)(end - at), VB_ALSO_STATES));
    if (!name || !(is_sure || vb_match_any(end, ",? 99999?$|,? A9A|"))) return NULL;
    vb_put(words, name);
    return end;
}

static const char *compass(const vb_window *w, const char *at, vb_words *words) {
    static const char points[] = "NSEW", names[][6] = {"north", "south", "east", "west"};
    const char *end = vb_match_any(at, "NN?E|NN?W|SS?E|SS?W|ENE|ESE|WNW|WSW|N|S|E|W|");
    const char *before = vb_token_before(w, at, 0), last = *vb_last(w, at);
    if (!vb_match(end, ".?$") || vb_is_one_of(*end, "'&/-")) return NULL;
    const int length = (int)(end - at);
    end += *end == '.';
    const int is_bearing = last == VB_DEGREE ||
                           (vb_match(before, "9") && vb_is_one_of(last, "'\"")) ||
                           vb_follows(w, at, "mph km/h kph knots kt kts wind winds ");
    const int is_in_address = (street_type(w, before) && is_name(vb_token_before(w, at, 1))) ||
                              (precedes_street(w, end) && !vb_match(before, "Aa"));
    const int is_compound =
        length > 1 && vb_follows(w, at, "the to from of in heading moving miles km ");
    if (!is_bearing && !is_in_address && !is_compound) return NULL;
    for (int point = 0; point < length; point++) {
        const char *name = names[strchr(points, at[point]) - points];
        if (point && point == length - 1)
            vb_inflect(words, 0, name);
        else
            vb_put(words, name);
    }
    return end;
}

/* "St" and "Dr", which may be titles, are left to the rule for abbreviations. */
static const char *street(const vb_window *w, const char *at, vb_words *words) {
    const char *end = vb_match(at, "Aaa?a?$"), *name = end ? street_type(w, at) : NULL;
    if (!name || *end == '\'' || (int)strlen(name) == end - at || vb_match_any(at, "St$|Dr$|"))
        return NULL;
    if (!is_name(vb_token_before(w, at, 0)) || *vb_last(w, at) == ',') return NULL;
    vb_put(words, name);
    return end + (*end == '.');
}

const char *vb_read_postal(const vb_window *w, const char *at, vb_words *words) {
    static vb_rule *const rules[] = {house, zip, postcode, state, compass, street, NULL};
    return vb_match_any(at, "A|9|") ? vb_apply(rules, w, at, words) : NULL;
}
