/* Words that the lexicon lacks: acronyms, other spellings, and words built from listed ones. */
#include "../for_size.h"

#include "sounds.h"

enum { SHORTEST_STEM = 4 };

static const char VOWELS[] = "aeiouy";

void vb_append_sounds(char *sounds, const char *more) {
    size_t length = strlen(sounds);
    while (more && *more && length < VB_SOUNDS_BYTES - 1) sounds[length++] = *more++;
    sounds[length] = 0;
}

static int listed(const vb_voice *voice, const char *word, char *sounds) {
    *sounds = 0;
    vb_append_sounds(sounds, vb_find(voice, VB_USER_WORD, word));
    return *sounds || vb_look_up(voice, word, sounds);
}

/* The table has an ending's usual sounds, and those that it takes after particular sounds. */
static void add_ending(const vb_voice *voice, const char *ending, char *sounds) {
    char key[VB_WORD_BYTES] = {*sounds ? sounds[strlen(sounds) - 1] : 0};
    strcpy(key + 1, ending);
    const char *special = vb_find(voice, VB_AFFIX, key);
    vb_append_sounds(sounds, special ? special : vb_find(voice, VB_AFFIX, ending));
}

/* Letter by letter, with the main stress on the last. */
static void spell(const vb_voice *voice, const char *word, char *sounds) {
    for (*sounds = 0; *word; word++) {
        const char *name = vb_find_part(voice, VB_LETTER_NAME, word, 1);
        for (char *sound = sounds; name && *sound; sound++)
            if ((uint8_t)*sound % VB_STRESSES == 1) *sound = (char)(*sound + 1);
        vb_append_sounds(sounds, name);
    }
}

static int is_consonant(char c) { return !vb_is_one_of(c, VOWELS); }

/* Has a start, a middle or an end that no English word would have. */
static int is_awkward(const char *word, int length) {
    const int is_cluster =
        vb_is_one_of(word[1], "hlrw") || (*word == 's' && vb_is_one_of(word[1], "ckmnpqt"));
    if (vb_run(word, is_consonant) >= 2 && !is_cluster) return 1;
    if (strspn(word, "aeiou") >= 2) return 1;
    for (int at = 0; at < length; at++)
        if (vb_run(word + at, is_consonant) >= 3) return 1;
    return !vb_is_one_of(word[length - 2], "aeiouyrl") && vb_is_one_of(word[length - 1], "lrmnvq");
}

static int is_acronym(const char *word, int in_capitals) {
    const int length = (int)strlen(word);
    if (!word[strcspn(word, VOWELS)]) return 1;
    return in_capitals && (length <= 3 || (length <= 5 && is_awkward(word, length)));
}

static int in_american_spelling(const vb_voice *voice, const char *word, char *sounds) {
    /* After at least `least` letters, and before one of `endings` if there are any. */
    static const struct {
        char british[5], american[5], least;
        const char *endings;
    } changes[] = {
        {"our", "or", 2, NULL},
        {"is", "iz", 2, "e ed es er ing ation ations "},
        {"ys", "yz", 2, "e ed es er ing "},
        {"tre", "ter", 0, " s "},
        {"bre", "ber", 0, " s "},
        {"ence", "ense", 0, " s "},
        {"ll", "l", 0, "ed ing er ers ous ously "},
    };
    for (size_t n = 0; n < sizeof changes / sizeof *changes; n++) {
        const size_t size = strlen(changes[n].british);
        for (size_t at = (size_t)changes[n].least; at < strlen(word); at++) {
            char other[VB_WORD_BYTES];
            if (strncmp(word + at, changes[n].british, size)) continue;
            if (changes[n].endings && !vb_is_among(word + at + size, changes[n].endings)) continue;
            strcat(strcat(vb_copy(other, word, (int)at), changes[n].american), word + at + size);
            if (listed(voice, other, sounds)) return 1;
        }
    }
    return 0;
}

/* The word without its ending, with the spelling changes undone. */
static int stem_is_listed(const vb_voice *voice, const char *word, const char *ending,
                          char *sounds) {
    char stem[VB_WORD_BYTES];
    const int length = (int)strlen(word) - (int)strlen(ending), is_s = !strcmp(ending, "s");
    if (!vb_ends_with(word, ending)) return 0;
    vb_copy(stem, word, length);
    if (*ending == '\'') return listed(voice, stem, sounds);
    if (length < SHORTEST_STEM) return 0;
    const char last = stem[length - 1];
    if (is_s) return last != 's' && listed(voice, stem, sounds);
    if (!strcmp(ending, "es") && !vb_is_one_of(last, "sxzhi")) return 0;
    if (vb_is_among(ending, "ed ing ")) {
        if (last == stem[length - 2])
            return listed(voice, stem, sounds) ||
                   listed(voice, vb_copy(stem, word, length - 1), sounds);
        if (listed(voice, strcat(stem, "e"), sounds)) return 1;
    }
    if (last == 'i' && listed(voice, strcat(vb_copy(stem, word, length - 1), "y"), sounds))
        return 1;
    return listed(voice, vb_copy(stem, word, length), sounds);
}

static int is_derived(const vb_voice *voice, const char *word, char *sounds) {
    static const char endings[][5] = {"'ll", "'d",  "'ve", "'re",  "s",    "es",
                                      "ed",  "ing", "ly",  "ness", "less", "ful"};
    static const char prefixes[][6] = {"un", "non", "over", "under"};
    if (in_american_spelling(voice, word, sounds)) return 1;
    for (size_t n = 0; n < sizeof endings / sizeof *endings; n++) {
        if (!stem_is_listed(voice, word, endings[n], sounds)) continue;
        add_ending(voice, endings[n], sounds);
        return 1;
    }
    for (size_t n = 0; n < sizeof prefixes / sizeof *prefixes; n++) {
        char stem[VB_SOUNDS_BYTES];
        const size_t size = strlen(prefixes[n]);
        if (strncmp(word, prefixes[n], size) || strlen(word + size) < SHORTEST_STEM) continue;
        if (!listed(voice, word + size, stem)) continue;
        *sounds = 0;
        vb_append_sounds(sounds, vb_find(voice, VB_AFFIX, prefixes[n]));
        vb_append_sounds(sounds, stem);
        return 1;
    }
    return 0;
}

static void from_letters(const vb_voice *voice, const char *word, char *sounds) {
    char plain[VB_WORD_BYTES];
    int length = 0;
    for (const char *c = word; *c; c++) /* nobody says a third "o" in "sooo" */
        if (length < 2 || *c != plain[length - 1] || *c != plain[length - 2]) plain[length++] = *c;
    plain[length] = 0;
    vb_guess(voice, plain, sounds);
    for (const char *sound = sounds; *sound; sound++)
        if (vb_starts_with_vowel(voice, sound)) return;
    spell(voice, word, sounds);
}

static void unlisted(const vb_voice *voice, const char *word, int in_capitals, char *sounds) {
    char singular[VB_WORD_BYTES];
    vb_copy(singular, word, (int)strlen(word) - 1);
    if (is_acronym(word, in_capitals)) {
        spell(voice, word, sounds);
    } else if (in_capitals && vb_ends_with(word, "s") && is_acronym(singular, in_capitals)) {
        spell(voice, singular, sounds);
        add_ending(voice, "s", sounds);
    } else if (!is_derived(voice, word, sounds)) {
        from_letters(voice, word, sounds);
    }
}

void vb_pronounce(const vb_voice *voice, const char *word, int in_capitals, char *sounds) {
    char stem[VB_WORD_BYTES];
    const int length = (int)strlen(word), is_possessive = length > 2 && vb_ends_with(word, "'s");
    if (listed(voice, word, sounds)) return;
    vb_copy(stem, word, is_possessive ? length - 2 : length);
    if (!is_possessive || !listed(voice, stem, sounds)) unlisted(voice, stem, in_capitals, sounds);
    if (is_possessive) add_ending(voice, "s", sounds);
}
