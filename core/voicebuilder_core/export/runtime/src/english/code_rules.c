/* Figures that name something and count nothing: telephone numbers, codes and labels. */
#include "../for_size.h"

#include "numbers.h"
#include "rules.h"

enum { FEWEST_DIGITS = 7, LONGEST_CODE = 40 }; /* of a telephone number; in characters */
enum { CALL_REACH = 6, CODE_REACH = 4 };       /* words from "call" or "code" to its figure */

/* Where a run of digits ends, with the further groups of a telephone number. */
static const char *groups_end(const char *at) {
    const char *end = vb_match(at, "#"), *next;
    while ((next = vb_match_any(end, "_#| ?(#|) ?-?#|"))) end = next;
    return end;
}

static int count_digits(const char *at, const char *end) {
    int count = 0;
    while (at < end) count += vb_is_digit(*at++);
    return count;
}

/* Digit by digit, with a pause between groups. */
static const char *put_groups(const char *at, const char *end, const char *zero, vb_words *words) {
    if (!end || end - at > LONGEST_CODE) return NULL;
    if (*at == '+') vb_put(words, "plus");
    for (; at < end; at++) {
        if (*at == '0')
            vb_put(words, zero);
        else
            vb_put_digits(words, at, 1);
        if (vb_is_digit(*at) && at + 1 < end && !vb_is_digit(at[1])) vb_put_mark(words, ',');
    }
    return end;
}

static const char *dialled_end(const vb_window *w, const char *at) {
    const char *end = vb_match_any(at, "1?_?(999?9?9?) ?999#?_#|1_999_999_9999$|999-999-9999$|"
                                       "999.999.9999$|999-99-99#?|#-#-#-#|");
    if (end) return vb_is_one_of(*at, " -.") ? NULL : end;
    if (vb_match(at, "999-9999$")) return vb_match(at, "990-9900") ? NULL : at + 8; /* or a range */
    const int is_marked = vb_match_any(at, "+9|(?09|") != NULL;
    end = groups_end(at + vb_is_one_of(*at, "+("));
    if (!end || !(is_marked || (vb_is_digit(*at) && vb_follows_cue(w, at, CALL_REACH, VB_CALLS))))
        return NULL;
    if (vb_is_cue(w, at, (int)(end - at), VB_SHORT_NUMBERS) && !vb_match(end, ",9")) return end;
    const int is_amount = vb_match_any(at, "+?#.#|1999-9999|2999-9999|") == end;
    return count_digits(at, end) >= FEWEST_DIGITS && !is_amount ? end : NULL;
}

static const char *telephone(const vb_window *w, const char *at, vb_words *words) {
    const char *before_letters = vb_match(at, "1?-?899-AA"); /* 1-800-FLOWERS */
    const char *end = before_letters ? before_letters - 3 : dialled_end(w, at);
    const char *zero = words->is_british ? "oh" : "zero";
    if (!end || end - at > LONGEST_CODE) return NULL;
    const char *toll_free = vb_match_any(at, "1_(?800$|(?800$|");
    if (!toll_free) return put_groups(at, end, zero, words);
    vb_put(words, *at == '1' ? "one , eight hundred" : "eight hundred");
    if (toll_free < end) vb_put_mark(words, ',');
    return put_groups(toll_free, end, zero, words);
}

static const char *code(const vb_window *w, const char *at, vb_words *words) {
    char key[VB_WORD_BYTES];
    const char *end = vb_match(at, "99#"), *next;
    while ((next = vb_match(end, "_9#"))) end = next;
    if (!vb_match(end, "$") || vb_match_any(end, "%|.9|,9|")) return NULL;
    for (int skipped = 0; skipped < CODE_REACH; skipped++) {
        vb_key_before(w, at, skipped, key);
        if (vb_is_cue(w, key, VB_WORD_BYTES, VB_CODES)) return put_groups(at, end, "zero", words);
        if (!vb_is_cue(w, key, VB_WORD_BYTES, VB_BEFORE_CODES) && *key != '#') break;
    }
    return NULL;
}

/* The number of a room, a road or a flight, which may follow its airline's code; and "1080p". */
static const char *label(const vb_window *w, const char *at, vb_words *words) {
    char key[VB_WORD_BYTES];
    const int length = vb_digits_at(at);
    if (length < 3 || length > 4 || vb_match_any(at + length, "%|-9|.9|,9|:9|/9|")) return NULL;
    vb_key_before(w, at, !!vb_match_any(vb_token_before(w, at, 0), "AA |AA9|"), key);
    if (!vb_is_cue(w, key, VB_WORD_BYTES, VB_PAIRED) && !vb_match_any(at + length, "p$|i$|"))
        return NULL;
    vb_put_in_pairs(words, at, length);
    return at + length;
}

static const char *after_prefix(const vb_window *w, const char *at, vb_words *words) {
    (void)w;
    const int fewest = vb_is_upper(at[-1]) ? 3 : at[-1] == '#' ? 5 : LONGEST_CODE;
    return vb_digits_at(at) >= fewest ? put_groups(at, vb_match(at, "#"), "zero", words) : NULL;
}

const char *vb_read_code(const vb_window *w, const char *at, vb_words *words) {
    static vb_rule *const rules[] = {telephone, code, label, after_prefix, NULL};
    return vb_apply(rules, w, at, words);
}
