/* The sections of voice.bin. Voicebuilder's docs/devices.md describes each. */
#ifndef VB_VOICE_H
#define VB_VOICE_H

#include "../voicebuilder.h"
#include "bytes.h"

enum vb_section {
    VB_SETTINGS,
    VB_ABOUT,
    VB_QUESTIONS,
    VB_SPECTRUM,
    VB_F0,
    VB_APERIODICITY,
    VB_DURATION,
    VB_TRACKS,
    VB_FILTERS,
    VB_TABLES,
    VB_LEXICON,
    VB_LETTER_TO_SOUND,
    VB_SECTIONS
};

enum vb_setting {
    VB_RATE,
    VB_HOP,
    VB_ORDER,
    VB_BANDS,
    VB_REACH,
    VB_BLOCK_LENGTH,
    VB_BLOCK_DISCARDED,
    VB_WHOLE_SETTINGS,
    VB_ALPHA = VB_WHOLE_SETTINGS /* a float */
};

vb_span vb_section(const vb_voice *voice, enum vb_section section);

/* In range, because vb_open() has checked it. */
int vb_setting(const vb_voice *voice, enum vb_setting setting);

/* Of a list of records: their number, and one of them. */
uint32_t vb_list_length(vb_span list);
vb_span vb_list_item(vb_span list, uint32_t index);

#endif
