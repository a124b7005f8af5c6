/* What the front ends look up by name: one sorted list, whose keys start with a table's letter. */
#ifndef VB_TABLES_H
#define VB_TABLES_H

#include "voice.h"

/* The letters are those of DeviceTable in Voicebuilder's export/device/table_names.py. */
enum vb_table {
    VB_PHONE = 'a',
    VB_VOWEL = 'b',
    VB_ONSET = 'c',
    VB_TAG = 'd',
    VB_CHARACTER = 'e',
    VB_CLASS = 'f',
    VB_ROLE = 'g',
    VB_USER_WORD = 'h',
    VB_PREFERRED = 'i',
    VB_BEFORE_PAUSE = 'j',
    VB_BEFORE_VOWEL = 'k',
    VB_AFTER_WORD = 'l',
    VB_BEFORE_WORD = 'm',
    VB_NEAR_WORD = 'n',
    VB_AS_VERB = 'o',
    VB_AS_NOUN = 'p',
    VB_USUAL_READING = 'q',
    VB_LETTER_NAME = 'r',
    VB_AFFIX = 's',
    VB_TITLE = 't',
    VB_STREET = 'u',
    VB_ABBREVIATION = 'v',
    VB_BEFORE_NUMBER = 'w',
    VB_WEEKDAY = 'x',
    VB_MONTH = 'y',
    VB_CURRENCY = 'z',
    VB_UNIT = 'A',
    VB_SYMBOL = 'B',
    VB_SYMBOL_NAME = 'C',
    VB_ALSO_WORDS = 'D',
    VB_SENTENCE_OPENERS = 'E',
    VB_SPELT_IN_CAPITALS = 'F',
    VB_SPELT_IN_ADDRESSES = 'G',
    VB_NUMBERED = 'H',
    VB_MONARCHS = 'I',
    VB_CLAUSE_OPENERS = 'J',
    VB_PHRASE_OPENERS = 'K',
    VB_LEANING = 'L',
    VB_ADVERBS = 'M',
    VB_BEFORE_VERBS = 'N',
    VB_BEFORE_NOUNS = 'O',
    VB_AFTER_VERBS = 'P',
    /* The first release's voices have none of these. */
    VB_CUE = 'Q',
    VB_TERM = 'R',
    VB_STREET_TYPE = 'S',
    VB_STATE = 'T',
    VB_TRAIT = 'U'
};

/* The value, which may be empty, or NULL. */
const char *vb_find_part(const vb_voice *voice, enum vb_table table, const char *key,
                         size_t length);
const char *vb_find(const vb_voice *voice, enum vb_table table, const char *key);

/* The value's first byte, or 0. */
int vb_find_number(const vb_voice *voice, enum vb_table table, const char *key);

#endif
