#!/usr/bin/env python3
"""Prints the multi-mode filter that one would write by hand, as the Verilog module `fir`.

It is the baseline for our counts of LUTs, and shares nothing with modeweave. It is in transposed
form, and multiplies with `*` by taps from a ROM. Mirrored taps share a multiplier, and every word
is as narrow as the bank allows. It has a clock enable, and no handshake.
"""

import argparse
import random
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

Taps = list[int]
# One tap of every mode.
Column = tuple[int, ...]

# The input's register, the product's, and the first of the sums.
PIPELINE_CLOCKS = 3
NOISE_SAMPLES = 40


def signed_width(low: int, high: int) -> int:
    return 1 + max((value if value >= 0 else ~value).bit_length() for value in (low, high))


@dataclass(frozen=True)
class AlignedBank:
    """Filters about one centre, so that their mirrored taps fall in the same columns."""

    modes: list[Taps]
    # The zeros before each mode's taps, which delay its outputs.
    paddings: list[int]
    # A mode whose length has the other parity gets a zero at `centre`, and passes that register by.
    skips_centre: list[bool]
    centre: int

    @staticmethod
    def of(bank: list[Taps]) -> "AlignedBank":
        longest = max(map(len, bank))
        centre = longest // 2
        paddings = [(longest - len(taps)) // 2 for taps in bank]
        skips_centre = [(longest - len(taps)) % 2 == 1 for taps in bank]
        modes = []
        for taps, padding, skips in zip(bank, paddings, skips_centre):
            padded = [0] * padding + taps + [0] * padding
            if skips:
                padded.insert(centre, 0)
            modes.append(padded)
        return AlignedBank(modes, paddings, skips_centre, centre)

    def columns(self) -> list[Column]:
        return list(zip(*self.modes))

    def gain_from(self, position: int) -> int:
        return max(sum(map(abs, taps[position:])) for taps in self.modes)


class Filter:
    def __init__(self, bank: AlignedBank, width: int) -> None:
        self.bank = bank
        self.width = width
        self.lines: list[str] = []
        self.products: dict[Column, str] = {}

    def verilog(self) -> str:
        self.register("x", self.width, "in")
        total = self.sums()
        mode_bits = max(1, (len(self.bank.modes) - 1).bit_length())
        ports = [
            "input clk",
            "input ce",
            f"input [{mode_bits - 1}:0] mode",
            f"input signed [{self.width - 1}:0] in",
            f"output signed [{self.sum_width(0) - 1}:0] y",
        ]
        body = "".join(f"    {line}\n" for line in [*self.lines, f"assign y = {total};"])
        return f"module fir ({', '.join(ports)});\n{body}endmodule\n"

    def sums(self) -> str:
        """From the last tap to the first. Returns the sum of them all."""
        total = "0"
        for position, column in reversed(list(enumerate(self.bank.columns()))):
            earlier = total
            value = f"{earlier} + {self.product(column)}" if any(column) else earlier
            total = self.register(f"sum{position}", self.sum_width(position), value)
            if position == self.bank.centre and any(self.bank.skips_centre):
                skips = self.rom("skips_centre", 2, tuple(map(int, self.bank.skips_centre)))
                total = f"({skips}[0] ? {earlier} : {total})"
        return total

    def sum_width(self, position: int) -> int:
        return signed_width(0, self.bank.gain_from(position) << (self.width - 1))

    def product(self, column: Column) -> str:
        if column not in self.products:
            number = len(self.products)
            tap_width = signed_width(min(column), max(column))
            if len(set(column)) == 1:
                tap = f"{tap_width}'sd{column[0] % (1 << tap_width)}"
            else:
                tap = self.rom(f"tap{number}", tap_width, column)
            product_width = self.width + tap_width
            self.products[column] = self.register(f"product{number}", product_width, f"x * {tap}")
        return self.products[column]

    def register(self, name: str, width: int, value: str) -> str:
        self.lines.append(f"reg signed [{width - 1}:0] {name} = 0;")
        self.lines.append(f"always @(posedge clk) if (ce) {name} <= {value};")
        return name

    def rom(self, name: str, width: int, values: Column) -> str:
        self.lines.append(f"reg signed [{width - 1}:0] {name};")
        self.lines.append("always @(posedge clk) case (mode)")
        self.lines += [f"    {mode}: {name} <= {value};" for mode, value in enumerate(values)]
        self.lines += [f"    default: {name} <= 'bx;", "endcase"]
        return name


def simulate(verilog: str, mode: int, samples: list[int]) -> list[str]:
    """In Icarus Verilog: what `y` shows after each sample's clock."""
    steps = "\n".join(f"step({sample});" for sample in samples)
    bench = f"""
        module bench;
            reg clk = 0, ce = 0;
            integer sample;
            fir filter (.clk(clk), .ce(ce), .mode({mode}), .in(sample));
            task step(input integer value);
                begin sample = value; #1 clk = 1; #1 clk = 0; $display("%0d", filter.y); end
            endtask
            initial begin
                #1 clk = 1; #1 clk = 0; ce = 1;
                {steps}
            end
        endmodule"""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "bench.v").write_text(verilog + bench)
        subprocess.run(["iverilog", "-g2012", "bench.v"], cwd=folder, check=True, capture_output=True)
        return subprocess.check_output(["vvp", "-n", "a.out"], cwd=folder, text=True).split()


def check(verilog: str, bank: list[Taps], width: int) -> None:
    """Holds every mode against convolution, on noise and on the samples of its extreme outputs."""
    low, high = -(1 << (width - 1)), (1 << (width - 1)) - 1
    noise = random.Random(1)
    for mode, (taps, padding) in enumerate(zip(bank, AlignedBank.of(bank).paddings)):
        samples = [noise.randint(low, high) for _ in range(len(taps) + NOISE_SAMPLES)]
        samples += [high if tap > 0 else low for tap in reversed(taps)]
        samples += [low if tap > 0 else high for tap in reversed(taps)]
        exact = [
            str(sum(tap * sample for tap, sample in zip(taps, samples[newest::-1])))
            for newest in range(len(samples))
        ]
        delay = PIPELINE_CLOCKS - 1 + padding
        if simulate(verilog, mode, samples + [0] * delay)[delay:] != exact:
            raise SystemExit(f"mode {mode} does not match the convolution")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bank", type=Path, help="CSV with the integer taps of one mode on each line")
    parser.add_argument("--width", type=int, default=16, help="bits of a sample")
    parser.add_argument("--check", action="store_true", help="simulate it first, in Icarus Verilog")
    arguments = parser.parse_args()
    bank = [list(map(int, line.split(","))) for line in arguments.bank.read_text().split()]
    verilog = Filter(AlignedBank.of(bank), arguments.width).verilog()
    if arguments.check:
        check(verilog, bank, arguments.width)
    print(verilog, end="")


if __name__ == "__main__":
    main()
