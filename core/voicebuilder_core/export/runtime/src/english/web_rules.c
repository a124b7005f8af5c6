/* Web and e-mail addresses, and files' names. */
#include "../for_size.h"

#include "numbers.h"
#include "rules.h"

static const char BOUNDS[] = " \n\"<>()[]";

static int is_address(const char *start, const char *end) {
    char part[VB_WORD_BYTES];
    int has_at = 0;
    if (!strncmp(vb_copy_lower(part, start, 4), "www.", 4)) return 1;
    for (const char *at = start + 1; at < end; at++) {
        if (!strncmp(at, "://", 3)) return 1;
        has_at |= *at == '@';
        if (*at != '.' || !vb_is_alphanumeric(at[-1]) || !vb_is_alphanumeric(at[1])) continue;
        vb_copy(part, at + 1, vb_run(at + 1, vb_is_alphanumeric));
        if (has_at || vb_is_among(part, "com org net edu gov io info co uk de fr es it pl ru br eu "
                                        "ch nl dev ai txt pdf wav html py js jpg png csv json "))
            return 1;
    }
    return 0;
}

static const char *name_in_address(const vb_window *w, const char *sign) {
    const char *name = vb_find_part(w->voice, VB_SYMBOL_NAME, sign, 1);
    return name ? name : vb_find_part(w->voice, VB_SYMBOL, sign, 1);
}

const char *vb_read_address(const vb_window *w, const char *at, vb_words *words) {
    char part[VB_WORD_BYTES];
    const char *start = at, *end = at + strcspn(at, BOUNDS);
    while (!vb_is_one_of(start[-1], BOUNDS)) start--;
    while (start < end && !vb_is_alphanumeric(*start)) start++;
    while (end > start && !vb_is_alphanumeric(end[-1])) end--;
    if (at < start || at >= end || !is_address(start, end)) return NULL;
    const int length = (int)strlen(vb_copy_lower(part, at, vb_run(at, vb_is_letter)));
    if (length > 1 && !vb_find(w->voice, VB_SPELT_IN_ADDRESSES, part))
        vb_put(words, part);
    else if (length)
        vb_put_letters(words, part, length);
    else if (vb_is_digit(*at))
        vb_put_digits(words, at, 1);
    else
        vb_put(words, name_in_address(w, at));
    return at + (length ? length : 1);
}
