#include "for_size.h"

#include "utterance.h"

#include "tables.h"

enum { NO_TONE, FALL, CONTINUATION, RISE };

static int is_vowel(const vb_voice *voice, uint8_t phone) {
    return vb_find_part(voice, VB_VOWEL, (const char *)&phone, 1) != NULL;
}

static int ends_sentence(int kind) {
    return kind == VB_STOP || kind == VB_QUESTION || kind == VB_EXCLAMATION;
}

static void add_phone(vb_utterance *u, uint8_t phone) {
    u->phones[u->phone_count].phone = phone;
    u->phones[u->phone_count++].syllable = (uint8_t)u->syllable_count;
}

static void syllabify(const vb_voice *voice, vb_spoken_word *word) {
    char phones[VB_LONGEST_WORD];
    int start = -1; /* of the consonants since the last vowel */
    for (int at = 0; at < word->length; at++) {
        phones[at] = (char)word->sounds[at].phone;
        if (!is_vowel(voice, word->sounds[at].phone)) continue;
        if (start >= 0) {
            while (start < at &&
                   !vb_find_part(voice, VB_ONSET, phones + start, (size_t)(at - start)))
                start++;
            word->sounds[start].starts_syllable = 1;
        }
        start = at + 1;
    }
}

/* On the main stress of a content word. Every phrase gets an accent. */
static void place_accents(vb_utterance *u, const vb_phrase *phrase) {
    int placed = 0;
    for (int index = 0; index < phrase->words; index++) {
        const vb_word *word = &u->words[phrase->first_word + index];
        vb_syllable *first = &u->syllables[word->first_syllable], *chief = first;
        if ((word->word_class || word->role) && (placed || index + 1 < phrase->words)) continue;
        for (vb_syllable *other = first; other < first + word->syllables; other++)
            if (chief->stress != 1 && (other->stress == 1 || other->stress > chief->stress))
                chief = other;
        if (!chief->accent) chief->accent = 1;
        placed = 1;
    }
}

/* A question rises unless a question word opens it. */
static void end_phrase(vb_utterance *u) {
    vb_phrase *phrase = &u->phrases[u->phrase_count++];
    const vb_word *first = &u->words[phrase->first_word];
    const int kind = first[phrase->words - 1].punctuation, opener = first->word_class;
    const int leads_in = opener == VB_CONJUNCTION || opener == VB_PREPOSITION || opener == VB_TO;
    if (u->phrase_count > 1 && !ends_sentence(first[-1].punctuation))
        phrase->minor_breaks = (uint8_t)(phrase[-1].minor_breaks + 1);
    else
        u->open_question = 0;
    if (first[leads_in && phrase->words > 1].word_class == VB_QUESTION_WORD) u->open_question = 1;
    if (kind == VB_QUESTION)
        phrase->tone = u->open_question ? FALL : RISE;
    else if (kind == VB_COMMA || kind == VB_DASH)
        phrase->tone = CONTINUATION;
    else
        phrase->tone = kind == VB_NO_MARK || kind == VB_QUOTE ? NO_TONE : FALL;
    place_accents(u, phrase);
    add_phone(u, 0);
}

void vb_begin_utterance(vb_utterance *u) {
    memset(u, 0, sizeof *u);
    add_phone(u, 0);
}

int vb_add_word(vb_utterance *u, const vb_voice *voice, vb_spoken_word *word) {
    int syllables = 0;
    for (int at = 0; at < word->length; at++) syllables += word->sounds[at].starts_syllable;
    if (!word->length) return 1;
    if (!syllables) syllabify(voice, word);
    word->sounds[0].starts_syllable = 1;
    /* A syllable has at least one phone, and the word may bring a pause. */
    if (u->word_count == VB_MOST_WORDS || u->syllable_count + word->length > VB_MOST_SYLLABLES ||
        u->phone_count + word->length >= VB_MOST_PHONES)
        return 0;

    const uint8_t first = (uint8_t)u->syllable_count;
    for (int at = 0; at < word->length; u->syllable_count++) {
        vb_syllable *syllable = &u->syllables[u->syllable_count];
        syllable->first_phone = (uint16_t)u->phone_count;
        syllable->word = (uint8_t)u->word_count;
        do {
            if (syllable->nucleus == syllable->phones++ && !is_vowel(voice, word->sounds[at].phone))
                syllable->nucleus++;
            if (!syllable->stress) syllable->stress = word->sounds[at].stress;
            if (!syllable->accent) syllable->accent = word->sounds[at].tone;
            add_phone(u, word->sounds[at].phone);
        } while (++at < word->length && !word->sounds[at].starts_syllable);
    }
    const uint8_t count = (uint8_t)(u->syllable_count - first);
    vb_phrase *phrase = &u->phrases[u->phrase_count];
    if (!phrase->words++) {
        phrase->first_word = (uint8_t)u->word_count;
        phrase->first_syllable = first;
    }
    phrase->syllables = (uint8_t)(phrase->syllables + count);
    u->words[u->word_count++] = (vb_word){
        first, count, word->word_class, word->role, word->punctuation, (uint8_t)u->phrase_count};
    if (word->pause_after) end_phrase(u);
    return 1;
}

void vb_end_utterance(vb_utterance *u) {
    if (!u->word_count) return;
    if (u->words[u->word_count - 1].phrase == u->phrase_count) end_phrase(u);
    vb_phrase *last = &u->phrases[u->phrase_count - 1];
    if (last->tone == NO_TONE) last->tone = FALL;
}

uint8_t vb_punctuate(uint8_t kind, char mark) {
    static const struct {
        uint8_t kind;
        char marks[8];
    } strongest_first[] = {
        {VB_QUESTION, "?"}, {VB_EXCLAMATION, "!"},   {VB_STOP, ".\x85"}, {VB_COLON, ":;"},
        {VB_COMMA, ","},    {VB_DASH, "\x97()[]{}"}, {VB_QUOTE, "\""},
    };
    for (size_t rank = 0; mark && rank < sizeof strongest_first / sizeof *strongest_first; rank++)
        if (kind == strongest_first[rank].kind || strchr(strongest_first[rank].marks, mark))
            return strongest_first[rank].kind;
    return kind;
}
