// Kernels in the styles that people write. Each is profiled with --top, and compiled to compare.
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define N 6
#define CLAMP(v, lo, hi) ((v) < (lo) ? (lo) : (v) > (hi) ? (hi) : (v))
#if N > 4 && !defined(SMALL)
typedef long long acc_t;
#else
typedef char acc_t;
#endif
enum { Q = 14, HALF = 1 << (Q - 1) };

void shift_accumulate(int *y, int c[N + 1], int x) {
#pragma HLS PIPELINE II = 1
    static int reg[N];
    int acc = 0, data, i;
Loop:
    for (i = N - 1; i >= 0; i--) {
        if (i == 0) {
            reg[0] = data = x;
        } else {
            reg[i] = reg[i - 1];
            data = reg[i];
        }
        acc += data * c[i];
    }
    *y = acc;
}

int32_t circular(int16_t x, const int16_t *h) {
    static int16_t ring[5];
    static unsigned head = 3;
    ring[head] = x;
    int32_t sum = 0;
    for (unsigned k = 0, at = head; k < 5; ++k, at = at ? at - 1 : 4)
        sum += *h++ * ring[at];
    head = (head + 1) % 5;
    return sum >> 3;
}

int16_t transposed(int16_t x, const int16_t h[4]) {
    static acc_t partial[3];
    acc_t sum = partial[0] + h[0] * x;
    for (int i = 0; i < 2; i++)
        partial[i] = partial[i + 1] + h[i + 1] * x;
    partial[2] = h[3] * x;
    sum = (sum + HALF - 1 + ((sum >> Q) & 1)) >> Q;
    return CLAMP(sum, -32768, 32767);
}

int64_t window(const int8_t x[4], const int8_t h[4]) {
    int64_t sum = 0;
    for (int i = 0; i < 4; i++)
        sum += x[3 - i] * h[i];
    return sum;
}

int16_t biquad(int16_t x) {
    static const int16_t b[] = {1105, 2210, 1105}, a[] = {-18727, 6763};
    static int16_t past_x[2], past_y[2];
    acc_t sum = b[0] * x + b[1] * past_x[0] + b[2] * past_x[1]
        - a[0] * past_y[0] - a[1] * past_y[1];
    memmove(past_x + 1, past_x, sizeof past_x[0]);
    past_x[0] = x;
    past_y[1] = past_y[0];
    return past_y[0] = (int16_t)((sum + HALF) >> Q);
}

typedef struct {
    int16_t kp, ki, kd;
    int32_t integral;
    int16_t last;
} Pid;

static int32_t limited(int32_t value, int32_t bound) {
    if (value > bound)
        return bound;
    else if (value < -bound)
        return -bound;
    return value;
}

int16_t controller(Pid *pid, int16_t wanted, int16_t measured, bool hold) {
    int16_t error = wanted - measured;
    if (!hold)
        pid->integral = limited(pid->integral + error, 100000);
    int32_t drive = pid->kp * error + pid->ki * pid->integral / 64 + pid->kd * (error - pid->last);
    pid->last = error;
    return limited(drive / 1000, 30000);
}

uint32_t horner(uint16_t x, const int32_t c[4]) {
    uint32_t y = c[3];
    int i = 3;
    do
        y = y * x + c[--i];
    while (i);
    return y;
}

void wide(uint64_t a, int64_t b, uint32_t c, uint64_t *product, int64_t *scaled) {
    *product = a * b + (uint64_t)c * c;
    *scaled = b * -0x1234567891LL - (b >> 7);
}

int32_t decisions(uint8_t op, int16_t a, uint8_t b) {
    static const int8_t sine[12] = {0, 63, 110, 127, 110, 63, 0, -63, -110, -127, -110, -63};
    static uint16_t count;
    int ones = 0;
    for (unsigned rest = b; rest; rest >>= 1)
        ones += rest & 1;
    count += ones;
    switch (op & 7) {
    case 0:
        a = -a;
    case 1:
        return abs(a) << (b & 7);
    case 2:
        return a / (b | 1) + a % 7;
    case 3:
        break;
    default:
        return sine[b % 12] * a + count;
    }
    for (int i = 0; i < 8; i++) {
        if (b >> i & 1)
            continue;
        if (a > i * 1000)
            return i;
    }
    return ~a ^ (unsigned)a < b;
}
