#include "../for_size.h"

#include "front_end.h"

#include "phrasing.h"
#include "readings.h"
#include "rules.h"

void vb_begin_english(vb_english *e, const vb_voice *voice, const char *text) {
    vb_open_window(&e->window, voice, text);
    e->words.count = e->is_complete = e->ends_paragraph = 0;
    e->words.is_british = vb_find(voice, VB_TRAIT, "british") != NULL;
}

static void pass_gap(vb_english *e) {
    vb_window *w = &e->window;
    const char *gap = w->text + w->at;
    const int ends = vb_ends_sentence(w, gap);
    while (w->at < w->length && vb_is_gap(w->text[w->at])) w->at++;
    if (!ends) return;
    /* An abbreviation's full stop serves the sentence too. */
    const char *last = gap - 1;
    while (vb_is_one_of(*last, "\"')]")) last--;
    if (*last == '.') vb_put_mark(&e->words, '.');
    w->sentence_start = w->at;
    e->is_complete = e->words.count > 0;
    e->ends_paragraph = gap[0] && gap[1] == '\n';
}

void vb_gather_words(vb_english *e) {
    static vb_rule *const rules[] = {vb_read_user_word, vb_read_address, vb_read_letters,
                                     vb_read_figure,    vb_read_symbol,  NULL};
    vb_window *w = &e->window;
    while (!e->is_complete && e->words.count <= VB_LONGEST_SENTENCE) {
        vb_slide_window(w);
        const char *at = w->text + w->at;
        if (vb_is_gap(*at)) pass_gap(e);
        if (!*at) return;
        if (vb_is_gap(*at)) continue;
        const int held = e->words.count;
        const char *end = vb_apply(rules, w, at, &e->words);
        if (held && e->words.count == VB_QUEUED_WORDS) {
            e->words.count = held; /* some may be lost, so read it again when these are spoken */
            return;
        }
        w->at = (int)(end - w->text);
    }
}

/* Returns how many words had room. */
static int pronounce(const vb_voice *voice, const vb_written_word *words, int count,
                     vb_utterance *utterance) {
    for (int at = 0, start = 0, end = 0; at < count; at++) {
        vb_spoken_word spoken;
        if (at == end)
            for (start = at; !words[end++].pause_after;) continue;
        vb_choose_reading(voice, words + start, end - start, at - start, &spoken);
        if (!vb_add_word(utterance, voice, &spoken)) return at;
    }
    return count;
}

void vb_read_english(vb_english *e, vb_utterance *utterance) {
    const vb_voice *voice = e->window.voice;
    vb_written_word *words = e->words.items;
    while (!utterance->word_count) {
        vb_gather_words(e);
        int count = e->words.count;
        if (!count) return;
        if (count > VB_LONGEST_SENTENCE) count = vb_best_cut(voice, words, VB_LONGEST_SENTENCE + 1);
        vb_place_pauses(voice, words, count);
        count = pronounce(voice, words, count, utterance);
        e->words.count -= count;
        memmove(words, words + count, (size_t)e->words.count * sizeof *words);
        if (!e->words.count) {
            utterance->ends_paragraph = (uint8_t)e->ends_paragraph;
            e->is_complete = 0;
        }
    }
}
