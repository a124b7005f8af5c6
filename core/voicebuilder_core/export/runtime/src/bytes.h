/* Little-endian reads at any alignment. Past the end they give 0, so that no voice, however it
 * was made, can lead the runtime outside its bytes. */
#ifndef VB_BYTES_H
#define VB_BYTES_H

#include <stdint.h>
#include <string.h>

typedef struct {
    const uint8_t *data;
    uint32_t size;
} vb_span;

static inline vb_span vb_from(vb_span span, uint32_t at) {
    if (at > span.size) at = span.size;
    return (vb_span){span.data + at, span.size - at};
}

static inline uint32_t vb_u8(vb_span span, uint32_t at) {
    return at < span.size ? span.data[at] : 0;
}

static inline uint32_t vb_u16(vb_span span, uint32_t at) {
    return vb_u8(span, at) | vb_u8(span, at + 1) << 8;
}

static inline uint32_t vb_load(const uint8_t *p) {
    return p[0] | (uint32_t)p[1] << 8 | (uint32_t)p[2] << 16 | (uint32_t)p[3] << 24;
}

static inline uint32_t vb_u32(vb_span span, uint32_t at) {
    return span.size >= 4 && at <= span.size - 4 ? vb_load(span.data + at) : 0;
}

static inline float vb_as_float(uint32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline float vb_f32(vb_span span, uint32_t at) { return vb_as_float(vb_u32(span, at)); }

/* NaN becomes `low`. */
static inline float vb_clamp(float value, float low, float high) {
    return value > low ? (value < high ? value : high) : low;
}

#endif
