/* Shares out the caller's buffer. With no buffer it only counts. */
#ifndef VB_ARENA_H
#define VB_ARENA_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t *start;
    size_t used;
} vb_arena;

/* `size` is a multiple of a float's. */
static inline void *vb_take(vb_arena *arena, int count, size_t size) {
    void *taken = arena->start ? arena->start + arena->used : NULL;
    arena->used += (size_t)count * size;
    return taken;
}

#endif
