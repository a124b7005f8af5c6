#include "generation.h"

enum { KNOWN = 2, FADE_REACH = 4, PAST = FADE_REACH, TRACK_BYTES = 12 };

void vb_open_generator(vb_generator *g, const vb_voice *voice, vb_arena *arena) {
    g->length = vb_setting(voice, VB_BLOCK_LENGTH);
    g->discarded = vb_setting(voice, VB_BLOCK_DISCARDED);
    g->coefficients = vb_setting(voice, VB_ORDER) + 1;
    g->dimensions = g->coefficients + 1 + vb_setting(voice, VB_BANDS);
    g->table = vb_section(voice, VB_TRACKS);
    g->capacity = PAST + g->length + g->discarded + FADE_REACH;
    g->frames = vb_take(arena, g->capacity, sizeof(vb_frame));
    g->rows = vb_take(arena, g->length + g->discarded + 2 * KNOWN, sizeof(vb_row));
    g->tracks = vb_take(arena, g->dimensions * (KNOWN + g->length), sizeof(float));
}

void vb_reset_generator(vb_generator *g) {
    memset(g->tracks, 0, (size_t)(g->dimensions * (KNOWN + g->length)) * sizeof(float));
    g->held = g->phase = 0;
    g->at_start = 1;
}

int vb_wants_frame(const vb_generator *g) { return g->held < g->capacity; }

/* Beyond either end stand frames that do not exist, but are speech if the end is. */
void vb_push_frame(vb_generator *g, const vb_frame *frame) {
    const vb_frame *nearest = frame || !g->held ? frame : &g->frames[g->held - 1];
    const vb_frame beyond = {{0}, nearest ? nearest->flags & VB_SPEECH : 0};
    while (g->held < PAST) g->frames[g->held++] = beyond;
    g->frames[g->held++] = frame ? *frame : beyond;
}

/* R = W'PW and r = W'Pm for `count` frames, and the parts of them that reach the two before.
 * Dynamics count only inside a stretch of `active` frames, and never in the last. */
static void build_rows(vb_row *rows, const vb_frame *frames, int count, const vb_stream *streams,
                       int stream, uint32_t dimension, int active) {
    float level = 0, slope = 0, curve = 0, level_side = 0, slope_side = 0, curve_side = 0;
    vb_row before = {0, 0, 0, 0}, here = before;
    int leaf = -1;
    for (int t = -1; t < count; t++) {
        vb_row after = {0, 0, 0, 0};
        if (frames[t].leaves[stream] != leaf) {
            vb_gaussian own[VB_WINDOWS];
            leaf = frames[t].leaves[stream];
            for (uint32_t window = 0; window < VB_WINDOWS; window++)
                own[window] = vb_leaf_gaussian(&streams[stream], (uint32_t)leaf, dimension, window);
            level = own[0].precision, level_side = own[0].precision * own[0].mean;
            slope = 0.25f * own[1].precision, slope_side = 0.5f * own[1].precision * own[1].mean;
            curve = own[2].precision, curve_side = own[2].precision * own[2].mean;
        }
        here.diagonal += level;
        here.side += level_side;
        if (t + 1 < count && frames[t - 1].flags & frames[t].flags & frames[t + 1].flags & active) {
            before.diagonal += slope + curve;
            before.next -= 2 * curve;
            before.second = curve - slope;
            before.side += curve_side - slope_side;
            here.diagonal += 4 * curve;
            here.next = -2 * curve;
            here.side -= 2 * curve_side;
            after.diagonal = slope + curve;
            after.side = curve_side + slope_side;
        }
        rows[t - 1] = before;
        before = here;
        here = after;
    }
    rows[count - 1] = before;
}

/* Eq. 16 to 18. `track` has the known values just before it, and receives the first `kept`. */
static void solve(vb_row *rows, int count, float *track, int kept) {
    rows[count] = rows[count + 1] = (vb_row){0, 0, 0, 0};
    rows[0].side -= rows[-2].second * track[-2] + rows[-1].next * track[-1];
    rows[1].side -= rows[-1].second * track[-1];
    for (vb_row *row = rows; row < rows + count; row++) {
        const vb_row own = *row;
        const float inverse = 1 / own.diagonal;
        const float next = own.next * inverse, second = own.second * inverse;
        row[1].diagonal -= next * own.next;
        row[1].next -= next * own.second;
        row[1].side -= next * own.side;
        row[2].diagonal -= second * own.second;
        row[2].side -= second * own.side;
        row->next = next;
        row->second = second;
        row->side = own.side * inverse;
    }
    float one_on = 0, two_on = 0;
    for (int t = count - 1; t >= 0; t--) {
        const float value = rows[t].side - rows[t].next * one_on - rows[t].second * two_on;
        if (t < kept) track[t] = value;
        two_on = one_on;
        one_on = value;
    }
}

/* A short first block lies at the end of the track, so that every block ends at the same place. */
static void solve_block(vb_generator *g, const vb_stream *streams, int dimension, int place) {
    const vb_frame *frames = g->frames + PAST;
    const int beyond_spectrum = dimension - g->coefficients, kept = g->length - place;
    const int stream = beyond_spectrum < 0 ? 0 : beyond_spectrum == 0 ? 1 : 2;
    const int own = stream ? beyond_spectrum - (stream - 1) : dimension;
    float *track = g->tracks + dimension * (KNOWN + g->length);
    int count = kept + g->discarded;
    while (count > 1 && !(frames[count - 1].flags & VB_EXISTS)) count--;
    track[0] = track[g->length];
    track[1] = track[g->length + 1];
    build_rows(g->rows + KNOWN, frames, count, streams, stream, (uint32_t)own,
               stream ? VB_VOICED : VB_EXISTS);
    solve(g->rows + KNOWN, count, track + KNOWN + place, kept);
}

/* 1 in speech and 0 in pauses, with a Hann window's fade between. */
static float share_of_speech(const vb_frame *present) {
    static const float weights[FADE_REACH + 1] = {0.2f, 0.1809017f, 0.1309017f, 0.0690983f,
                                                  0.0190983f};
    float share = 0;
    for (int step = -FADE_REACH; step <= FADE_REACH; step++)
        if (present[step].flags & VB_SPEECH) share += weights[step < 0 ? -step : step];
    return share;
}

int vb_generate(vb_generator *g, const vb_stream *streams, float *parameters) {
    const int flags = g->frames[PAST].flags;
    if (!(flags & VB_EXISTS)) return 0;
    const float widening = share_of_speech(g->frames + PAST);
    for (int dimension = 0; dimension < g->dimensions; dimension++) {
        const uint32_t at = TRACK_BYTES * (uint32_t)dimension;
        const uint32_t shortened_by = vb_u32(g->table, at + 8);
        const int place = (int)(((uint32_t)g->phase + shortened_by) % (uint32_t)g->length);
        if (g->at_start || !place) solve_block(g, streams, dimension, place);
        /* The means are stored less the speaker's centre, about which GV stretches them. */
        const float value = g->tracks[dimension * (KNOWN + g->length) + KNOWN + place];
        const float scale = 1 + widening * (vb_f32(g->table, at + 4) - 1);
        parameters[dimension] = vb_f32(g->table, at) + scale * value;
    }
    g->at_start = 0;
    g->phase = (g->phase + 1) % g->length;
    g->held--;
    for (int t = 0; t < g->held; t++) g->frames[t] = g->frames[t + 1];
    return flags;
}
