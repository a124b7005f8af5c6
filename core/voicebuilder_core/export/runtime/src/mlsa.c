#include "mlsa.h"

#include <math.h>

#define LARGEST_EXPONENT 7.0f /* the approximant has a pole where |F| is 7.65 */
#define RUNAWAY 1e3f          /* 60 dB over full scale */
#define PI 3.14159265f

static const vb_links SILENT = {0, 0, 0, 0, 0};

void vb_open_mlsa(vb_mlsa *f, const vb_voice *voice, vb_arena *arena) {
    f->order = vb_setting(voice, VB_ORDER);
    f->alpha = vb_f32(vb_section(voice, VB_SETTINGS), 4 * VB_ALPHA);
    f->taps = vb_take(arena, f->order + 1, sizeof(vb_tap));
    f->target = vb_take(arena, f->order + 1, sizeof(float));
    f->checked = vb_take(arena, f->order + 1, sizeof(float));
}

static void forget(vb_mlsa *f) {
    f->first_inputs = f->first_memory = SILENT;
    for (int m = 0; m <= f->order; m++) f->taps[m].memory = SILENT;
}

void vb_reset_mlsa(vb_mlsa *f) {
    forget(f);
    for (int m = 0; m <= f->order; m++) f->target[m] = f->checked[m] = 0;
    f->checked_peak = 0;
}

/* The largest |F2| at 2 * order + 1 frequencies, each by Goertzel's recurrence. */
static float peak_exponent(const vb_mlsa *f) {
    const float *const b = f->target, angle = PI / (float)(2 * f->order), square = angle * angle;
    /* 2 - 2 cos(angle) by its series, which keeps cosf() and its tables out of the flash. */
    const float bend = square * (1 - square / 12 * (1 - square / 30 * (1 - square / 56)));
    float cosine = 1, fall = -bend / 2, peak = 0;
    for (int point = 0; point <= 2 * f->order; point++) {
        const float twice = 2 * cosine;
        float near = 0, far = 0;
        int m = f->order;
        if (m % 2 == 0) near = b[m--];
        for (; m > 2; m -= 2) {
            far = b[m] - far + twice * near;
            near = b[m - 1] - near + twice * far;
        }
        const float power =
            (near * near + far * far - twice * near * far) * (1 + f->alpha * (twice + f->alpha));
        if (power > peak) peak = power;
        fall += bend * cosine;
        cosine -= fall;
    }
    return sqrtf(peak);
}

/* Flattens a spectrum whose range is too wide for the approximant, by as little as will do. */
static void keep_stable(vb_mlsa *f) {
    float *const b = f->target, moved = 0;
    const float widest = 1 + fabsf(f->alpha), steepest = LARGEST_EXPONENT / widest;
    const float excess = b[1] - vb_clamp(b[1], -steepest, steepest);
    b[1] -= excess;
    b[0] += f->alpha * excess; /* c(0), the mean level, stays */
    /* The peak can have grown by no more than this, which spares most frames the search. */
    for (int m = 2; m <= f->order; m++) moved += fabsf(b[m] - f->checked[m]);
    if (f->checked_peak + widest * moved <= LARGEST_EXPONENT) return;
    f->checked_peak = peak_exponent(f);
    const float shrink =
        f->checked_peak > LARGEST_EXPONENT ? LARGEST_EXPONENT / f->checked_peak : 1;
    for (int m = 2; m <= f->order; m++) {
        f->checked[m] = b[m];
        b[m] *= shrink;
    }
}

void vb_aim_mlsa(vb_mlsa *f, const float *mel_cepstrum) {
    float following = 0;
    for (int m = f->order; m >= 0; m--) {
        f->taps[m].coefficient = f->target[m];
        following = vb_clamp(mel_cepstrum[m], -30, m ? 30 : 5) - f->alpha * following;
        f->target[m] = following;
    }
    keep_stable(f);
    for (int m = 0; m <= f->order; m++) f->taps[m].change = f->target[m] - f->taps[m].coefficient;
}

static inline vb_links scaled(float k, vb_links x) {
    return (vb_links){k * x.a, k * x.b, k * x.c, k * x.d, k * x.e};
}

static inline vb_links add_scaled(vb_links x, float k, vb_links y) {
    return (vb_links){x.a + k * y.a, x.b + k * y.b, x.c + k * y.c, x.d + k * y.d, x.e + k * y.e};
}

static inline vb_links minus(vb_links x, vb_links y) {
    return (vb_links){x.a - y.a, x.b - y.b, x.c - y.c, x.d - y.d, x.e - y.e};
}

/* Member by member, or compilers move the floats through integer registers and the stack. */
static inline vb_links load(const vb_links *x) { return (vb_links){x->a, x->b, x->c, x->d, x->e}; }

static inline void store(vb_links *to, vb_links x) {
    to->a = x.a, to->b = x.b, to->c = x.c, to->d = x.d, to->e = x.e;
}

/* From the input and the links' outputs: the approximant's output, and the links' next inputs.
 * The coefficients are the modified ones that SPTK and hts_engine use. */
static inline float close_loop(float x, vb_links y, vb_links *inputs) {
    const float odd = 0.4999391f * y.a + 0.01369984f * y.c + 0.00003041721f * y.e;
    const float even = 0.1107098f * y.b + 0.0009564853f * y.d;
    const float fed_back = x + odd - even;
    store(inputs, (vb_links){fed_back, y.a, y.b, y.c, y.d});
    return fed_back + odd + even;
}

/* The all-pass chain of F2, as it passes one tap. */
typedef struct {
    vb_links value, old, sum; /* the last tap's output now and a sample ago, and F2 so far */
} chain;

static inline chain pass(chain c, vb_tap *tap, float alpha, float position) {
    const vb_links held = load(&tap->memory);
    const vb_links value = add_scaled(c.old, alpha, minus(held, c.value));
    store(&tap->memory, value);
    return (chain){value, held,
                   add_scaled(c.sum, tap->coefficient + position * tap->change, value)};
}

/* Three quarters of all the work is here. A link takes what the link before it gave a sample ago,
 * so the five run side by side, in registers. */
void vb_run_mlsa(vb_mlsa *f, float *samples, int count) {
    vb_tap *const taps = f->taps, *const end = taps + f->order + 1;
    const float alpha = f->alpha, scale = 1 - alpha * alpha, step = 1 / (float)count;
    const float growth = expf(taps[0].change * step);
    float gain = expf(taps[0].coefficient);
    for (int i = 0; i < count; i++, gain *= growth) {
        const float position = (float)i * step;
        const float b1 = taps[1].coefficient + position * taps[1].change;
        const vb_links first =
            add_scaled(scaled(scale, load(&f->first_inputs)), alpha, load(&f->first_memory));
        store(&f->first_memory, first);
        float x = close_loop(samples[i] * gain, scaled(b1, first), &f->first_inputs);

        chain c = {SILENT, load(&taps[1].memory), SILENT};
        c.value = add_scaled(scaled(scale, load(&taps[0].memory)), alpha, c.old);
        store(&taps[1].memory, c.value);
        vb_tap *tap = taps + 2;
        /* Three at a time, since the registers change roles at each tap and so come full circle. */
        for (; end - tap >= 3; tap += 3) {
            c = pass(c, tap, alpha, position);
            c = pass(c, tap + 1, alpha, position);
            c = pass(c, tap + 2, alpha, position);
        }
        for (; tap < end; tap++) c = pass(c, tap, alpha, position);
        x = close_loop(x, c.sum, &taps[0].memory);

        if (!(fabsf(x) < RUNAWAY)) {
            forget(f);
            x = 0;
        }
        samples[i] = x;
    }
}
