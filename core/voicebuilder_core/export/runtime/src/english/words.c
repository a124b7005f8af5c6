#include "../for_size.h"

#include "words.h"

#include "../utterance.h"

void vb_put_word(vb_words *words, const char *text, int length) {
    if (length <= 0 || words->count == VB_QUEUED_WORDS) return;
    vb_written_word *word = &words->items[words->count++];
    vb_copy(word->text, text, length);
    word->punctuation = word->pause_after = 0;
}

void vb_put(vb_words *words, const char *text) {
    while (text && *text && *text != '|') {
        const int length = (int)strcspn(text, " |");
        if (*text == ',')
            vb_put_mark(words, ',');
        else
            vb_put_word(words, text, length);
        text += length + (text[length] == ' ');
    }
}

const char *vb_form(const char *forms, int index) {
    while (forms && index--)
        if ((forms = strchr(forms, '|'))) forms++;
    return forms;
}

void vb_put_form(vb_words *words, const char *forms, int index) {
    const char *form = vb_form(forms, index);
    const int is_regular = form && index && *form == '+';
    vb_put(words, is_regular ? vb_form(forms, index - 1) : form);
    if (is_regular) vb_inflect(words, 0, "s");
}

void vb_put_letters(vb_words *words, const char *text, int length) {
    for (int at = 0; at < length; at++) {
        const char capital = vb_upper(text[at]);
        if (vb_is_upper(capital)) vb_put_word(words, &capital, 1);
    }
}

void vb_put_mark(vb_words *words, char mark) {
    if (!words->count) return;
    vb_written_word *last = &words->items[words->count - 1];
    last->punctuation = vb_punctuate(last->punctuation, mark);
}

void vb_inflect(vb_words *words, int dropped, const char *ending) {
    if (!words->count) return;
    char *text = words->items[words->count - 1].text;
    const int kept = (int)strlen(text) - dropped;
    if (kept >= 0 && kept + (int)strlen(ending) < VB_WORD_BYTES) strcpy(text + kept, ending);
}

const char *vb_last_word(const vb_words *words) {
    return words->count ? words->items[words->count - 1].text : "";
}
