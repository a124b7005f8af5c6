/* The lexicon is sorted, in blocks of a few words. A word gives how many letters it shares with the
 * one before, then its other letters; and likewise its sounds. Every symbol has a Huffman code that
 * depends on the symbol before it. */
#include "sounds.h"

enum { CONTEXTS = 128, LEAF = 0x80, LONGEST_CODE = 128 };
enum { SHARED_LETTERS, LETTERS, SHARED_SOUNDS, SOUNDS, KINDS };
enum { TREE_INDEX_AT = 8, TREES_AT = TREE_INDEX_AT + 2 * KINDS * CONTEXTS };

typedef struct {
    vb_span lexicon, bits;
    uint32_t at;
} reader;

static int symbol(reader *r, int kind, int context) {
    const uint32_t index = TREE_INDEX_AT + 2 * (uint32_t)(kind * CONTEXTS + context);
    const vb_span tree = vb_from(r->lexicon, TREES_AT + 2 * vb_u16(r->lexicon, index));
    uint32_t node = 0;
    for (int depth = 0; depth < LONGEST_CODE; depth++) {
        const uint32_t bit = vb_u8(r->bits, r->at / 8) >> r->at % 8 & 1;
        r->at++;
        node = vb_u8(tree, 2 * node + bit);
        if (node & LEAF) return (int)(node - LEAF);
    }
    return 0;
}

/* Changes `text` from the previous entry's to this one's. Returns how much they share. */
static int read_string(reader *r, int kind, int context, char *text, int size) {
    const int known = (int)strlen(text), shared = symbol(r, kind, context);
    int length = shared < known ? shared : known;
    while ((text[length] = (char)symbol(r, kind + 1, length ? text[length - 1] : 0)) &&
           length < size - 1)
        length++;
    text[length] = 0;
    return shared;
}

int vb_look_up(const vb_voice *voice, const char *word, char *sounds) {
    const vb_span lexicon = vb_section(voice, VB_LEXICON);
    const vb_span blocks = vb_from(lexicon, vb_u32(lexicon, 4));
    const uint32_t block_words = vb_u8(lexicon, 0);
    char entry[VB_WORD_BYTES];
    uint32_t low = 0, high = vb_list_length(blocks);
    while (high - low > 1) {
        const uint32_t middle = (low + high) / 2;
        reader r = {lexicon, vb_list_item(blocks, middle), 0};
        *entry = 0;
        read_string(&r, SHARED_LETTERS, 0, entry, VB_WORD_BYTES);
        *(strcmp(entry, word) > 0 ? &high : &low) = middle;
    }
    reader r = {lexicon, vb_list_item(blocks, low), 0};
    *entry = *sounds = 0;
    for (uint32_t read = 0; read < block_words; read++) {
        const int shared =
            read_string(&r, SHARED_LETTERS, (int)strlen(entry), entry, VB_WORD_BYTES);
        const int order = strcmp(entry, word);
        if (order > 0) break;
        read_string(&r, SHARED_SOUNDS, shared, sounds, VB_SOUNDS_BYTES);
        if (!order) return *sounds != 0;
    }
    *sounds = 0;
    return 0;
}
