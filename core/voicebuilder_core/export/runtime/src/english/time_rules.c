/* Times of day, their ranges, and durations. */
#include "../for_size.h"

#include "numbers.h"
#include "rules.h"

enum { LAST_HOUR = 24 };

typedef struct {
    int hour, minute, second;
    const char *half_day, *end; /* "pm" or the like runs from one to the other */
    int is_sure;                /* its form or its neighbours show it to be no mere number */
} clock_time;

static int is_sixtieths(const char *mark) { return vb_digits_at(mark + 1) == 2 && mark[1] <= '5'; }

/* Where " p.m." or the like ends, or `at`. */
static const char *half_day_end(const char *at) {
    const char *letter = vb_match(at, " ?");
    if (!vb_is_one_of(*letter, "AaPp")) return at;
    const char *end = vb_match_any(letter + 1, "m$|M$|. ?m$.?|. ?M$.?|");
    return end ? end : at;
}

/* Such as "9", "9:05" or "9.05 pm". It has no `end` if there is none. */
static clock_time clock_at(const vb_window *w, const char *start) {
    clock_time c = {0};
    const char *at = vb_match(start, "99?");
    if (!at) return c;
    const char mark = vb_is_one_of(*at, ":.") && is_sixtieths(at) ? *at : 0;
    c.hour = vb_value(start, (int)(at - start));
    if (mark) c.minute = vb_value(at + 1, 2), at += 3;
    if (mark && *at == ':' && is_sixtieths(at)) c.second = vb_value(at + 1, 2), at += 3;
    if (c.hour > LAST_HOUR || vb_match_any(at, "9|.9|,9|:9|")) return c;
    c.half_day = at;
    c.end = half_day_end(at);
    const int is_cued = mark && vb_follows_cue(w, start, 1, VB_HOURS) && !vb_unit_after(w, &at);
    c.is_sure = mark == ':' || c.end > c.half_day || is_cued;
    return c;
}

static void put_clock(const clock_time *c, int says_full_hour, vb_words *words) {
    vb_put_cardinal(words, c->hour);
    if (c->minute)
        vb_put_pair(words, c->minute);
    else if (says_full_hour && c->end == c->half_day)
        vb_put(words, c->hour >= 1 && c->hour <= 12 ? "o'clock" : "hundred");
    if (c->second) {
        vb_put(words, "and");
        vb_put_duration(words, 0, 0, c->second);
    }
    vb_put_letters(words, c->half_day, (int)(c->end - c->half_day));
}

/* One time, or two with a dash. Of two it is enough that one is surely a time. */
static const char *times(const vb_window *w, const char *at, vb_words *words) {
    const clock_time first = clock_at(w, at), last = clock_at(w, vb_match(first.end, " ?- ?"));
    if (last.is_sure || (first.is_sure && last.end && last.minute)) {
        put_clock(&first, last.end == last.half_day, words);
        vb_put_range_word(w, at, words);
        put_clock(&last, 1, words);
        return last.end;
    }
    if (!first.is_sure) return NULL;
    put_clock(&first, 1, words);
    if (at[-1] != 'T' || !vb_match(first.end, "Z$")) return first.end;
    vb_put(words, "U T C");
    return first.end + 1;
}

/* "1:02:03" or "2:03" beside a word such as "took". */
static const char *running_time(const vb_window *w, const char *at, vb_words *words) {
    const char *minutes = vb_match(at, "99?:99?:") ? vb_match(at, "#:") : at;
    const char *colon = vb_match(minutes, "99?");
    if (!colon || *colon != ':' || !is_sixtieths(colon)) return NULL;
    const char *end = colon + 3;
    const int is_cued = vb_follows_cue(w, at, 2, VB_DURATIONS) ||
                        vb_precedes_cue(w, end, VB_DURATIONS) ||
                        (minutes > at && vb_follows(w, at, "time "));
    if (!is_cued || vb_follows(w, at, "at until by ") || vb_match_any(end, ":| ?- ?9|") ||
        half_day_end(end) > end)
        return NULL;
    vb_put_duration(words, minutes > at ? vb_value(at, vb_digits_at(at)) : 0,
                    vb_value(minutes, vb_digits_at(minutes)), vb_value(colon + 1, 2));
    return end;
}

/* Beside hours or seconds, "m" is minutes. */
static const char *duration(const vb_window *w, const char *at, vb_words *words) {
    const char *after_hours = vb_match(at, "99?9?9? ?h ?"),
               *minutes = after_hours ? after_hours : at;
    const char *after_minutes = vb_match_any(minutes, "99?9?9? ?min|99?9?9? ?m|");
    const char *seconds = vb_match(after_minutes, " ?"), *end = vb_match(seconds, "99? ?s$");
    (void)w;
    if (!end && !(after_hours && vb_match(after_minutes, "$"))) return NULL;
    vb_put_duration(words, after_hours ? vb_value(at, vb_digits_at(at)) : 0,
                    vb_value(minutes, vb_digits_at(minutes)),
                    end ? vb_value(seconds, vb_digits_at(seconds)) : 0);
    return end ? end : after_minutes;
}

const char *vb_read_time(const vb_window *w, const char *at, vb_words *words) {
    static vb_rule *const rules[] = {running_time, duration, times, NULL};
    return vb_apply(rules, w, at, words);
}
