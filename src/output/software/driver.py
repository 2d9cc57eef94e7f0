"""Switches {{ name }}_axi from PYNQ: python3 {{ name }}_pynq.py ADDRESS MODE

Written by modeweave. Keep your own changes in other files.
"""

import argparse
import importlib
import sys
import time
{% if reload %}
from collections.abc import Sequence
{% endif %}
{% if loader or reload %}
from pathlib import Path
{% endif %}
from typing import Protocol

{% for register in registers %}
{{ register | upper }} = {{ 4 * loop.index0 }}
{% endfor %}
BUSY, LOAD_ERROR, LOAD_REQUEST, TLAST_MOVED = 1, 2, 4, 32
{% if reload %}
RELOAD_ERROR, TAP_WAITS = 16, 64
MOST_TAPS, TAP_BITS = {{ reload.taps }}, {{ reload.width }}
{% endif %}

MODES = [
{% for mode in modes %}
    {{ mode | python }},
{% endfor %}
]
{% if loader == "processor" %}
# make_bin.tcl writes these; copy them to /lib/firmware.
BITSTREAMS = [
{% for file in bitstreams %}
    "{{ file }}.bit.bin",
{% endfor %}
]
MANAGER = Path("/sys/class/fpga_manager/fpga0")
{% elif loader %}
# pack.tcl writes it; copy it to this script's folder.
IMAGE_FILE = Path(__file__).with_name("{{ name }}_image.bin")
{% if processor == "zynqmp" %}
SECURE_REGISTERS = Path("/sys/firmware/zynqmp/config_reg")
{% endif %}
{% endif %}


class Registers(Protocol):
    """A pynq.MMIO, or an overlay's IP."""

    def read(self, offset: int, /) -> int: ...

    def write(self, offset: int, value: int, /) -> None: ...
{% if loader == "processor" %}


def load(bitstream: int) -> bool:
    """Leaves the manager's flags as they were, or the next full bitstream would pass as a partial one."""
    flags = MANAGER / "flags"
    try:
        before = flags.read_text() if flags.exists() else "0"
        flags.write_text("1")  # a partial reconfiguration
        try:
            (MANAGER / "firmware").write_text(BITSTREAMS[bitstream])
        finally:
            flags.write_text(before)
    except OSError as error:
        print(f"cannot load {BITSTREAMS[bitstream]}: {error}", file=sys.stderr)
        return False
    return True
{% elif loader %}
{% if processor %}


def hand_port_to_icap() -> None:
    """Clears PCAP_PR. Each bitstream that the processor programs sets it again."""
{% if processor == "zynqmp" %}
    SECURE_REGISTERS.write_text("0xFFCA3008 0x1 0x0")  # the CSU's pcap_ctrl, a mask and a value
{% else %}
    control = importlib.import_module("pynq").MMIO(0xF8007000, 4)  # devcfg's CTRL
    control.write(0, control.read(0) & ~(1 << 27))
{% endif %}
{% endif %}


def place_image(registers: Registers, path: Path = IMAGE_FILE) -> object:
    """Copies the packed bitstreams to memory that the filter can read, and tells it where.

    Keep the buffer that is returned for as long as the filter may switch, or be reset.
    """
    image = path.read_bytes()
    buffer = importlib.import_module("pynq").allocate(shape=(len(image),), dtype="u1")
    address = buffer.physical_address
    if address % 64 != 0 or address + len(image) > 1 << 32:
        raise RuntimeError(f"the filter cannot read a buffer at {address:#x}")
    buffer[:] = memoryview(image)
    buffer.flush()
{% if processor %}
    hand_port_to_icap()
{% endif %}
    wait(registers)  # the address must stand still during a load
    registers.write(IMAGE, address)
    return buffer
{% endif %}


def wait(registers: Registers, seconds: float = 5.0) -> int:
    """Serves the filter's requests until it is ready, and returns its status."""
    deadline = time.monotonic() + seconds
    while (status := registers.read(STATUS)) & BUSY:
{% if loader == "processor" %}
        if status & LOAD_REQUEST:
            registers.write(LOAD, int(not load(registers.read(LOAD))))
{% endif %}
        if time.monotonic() > deadline:
            raise TimeoutError("the filter is still busy")
    return status


def set_mode(registers: Registers, mode: str, seconds: float = 5.0) -> None:
    if mode not in MODES:
        raise ValueError(f"the modes are {MODES}")
    registers.write(MODE, MODES.index(mode))
    if wait(registers, seconds) & LOAD_ERROR:
        raise RuntimeError("a load failed, and its region is masked")
{% if reload %}


def check_taps(registers: Registers, seconds: float = 5.0) -> None:
    """Call it once a packet of taps has been sent on the stream."""
    if wait(registers, seconds) & RELOAD_ERROR:
        raise RuntimeError("the packet had another length or symmetry than its mode")


def send_taps(registers: Registers, taps: Sequence[int], seconds: float = 5.0) -> None:
    """Replaces the taps of the current mode, h[0] first."""
    if not 1 <= len(taps) <= MOST_TAPS:
        raise ValueError(f"a packet has 1 to {MOST_TAPS} taps, and not {len(taps)}")
    limit = 1 << TAP_BITS - 1
    for tap in taps:
        if tap != int(tap) or not -limit <= tap < limit:
            raise ValueError(f"{tap} is no integer from {-limit} to {limit - 1}")
    wait(registers, seconds)
    for number, tap in enumerate(taps, start=1):
        registers.write(LAST_TAP if number == len(taps) else TAP, int(tap) % (1 << 32))
        deadline = time.monotonic() + seconds
        while registers.read(STATUS) & TAP_WAITS:
            if time.monotonic() > deadline:
                raise TimeoutError("the filter takes no tap")
    check_taps(registers, seconds)
{% endif %}


def main() -> None:
    parser = argparse.ArgumentParser(description="Switches {{ name }}_axi.")
    parser.add_argument("address", help="of its registers, such as 0x43c00000")
    parser.add_argument("mode", choices=MODES, metavar="mode", help="by its name")
{% if loader == "icap" %}
    parser.add_argument("--image", type=Path, default=IMAGE_FILE, help="the packed bitstreams")
{% endif %}
{% if reload %}
    parser.add_argument("--taps", type=Path, help="integers, between spaces, commas or lines")
{% endif %}
    arguments = parser.parse_args()
    registers = importlib.import_module("pynq").MMIO(int(arguments.address, 0), {{ 4 * registers | length }})
{% if loader == "icap" %}
    earlier_image = registers.read(IMAGE)
    if earlier_image != 0 and arguments.image == IMAGE_FILE and not IMAGE_FILE.exists():
        set_mode(registers, arguments.mode)  # another program keeps the image in memory
        return
    buffer = place_image(registers, arguments.image)
    try:
        set_mode(registers, arguments.mode)
    finally:
        registers.write(IMAGE, earlier_image)  # the buffer ends with this program
        del buffer
{% else %}
    set_mode(registers, arguments.mode)
{% endif %}
{% if reload %}
    if arguments.taps:
        words = arguments.taps.read_text().replace(",", " ").split()
        send_taps(registers, [int(word) for word in words])
{% endif %}


if __name__ == "__main__":
    try:
        main()
    except (OSError, RuntimeError, ValueError) as fault:
        sys.exit(f"error: {fault}")
