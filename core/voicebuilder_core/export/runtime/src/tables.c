#include "tables.h"

/* A record is a letter, a key and a value; the last two each end in 0, as the section does. */
const char *vb_find_part(const vb_voice *voice, enum vb_table table, const char *key,
                         size_t length) {
    const vb_span list = vb_section(voice, VB_TABLES);
    uint32_t low = 0, high = vb_list_length(list);
    while (low < high) {
        const uint32_t middle = (low + high) / 2;
        const vb_span record = vb_list_item(list, middle);
        int order = (int)vb_u8(record, 0) - (int)table;
        uint32_t at = 1;
        for (; !order && at <= length; at++) order = (int)vb_u8(record, at) - (uint8_t)key[at - 1];
        if (!order) order = (int)vb_u8(record, at);
        if (!order) return at + 1 < record.size ? (const char *)record.data + at + 1 : NULL;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

const char *vb_find(const vb_voice *voice, enum vb_table table, const char *key) {
    return vb_find_part(voice, table, key, strlen(key));
}

int vb_find_number(const vb_voice *voice, enum vb_table table, const char *key) {
    const char *value = vb_find(voice, table, key);
    return value ? (uint8_t)value[0] : 0;
}
