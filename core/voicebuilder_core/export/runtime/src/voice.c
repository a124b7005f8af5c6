#include "voice.h"

enum { VERSION = 1, VERSION_AT = 4, SIZE_AT = 8, CHECKSUM_AT = 12, OFFSETS_AT = 16 };
enum { HEADER_BYTES = OFFSETS_AT + 4 * (VB_SECTIONS + 1) };

/* CRC-32 as in zlib, four bits at a time to keep the table small. */
static uint32_t checksum(vb_span bytes) {
    uint32_t table[16], crc = 0xFFFFFFFFu;
    for (uint32_t nibble = 0; nibble < 16; nibble++) {
        uint32_t value = nibble;
        for (int bit = 0; bit < 4; bit++) value = value >> 1 ^ (value & 1 ? 0xEDB88320u : 0);
        table[nibble] = value;
    }
    for (uint32_t at = 0; at < bytes.size; at++) {
        crc ^= bytes.data[at];
        crc = crc >> 4 ^ table[crc & 15];
        crc = crc >> 4 ^ table[crc & 15];
    }
    return ~crc;
}

static int sections_are_in_order(vb_span file) {
    uint32_t previous = HEADER_BYTES;
    for (uint32_t section = 0; section <= VB_SECTIONS; section++) {
        uint32_t offset = vb_u32(file, OFFSETS_AT + 4 * section);
        if (offset < previous || offset > file.size) return 0;
        previous = offset;
    }
    return 1;
}

/* These size the buffers, so they are the values that must be trusted. */
static int settings_are_in_range(const vb_voice *voice) {
    static const uint16_t ranges[VB_WHOLE_SETTINGS][2] = {
        [VB_RATE] = {8000, 48000},
        [VB_HOP] = {8, 960},
        [VB_ORDER] = {1, 127},
        [VB_BANDS] = {2, 32},
        [VB_REACH] = {0, 48},
        [VB_BLOCK_LENGTH] = {1, 1024},
        [VB_BLOCK_DISCARDED] = {0, 1024},
    };
    for (uint32_t setting = 0; setting < VB_WHOLE_SETTINGS; setting++) {
        uint32_t value = vb_u32(vb_section(voice, VB_SETTINGS), 4 * setting);
        if (value < ranges[setting][0] || value > ranges[setting][1]) return 0;
    }
    return 1;
}

static int ends_a_string(vb_span span) { return span.size && !span.data[span.size - 1]; }

vb_status vb_open(vb_voice *voice, const void *data, size_t size) {
    const vb_voice opened = {data};
    vb_span file = {data, HEADER_BYTES};
    voice->data = NULL;
    if (!data || size < 4 || memcmp(data, "VBDV", 4)) return VB_NOT_A_VOICE;
    if (size < HEADER_BYTES) return VB_TRUNCATED;
    if (vb_u32(file, VERSION_AT) != VERSION) return VB_OTHER_VERSION;
    file.size = vb_u32(file, SIZE_AT);
    if (file.size > size) return VB_TRUNCATED;
    if (checksum(vb_from(file, OFFSETS_AT)) != vb_u32(file, CHECKSUM_AT) ||
        !sections_are_in_order(file) || !settings_are_in_range(&opened) ||
        !ends_a_string(vb_section(&opened, VB_ABOUT)) ||
        !ends_a_string(vb_section(&opened, VB_TABLES)))
        return VB_CORRUPT;
    *voice = opened;
    return VB_OK;
}

vb_span vb_section(const vb_voice *voice, enum vb_section section) {
    const uint8_t *entry = voice->data + OFFSETS_AT + 4 * section;
    return (vb_span){voice->data + vb_load(entry), vb_load(entry + 4) - vb_load(entry)};
}

int vb_setting(const vb_voice *voice, enum vb_setting setting) {
    return (int)vb_u32(vb_section(voice, VB_SETTINGS), 4 * (uint32_t)setting);
}

uint32_t vb_list_length(vb_span list) { return vb_u32(list, 0) & 0xFFFFFF; }

vb_span vb_list_item(vb_span list, uint32_t index) {
    uint32_t start = vb_u32(list, 3 + 3 * index) >> 8, end = vb_u32(list, 6 + 3 * index) >> 8;
    if (end < list.size) list.size = end;
    return vb_from(list, start);
}

uint32_t vb_sample_rate(const vb_voice *voice) { return (uint32_t)vb_setting(voice, VB_RATE); }

int vb_takes_text(const vb_voice *voice) { return vb_section(voice, VB_LEXICON).size > 0; }

const char *vb_about(const vb_voice *voice, vb_field field) {
    vb_span rest = vb_section(voice, VB_ABOUT);
    for (int skipped = 0; skipped < (int)field && rest.size; skipped++)
        rest = vb_from(rest, (uint32_t)strlen((const char *)rest.data) + 1);
    return rest.size ? (const char *)rest.data : "";
}

const char *vb_message(vb_status status) {
    switch (status) {
    case VB_OK: return "No error.";
    case VB_NOT_A_VOICE: return "This is no device voice. Use the voice.bin of a device package.";
    case VB_OTHER_VERSION: return "The voice is of another version. Use the runtime beside it.";
    case VB_TRUNCATED: return "The voice is cut short. Copy or export it again.";
    case VB_CORRUPT: return "The voice is damaged. Copy or export it again.";
    case VB_SMALL_BUFFER: return "The work buffer is too small. Give it vb_work_bytes().";
    case VB_NEEDS_PHONEMES: return "The voice cannot read text. Give it phonemes (see its README).";
    case VB_UNKNOWN_PHONE: return "The voice lacks one of these phones. Its README lists them.";
    }
    return "Unknown status.";
}
