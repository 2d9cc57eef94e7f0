// All four patterns of multiplication, competing for DSP blocks.
#include <stdint.h>

static const int16_t taps[5] = {-1207, 9041, 17099, 9043, -1211};

void mixed(int32_t a, int32_t b, int16_t x, const int16_t window[5],
           int64_t *power, int32_t *smooth, int32_t scaled[3], int32_t *trim) {
    *power = (int64_t)a * b;
    *smooth = 0;
    for (int i = 0; i < 5; i++)
        *smooth += taps[i] * window[i];
    scaled[0] = 23170 * x;
    scaled[1] = 30274 * x;
    scaled[2] = 12540 * x;
    *trim = 1021 * window[0];
}
