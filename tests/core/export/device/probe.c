/* Shows what the runtime makes of each record on standard input: four bytes of size, then those.
 *
 * probe text | phonemes   a line for each: every phone's context, in hexadecimal
 * probe words            a line for each: its words, a tab, and how many characters were skipped
 * probe open              a line for each, which is a voice: the status of opening it
 * probe fuzz              a line for each, which is an input for fuzz.c: its status
 *
 * VOICE_BIN names the voice.
 */
#include <stdio.h>
#include <stdlib.h>

#include "src/english/front_end.h"
#include "src/phonemes.h"

vb_status try_input(const uint8_t *data, size_t size);

static void print_contexts(const vb_voice *voice, int is_text, const char *text) {
    vb_english english;
    vb_utterance utterance;
    vb_context context;
    vb_begin_english(&english, voice, text);
    for (;;) {
        vb_begin_utterance(&utterance);
        if (is_text)
            vb_read_english(&english, &utterance);
        else
            vb_read_phonemes(voice, &text, &utterance);
        vb_end_utterance(&utterance);
        if (!utterance.word_count) break;
        for (int phone = 0; phone < utterance.phone_count; phone++) {
            char digits[2 * VB_COLUMNS];
            vb_phone_context(&utterance, phone, &context);
            for (int at = 0; at < 2 * VB_COLUMNS; at++)
                digits[at] = "0123456789abcdef"[context.columns[at / 2] >> (at % 2 ? 0 : 4) & 15];
            fwrite(digits, 1, sizeof digits, stdout);
        }
    }
    putchar('\n');
}

/* The phones alone would not show which word is which. */
static void print_words(const vb_voice *voice, const char *text) {
    vb_english english;
    vb_begin_english(&english, voice, text);
    while (vb_gather_words(&english), english.words.count) {
        for (int at = 0; at < english.words.count; at++)
            printf("%s ", english.words.items[at].text);
        english.words.count = english.is_complete = 0;
    }
    printf("\t%zu\n", english.window.skipped);
}

int main(int argc, char **argv) {
    static uint8_t bytes[1 << 23];
    uint8_t head[4];
    vb_voice voice, other;
    FILE *file = fopen(getenv("VOICE_BIN"), "rb");
    if (argc != 2 || !file || vb_open(&voice, bytes, fread(bytes, 1, sizeof bytes, file))) return 2;
    fclose(file);
    while (fread(head, 1, sizeof head, stdin) == sizeof head) {
        const size_t size = vb_load(head), is_string = strchr("tpw", *argv[1]) != NULL;
        uint8_t *record = calloc(size + is_string, 1);
        if (fread(record, 1, size, stdin) != size) return 2;
        if (*argv[1] == 'w')
            print_words(&voice, (const char *)record);
        else if (is_string)
            print_contexts(&voice, *argv[1] == 't', (const char *)record);
        else
            printf("%d\n",
                   *argv[1] == 'o' ? vb_open(&other, record, size) : try_input(record, size));
        free(record);
    }
    return 0;
}
