#include "../for_size.h"

#include "window.h"

enum { HISTORY = 48, LONGEST_REPLACEMENT = 8 };

static void append(vb_window *w, char c) {
    if (c != ' ') w->line_ends = 0;
    if (c != ' ' || !vb_is_gap(w->text[w->length - 1])) w->text[w->length++] = c;
}

static void append_line_ends(vb_window *w, int count) {
    append(w, ' ');
    if (w->line_ends < 2 && (w->line_ends += count) >= 2) w->text[w->length++] = '\n';
}

static int is_continuation(char c) { return ((uint8_t)c & 0xC0) == 0x80; }

static int is_greek(const char *utf8) {
    return vb_is_one_of(*utf8, "\xCE\xCF") && is_continuation(utf8[1]);
}

/* What stands for a character beyond ASCII, or NULL. One or two Greek letters are symbols, which
 * have names, but more are a word. */
static const char *plain_form(vb_window *w, const char *start) {
    w->in_greek_word =
        is_greek(start) && (w->in_greek_word || (is_greek(start + 2) && is_greek(start + 4)));
    if (w->in_greek_word) return NULL;
    if (!strncmp(start, "\xCC\xB8", 2) && w->text[w->length - 1] == '=') { /* struck through */
        w->length--;
        return "!=";
    }
    return vb_find_part(w->voice, VB_CHARACTER, start, (size_t)(w->source - start));
}

/* A character that has no plain form, or bytes that are no UTF-8, become a space and are counted.
 */
static void read_character(vb_window *w) {
    const char *start = w->source++;
    if ((uint8_t)*start < 0x80) {
        w->in_exponent = w->in_greek_word = 0;
        if (*start == '\n' || *start == '\f' || (*start == '\r' && start[1] != '\n'))
            append_line_ends(w, *start == '\f' ? 2 : 1);
        else
            append(w, *start == '`' ? '\'' : *start < ' ' || *start > '~' ? ' ' : *start);
        return;
    }
    while (is_continuation(*w->source) && w->source < start + 4) w->source++;
    const char *plain = plain_form(w, start);
    if (!plain) {
        if (!w->skipped++) w->first_skipped = start;
        plain = " ";
    }
    const int is_raised = *plain == '^'; /* several raised digits are one exponent */
    for (int at = is_raised && w->in_exponent; plain[at] && at < LONGEST_REPLACEMENT; at++)
        append(w, plain[at]);
    w->in_exponent = (uint8_t)is_raised;
}

void vb_open_window(vb_window *w, const vb_voice *voice, const char *source) {
    memset(w, 0, sizeof *w);
    w->voice = voice;
    w->source = source;
    w->text[0] = ' ';
    w->length = w->at = w->sentence_start = 1;
    w->line_ends = 2; /* there is no paragraph to end before the first word */
}

void vb_slide_window(vb_window *w) {
    const int dropped = w->at - HISTORY;
    if (dropped > HISTORY / 2) {
        for (int at = 1; at < w->length; at++)
            w->text[at] = at + dropped < w->length ? w->text[at + dropped] : 0;
        w->length -= dropped;
        w->at -= dropped;
        w->sentence_start = w->sentence_start > dropped ? w->sentence_start - dropped : 1;
    }
    while (*w->source && w->length + LONGEST_REPLACEMENT <= VB_WINDOW_BYTES) read_character(w);
}

const char *vb_token_start(const vb_window *w, const char *end) {
    while (end > w->text + w->sentence_start && !vb_is_gap(end[-1])) end--;
    return end;
}

char *vb_word_before(const vb_window *w, const char *at, char *word) {
    if (at > w->text + w->sentence_start && at[-1] == ' ') at--;
    const char *start = vb_token_start(w, at);
    while (start < at && vb_is_one_of(*start, "\"'([")) start++;
    return vb_copy(word, start, (int)(at - start));
}

char *vb_word_after(const vb_window *w, const char *end, char *word) {
    if (*end != ' ' || vb_ends_sentence(w, end)) return vb_copy(word, "", 0);
    return vb_copy(word, end + 1, vb_run(end + 1, vb_is_alphanumeric));
}
