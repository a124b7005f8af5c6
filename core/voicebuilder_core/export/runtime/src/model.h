/* The acoustic model: decision trees that lead from a phone's context to quantised Gaussians. */
#ifndef VB_MODEL_H
#define VB_MODEL_H

#include "voice.h"

enum { VB_COLUMNS = 59, VB_PHONE_COLUMN = 2, VB_STATES = 5, VB_WINDOWS = 3 };

/* A phone as the trees see it. */
typedef struct {
    uint8_t columns[VB_COLUMNS]; /* each value plus one, so that "absent" is 0 */
} vb_context;

typedef struct {
    uint32_t windows, dimensions, mean_bits, precision_bits;
    vb_span roots, nodes, scales, codes;
} vb_stream;

typedef struct {
    uint16_t number;
    uint8_t voiced;
} vb_leaf;

typedef struct {
    float mean, precision;
} vb_gaussian;

vb_stream vb_open_stream(const vb_voice *voice, enum vb_section section);

vb_leaf vb_descend(const vb_voice *voice, const vb_stream *stream, int tree,
                   const vb_context *context);

vb_gaussian vb_leaf_gaussian(const vb_stream *stream, uint32_t leaf, uint32_t dimension,
                             uint32_t window);

#endif
