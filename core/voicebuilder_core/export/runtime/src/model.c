#include "model.h"

enum { VOICED_LEAF = 0xFFFE, NODE_BYTES = 4, SCALE_BYTES = 16 };

vb_stream vb_open_stream(const vb_voice *voice, enum vb_section section) {
    const vb_span bytes = vb_section(voice, section);
    vb_stream stream;
    stream.windows = vb_u16(bytes, 0);
    stream.dimensions = vb_u16(bytes, 2);
    stream.mean_bits = vb_u16(bytes, 4) & 15;
    stream.precision_bits = vb_u16(bytes, 6) & 7;
    stream.roots = vb_from(bytes, 12);
    stream.nodes = vb_from(stream.roots, 2 * vb_u16(bytes, 8));
    stream.scales = vb_from(stream.nodes, NODE_BYTES * vb_u16(bytes, 10));
    stream.codes = vb_from(stream.scales, SCALE_BYTES * stream.windows * stream.dimensions);
    return stream;
}

static int answer(const vb_voice *voice, uint32_t question, const vb_context *context) {
    const vb_span record = vb_list_item(vb_section(voice, VB_QUESTIONS), question);
    const uint32_t column = vb_u8(record, 0);
    if (column >= VB_COLUMNS) return 0;
    const uint32_t value = context->columns[column];
    return vb_u8(record, 1 + value / 8) >> value % 8 & 1;
}

vb_leaf vb_descend(const vb_voice *voice, const vb_stream *stream, int tree,
                   const vb_context *context) {
    uint32_t node = vb_u16(stream->roots, 2 * (uint32_t)tree);
    for (;;) {
        const uint32_t question = vb_u16(stream->nodes, NODE_BYTES * node);
        const uint32_t next = vb_u16(stream->nodes, NODE_BYTES * node + 2);
        /* Children come after their parent. Holding a tree to that rules out a loop. */
        if (question >= VOICED_LEAF || next <= node)
            return (vb_leaf){(uint16_t)next, question == VOICED_LEAF};
        node = next + (uint32_t)answer(voice, question, context);
    }
}

vb_gaussian vb_leaf_gaussian(const vb_stream *stream, uint32_t leaf, uint32_t dimension,
                             uint32_t window) {
    const uint32_t value = dimension * stream->windows + window, scale = SCALE_BYTES * value;
    const uint32_t bit = (leaf * stream->dimensions * stream->windows + value) *
                         (stream->mean_bits + stream->precision_bits);
    const uint32_t code = vb_u32(stream->codes, bit / 8) >> bit % 8;
    const uint32_t mean = code & ((1u << stream->mean_bits) - 1);
    const uint32_t precision = code >> stream->mean_bits & ((1u << stream->precision_bits) - 1);
    const vb_span scales = stream->scales;
    /* A float's bits, read as an integer, are close to its logarithm: that saves an expf(). */
    return (vb_gaussian){
        vb_f32(scales, scale) + (float)mean * vb_f32(scales, scale + 4),
        vb_as_float(vb_u32(scales, scale + 8) + precision * vb_u32(scales, scale + 12)),
    };
}
