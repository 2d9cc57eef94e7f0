/* Written by modeweave. Keep your own changes in other files. */
{% set NAME = name | upper %}
#include "{{ name }}.h"

const char *const {{ name }}_mode_names[{{ NAME }}_MODES] = {
{% for mode in modes %}
    {{ mode | c }},
{% endfor %}
};
{% if loader == "processor" %}

const char *const {{ name }}_bitstreams[{{ NAME }}_BITSTREAMS] = {
{% for file in bitstreams %}
    "{{ file }}.bit.bin",
{% endfor %}
};
{% endif %}

uint32_t {{ name }}_read(const struct {{ name }}_filter *filter, uint32_t address)
{
    return filter->registers ? filter->registers[address / 4] : filter->read(filter->context, address);
}

void {{ name }}_write(const struct {{ name }}_filter *filter, uint32_t address, uint32_t value)
{
    if (filter->registers)
        filter->registers[address / 4] = value;
    else
        filter->write(filter->context, address, value);
}

enum {{ name }}_result {{ name }}_wait(const struct {{ name }}_filter *filter, unsigned long polls)
{
    for (; polls > 0; polls--) {
        uint32_t status = {{ name }}_read(filter, {{ NAME }}_STATUS);
        if (!(status & {{ NAME }}_BUSY))
            return status & {{ NAME }}_LOAD_ERROR ? {{ NAME }}_LOAD_FAILED : {{ NAME }}_OK;
{% if loader == "processor" %}
        if (status & {{ NAME }}_LOAD_REQUEST) {
            uint32_t bitstream = {{ name }}_read(filter, {{ NAME }}_LOAD);
            int loaded = filter->load && bitstream < {{ NAME }}_BITSTREAMS && filter->load(filter->context, bitstream) == 0;
            {{ name }}_write(filter, {{ NAME }}_LOAD, !loaded);
        }
{% endif %}
    }
    return {{ NAME }}_TIMED_OUT;
}

enum {{ name }}_result {{ name }}_set_mode(const struct {{ name }}_filter *filter, unsigned mode, unsigned long polls)
{
    if (mode >= {{ NAME }}_MODES)
        return {{ NAME }}_NO_SUCH_MODE;
    {{ name }}_write(filter, {{ NAME }}_MODE, mode);
    return {{ name }}_wait(filter, polls);
}
{% if reload %}

enum {{ name }}_result {{ name }}_check_taps(const struct {{ name }}_filter *filter, unsigned long polls)
{
    enum {{ name }}_result result = {{ name }}_wait(filter, polls);
    if (result == {{ NAME }}_OK && ({{ name }}_read(filter, {{ NAME }}_STATUS) & {{ NAME }}_RELOAD_ERROR))
        return {{ NAME }}_BAD_TAPS;
    return result;
}

static int taps_fit(const int32_t *taps, unsigned count)
{
    const int64_t limit = (int64_t)1 << ({{ NAME }}_TAP_BITS - 1);
    unsigned n;
    if (count == 0 || count > {{ NAME }}_MOST_TAPS)
        return 0;
    for (n = 0; n < count; n++)
        if (taps[n] < -limit || taps[n] >= limit)
            return 0;
    return 1;
}

static int tap_is_taken(const struct {{ name }}_filter *filter, unsigned long polls)
{
    for (; polls > 0; polls--)
        if (!({{ name }}_read(filter, {{ NAME }}_STATUS) & {{ NAME }}_TAP_WAITS))
            return 1;
    return 0;
}

enum {{ name }}_result {{ name }}_send_taps(const struct {{ name }}_filter *filter, const int32_t *taps, unsigned count, unsigned long polls)
{
    unsigned n;
    if (!taps_fit(taps, count))
        return {{ NAME }}_BAD_TAPS;
    if ({{ name }}_wait(filter, polls) == {{ NAME }}_TIMED_OUT)
        return {{ NAME }}_TIMED_OUT;
    for (n = 0; n < count; n++) {
        {{ name }}_write(filter, n + 1 < count ? {{ NAME }}_TAP : {{ NAME }}_LAST_TAP, (uint32_t)taps[n]);
        if (!tap_is_taken(filter, polls))
            return {{ NAME }}_TIMED_OUT;
    }
    return {{ name }}_check_taps(filter, polls);
}
{% endif %}
{% if loader == "processor" %}

#ifdef __linux__
#include <stdio.h>

static FILE *open_attribute(const char *folder, const char *attribute, const char *how)
{
    char path[512];
    return snprintf(path, sizeof path, "%s/%s", folder, attribute) < (int)sizeof path ? fopen(path, how) : NULL;
}

static int tell_manager(const char *folder, const char *attribute, const char *value)
{
    FILE *file = open_attribute(folder, attribute, "w");
    int failed;
    if (!file)
        return -1;
    failed = fputs(value, file) < 0;
    return fclose(file) != 0 || failed ? -1 : 0;
}

int {{ name }}_load_by_fpga_manager(void *context, unsigned bitstream)
{
    const char *folder = context ? (const char *)context : "/sys/class/fpga_manager/fpga0";
    FILE *file = open_attribute(folder, "flags", "r");
    char flags[32];
    const char *before = file && fgets(flags, sizeof flags, file) ? flags : "0";
    int failed;
    if (file)
        fclose(file);
    /* Flag 1 asks for a partial reconfiguration. Left set, it would spoil the next full one. */
    if (bitstream >= {{ NAME }}_BITSTREAMS || tell_manager(folder, "flags", "1"))
        return 1;
    failed = tell_manager(folder, "firmware", {{ name }}_bitstreams[bitstream]);
    return tell_manager(folder, "flags", before) || failed;
}
#endif
{% endif %}
