/* The driver of {{ name }}_axi, in C99. Written by modeweave. Keep your own changes in other files. */
{% set NAME = name | upper %}
#ifndef {{ NAME }}_DRIVER_H
#define {{ NAME }}_DRIVER_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Registers, by byte address. Access whole words. */
{% set notes = {
    "mode": "write a mode's number to switch",
    "status": "the bits below; any write clears TLAST_MOVED",
    "control": "1: drop samples during a switch; 0: hold them up",
    "dropped": "samples dropped of each channel; any write clears it",
    "load": "read: the bitstream wanted; write 0 when it is loaded, or 1 if that failed",
    "image": "where the packed bitstreams lie, a multiple of 64",
    "tap": "with `reload`: write the next tap",
    "last_tap": "and the last one here"} %}
{% for register in registers %}
#define {{ NAME }}_{{ register | upper }} {{ 4 * loop.index0 }}u /* {{ notes[register] }} */
{% endfor %}

#define {{ NAME }}_BUSY 1u         /* a switch or reload is under way */
#define {{ NAME }}_LOAD_ERROR 2u   /* a load failed, and its region is masked; set a mode to retry */
#define {{ NAME }}_LOAD_REQUEST 4u /* the filter waits for a bitstream */
#define {{ NAME }}_MODE_REFUSED 8u /* the last number written was no mode */
{% if reload %}
#define {{ NAME }}_RELOAD_ERROR 16u /* with `reload: symmetric`, the last taps had another length or symmetry than their mode */
{% endif %}
#define {{ NAME }}_TLAST_MOVED 32u /* a tlast was dropped or decimated away, and marks a later output */
{% if reload %}
#define {{ NAME }}_TAP_WAITS 64u /* the filter has not yet taken the tap that was written */

#define {{ NAME }}_MOST_TAPS {{ reload.taps }}u
#define {{ NAME }}_TAP_BITS {{ reload.width }}u
{% endif %}

#define {{ NAME }}_MODES {{ modes | length }}u
extern const char *const {{ name }}_mode_names[{{ NAME }}_MODES];
{% if loader == "processor" %}

/* The files that make_bin.tcl writes, by the number in the LOAD register. */
#define {{ NAME }}_BITSTREAMS {{ bitstreams | length }}u
extern const char *const {{ name }}_bitstreams[{{ NAME }}_BITSTREAMS];
{% endif %}

struct {{ name }}_filter {
    /* The mapped registers; or leave it null, and give `read` and `write`. */
    volatile uint32_t *registers;
    uint32_t (*read)(void *context, uint32_t address);
    void (*write)(void *context, uint32_t address, uint32_t value);
    /* With `loader: processor`, writes one partial bitstream, and returns 0 once start-up has ended. */
    int (*load)(void *context, unsigned bitstream);
    void *context;
};

enum {{ name }}_result { {{ NAME }}_OK, {{ NAME }}_NO_SUCH_MODE, {{ NAME }}_LOAD_FAILED, {{ NAME }}_TIMED_OUT{{ ", " ~ NAME ~ "_BAD_TAPS" if reload }} };

uint32_t {{ name }}_read(const struct {{ name }}_filter *filter, uint32_t address);
void {{ name }}_write(const struct {{ name }}_filter *filter, uint32_t address, uint32_t value);

/* Serves the filter's requests until it is ready, for at most `polls` reads of its status. Call it after
 * a reset too, which leads to mode 0. */
enum {{ name }}_result {{ name }}_wait(const struct {{ name }}_filter *filter, unsigned long polls);
enum {{ name }}_result {{ name }}_set_mode(const struct {{ name }}_filter *filter, unsigned mode, unsigned long polls);
{% if reload %}

/* Replaces the taps of the current mode, h[0] first. Each step may take `polls` reads of the status.
 * BAD_TAPS: nothing was sent, since there are too many or a tap is too wide; or as check_taps. */
enum {{ name }}_result {{ name }}_send_taps(const struct {{ name }}_filter *filter, const int32_t *taps, unsigned count, unsigned long polls);

/* Call it once a packet of taps has been sent on the stream. After BAD_TAPS, the mode's outputs are
 * flagged until it gets a sound packet. */
enum {{ name }}_result {{ name }}_check_taps(const struct {{ name }}_filter *filter, unsigned long polls);
{% endif %}
{% if loader == "icap" %}

/* Before the first switch, copy {{ name }}_image.bin to contiguous memory, flush the cache, and write its
 * physical address to {{ NAME }}_IMAGE.{% if processor == "zynq" %} Also clear bit 27, PCAP_PR, of the register at 0xF8007000.{% elif processor %} Also clear bit 0, pcap_pr, of the register at 0xFFCA3008.{% endif %} */
{% endif %}
{% if loader == "processor" %}

#ifdef __linux__
/* A `load` for the FPGA manager of AMD's kernels, with the files in /lib/firmware. `context` is the
 * manager's folder, or null for fpga0. It leaves the manager's flags as they were. */
int {{ name }}_load_by_fpga_manager(void *context, unsigned bitstream);
#endif
{% endif %}

#ifdef __cplusplus
}
#endif
#endif
