#include "for_size.h"

#include "phonemes.h"

#include "tables.h"

enum { CLASS_TAG = 'c', ROLE_TAG = 'r', TONE_TAG = 't' };

static const char GAPS[] = " \t\r\n", TOKEN_ENDS[] = " \t\r\n|";

static int stress_mark(const char **name, size_t *length) {
    static const char marks[][3] = {"'", "\xCB\x88", ",", "\xCB\x8C"}; /* with IPA's two */
    for (int mark = 0; mark < 4; mark++) {
        const size_t size = strlen(marks[mark]);
        if (size < *length && !strncmp(*name, marks[mark], size)) {
            *name += size;
            *length -= size;
            return 1 + mark / 2;
        }
    }
    return 0;
}

/* A phone's own name wins over any reading of its first or last character as a stress. */
static int add_sound(const vb_voice *voice, const char *name, size_t length, int starts_syllable,
                     vb_spoken_word *word) {
    const char *phone = vb_find_part(voice, VB_PHONE, name, length);
    int stress = 0;
    if (!phone) {
        stress = stress_mark(&name, &length);
        phone = vb_find_part(voice, VB_PHONE, name, length);
    }
    if (!phone && name[length - 1] >= '0' && name[length - 1] <= '2') {
        stress = name[length - 1] - '0';
        phone = vb_find_part(voice, VB_PHONE, name, length - 1);
    }
    if (!phone || !*phone) return 0;
    word->sounds[word->length].phone = (uint8_t)*phone;
    word->sounds[word->length].stress = (uint8_t)stress;
    word->sounds[word->length++].starts_syllable = (uint8_t)starts_syllable;
    return 1;
}

/* Returns where the next word starts, or NULL at an unknown phone or tag. */
static const char *read_word(const vb_voice *voice, const char *text, vb_spoken_word *word) {
    int starts_syllable = 0;
    memset(word, 0, sizeof *word);
    if (!strncmp(text, "\xEF\xBB\xBF", 3)) text += 3;
    for (;;) {
        text += strspn(text, GAPS);
        const size_t length = strcspn(text, TOKEN_ENDS);
        if (!length || word->length == VB_LONGEST_WORD) break;
        const char *tag = vb_find_part(voice, VB_TAG, text, length);
        if (length == 1 && *text == '.') {
            starts_syllable = 1;
        } else if (tag && *tag == CLASS_TAG) {
            word->word_class = (uint8_t)tag[1];
        } else if (tag && *tag == ROLE_TAG) {
            word->role = (uint8_t)tag[1];
        } else if (tag && *tag == TONE_TAG && word->length) {
            word->sounds[word->length - 1].tone = (uint8_t)tag[1];
        } else {
            if (!add_sound(voice, text, length, starts_syllable, word)) return NULL;
            starts_syllable = 0;
        }
        text += length;
    }
    if (*text != '|') return text;
    for (text++; *text && strchr("|-,.?!:;\"~", *text); text++) {
        word->punctuation = vb_punctuate(word->punctuation, *text == '-' ? '(' : *text);
        if (*text != '"') word->pause_after = *text != '~';
    }
    return text;
}

int vb_phonemes_are_known(const vb_voice *voice, const char *text) {
    vb_spoken_word word;
    while (text && *text) text = read_word(voice, text, &word);
    return text != NULL;
}

void vb_read_phonemes(const vb_voice *voice, const char **text, vb_utterance *utterance) {
    vb_spoken_word word;
    while (**text) {
        const char *next = read_word(voice, *text, &word);
        if (!next || !vb_add_word(utterance, voice, &word)) return;
        *text = next;
        if (word.length && word.punctuation >= VB_STOP && word.punctuation <= VB_EXCLAMATION)
            return;
    }
}
