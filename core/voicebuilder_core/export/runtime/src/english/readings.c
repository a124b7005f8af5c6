#include "../for_size.h"

#include "readings.h"

typedef struct {
    const vb_voice *voice;
    const vb_written_word *words;
    int count;
} phrase;

/* In lower case; empty outside the phrase. */
static char *text_at(const phrase *p, int index, char *word) {
    return vb_copy_lower(word, index >= 0 && index < p->count ? p->words[index].text : "",
                         VB_WORD_BYTES);
}

static int is_letter_name(const char *written) { return vb_is_upper(written[0]) && !written[1]; }

static const char *beside(const phrase *p, enum vb_table table, const char *word,
                          const char *other) {
    char key[2 * VB_WORD_BYTES];
    return vb_find(p->voice, table, strcat(strcat(strcpy(key, word), " "), other));
}

/* Named neighbours outrank the part of speech. NULL if the context gives no reason, and empty
 * if it speaks for the usual reading. */
static const char *homograph(const phrase *p, int index, const char *word) {
    char before[VB_WORD_BYTES], after[VB_WORD_BYTES], near[VB_WORD_BYTES];
    const vb_voice *voice = p->voice;
    int previous = index - 1; /* looking past adverbs: "had never read" */
    while (vb_find(voice, VB_ADVERBS, text_at(p, previous, before)) && previous > 0) previous--;
    const char *found = beside(p, VB_AFTER_WORD, word, before);
    text_at(p, index + 1, after);
    if (!found) found = beside(p, VB_BEFORE_WORD, word, after);
    for (int other = 0; !found && other < p->count; other++)
        found = beside(p, VB_NEAR_WORD, word, text_at(p, other, near));
    if (found) return found;
    if (vb_find(voice, VB_BEFORE_VERBS, before) || vb_ends_with(before, "'ll") ||
        vb_ends_with(before, "'d"))
        return vb_find(voice, VB_AS_VERB, word);
    if (vb_find(voice, VB_BEFORE_NOUNS, before) || vb_ends_with(before, "'s") ||
        !strcmp(after, "of"))
        return vb_find(voice, VB_AS_NOUN, word);
    return vb_find(voice, VB_AFTER_VERBS, after) ? vb_find(voice, VB_AS_VERB, word) : NULL;
}

/* All that does not depend on the next word's sound. */
static void own_sounds(const phrase *p, int index, char *sounds) {
    char word[VB_WORD_BYTES];
    const char *written = p->words[index].text, *found = NULL;
    const char *usual = vb_find(p->voice, VB_USUAL_READING, text_at(p, index, word));
    if (is_letter_name(written)) found = vb_find(p->voice, VB_LETTER_NAME, word);
    if (!found) found = vb_find(p->voice, VB_USER_WORD, word);
    if (!found && index + 1 == p->count) found = vb_find(p->voice, VB_BEFORE_PAUSE, word);
    if (!found && usual) found = homograph(p, index, word);
    if (found && !*found && usual) found = usual;
    if (!found) found = vb_find(p->voice, VB_PREFERRED, word);
    *sounds = 0;
    if (found || usual)
        vb_append_sounds(sounds, found ? found : usual);
    else
        vb_pronounce(p->voice, word, vb_in_capitals(written, 2) || !strcmp(written + 1, "'s"),
                     sounds);
}

void vb_choose_reading(const vb_voice *voice, const vb_written_word *words, int count, int index,
                       vb_spoken_word *spoken) {
    const phrase p = {voice, words, count};
    char word[VB_WORD_BYTES], own[VB_SOUNDS_BYTES];
    const char *sounds = NULL, *linking = vb_find(voice, VB_BEFORE_VOWEL, text_at(&p, index, word));
    if (linking && index + 1 < count) {
        own_sounds(&p, index + 1, own);
        if (vb_starts_with_vowel(voice, own)) sounds = linking;
    }
    if (!sounds) {
        own_sounds(&p, index, own);
        sounds = own;
    }
    memset(spoken, 0, sizeof *spoken);
    for (; (uint8_t)*sounds >= VB_STRESSES && spoken->length < VB_LONGEST_WORD; sounds++) {
        spoken->sounds[spoken->length].phone = (uint8_t)*sounds / VB_STRESSES;
        spoken->sounds[spoken->length++].stress = (uint8_t)*sounds % VB_STRESSES;
    }
    if (!is_letter_name(words[index].text)) {
        spoken->word_class = (uint8_t)vb_find_number(voice, VB_CLASS, word);
        spoken->role = (uint8_t)vb_find_number(voice, VB_ROLE, word);
    }
    spoken->punctuation = words[index].punctuation;
    spoken->pause_after = words[index].pause_after;
}
