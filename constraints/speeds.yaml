# How quick each fabric is in each speed grade. docs/timing.md gives the sources, and says which figures are unconfirmed.
# `speed` divides the delays of the reference, which is the first grade of all. The others are rated clocks, in megahertz.
# A die belongs to the fabric that lists the start of its name, and else to its family's first. The first grade is the default.
series7:
  - title: Artix-7
    dies: [xc7a, xc7s, xc7z010, xc7z015, xc7z020]
    scaled_by: the rated clocks of DSP blocks
    ratings: from Vivado's reports for -1 and in part for -2; the rest are unconfirmed, from memory of the data sheets
    grades:
      - {name: "1", speed: 1.00, dsp: 464, block_ram: 388, read_first: 339, shift_register: 510, lut_ram: 400, clock_network: 464}
      - {name: "2", speed: 1.19, dsp: 550, block_ram: 460, read_first: 404, shift_register: 585, lut_ram: 442, clock_network: 628}
      - {name: "2L", volts: 0.9, speed: 0.78, dsp: 363, block_ram: 315, read_first: 268, shift_register: 399, lut_ram: 310, clock_network: 394}
      - {name: "3", speed: 1.35, dsp: 628, block_ram: 509, read_first: 447, shift_register: 649, lut_ram: 476, clock_network: 628}
  - title: Kintex-7
    dies: [xc7k, xc7v, xc7z030, xc7z045, xc7z100]
    scaled_by: the vendor's clocks for MicroBlaze (UG984) and DSP blocks
    ratings: from Vivado's reports for -2, but for DSP blocks; the rest are unconfirmed, from memory of the data sheets
    grades:
      - {name: "1", speed: 1.43, dsp: 547, block_ram: 458, read_first: 400, shift_register: 641, lut_ram: 549, clock_network: 625}
      - {name: "2", speed: 1.69, dsp: 650, block_ram: 543, read_first: 477, shift_register: 778, lut_ram: 651, clock_network: 710}
      - {name: "2L", volts: 0.9, speed: 1.12, dsp: 429, block_ram: 372, read_first: 317, shift_register: 503, lut_ram: 450, clock_network: 560}
      - {name: "3", speed: 1.93, dsp: 741, block_ram: 601, read_first: 528, shift_register: 833, lut_ram: 735, clock_network: 741}
ultrascale:
  - title: UltraScale
    dies: [xcku, xcvu]
    scaled_by: the vendor's clocks for MicroBlaze (UG984) and DSP blocks
    ratings: from Vivado's reports for -2, but for DSP blocks; the rest are unconfirmed, from memory of the data sheets, or assumed
    grades:
      - {name: "1", speed: 1.86, dsp: 594, block_ram: 525, read_first: 460, shift_register: 630, lut_ram: 630, clock_network: 630}
      - {name: "2", speed: 2.07, dsp: 661, block_ram: 585, read_first: 510, shift_register: 896, lut_ram: 748, clock_network: 725}
      - {name: "3", speed: 2.32, dsp: 741, block_ram: 660, read_first: 575, shift_register: 850, lut_ram: 850, clock_network: 850}
ultrascaleplus:
  - title: UltraScale+
    dies: [xcau, xcku, xcsu, xcvu, xczu]
    scaled_by: the vendor's clocks for MicroBlaze (UG984) and DSP blocks
    ratings: from DS925 for DSP blocks and the clock network, and in part from Vivado's reports for -1 and -2; the rest are unconfirmed, from memory of the data sheets, or assumed
    grades:
      - {name: "1", speed: 2.38, dsp: 645, block_ram: 645, read_first: 575, shift_register: 872, lut_ram: 872, clock_network: 667}
      - {name: "1LV", volts: 0.72, speed: 2.21, dsp: 600, block_ram: 516, read_first: 460, shift_register: 667, lut_ram: 667, clock_network: 667}
      - {name: "2", speed: 2.86, dsp: 775, block_ram: 737, read_first: 637, shift_register: 939, lut_ram: 939, clock_network: 775}
      - {name: "2LV", volts: 0.72, speed: 2.37, dsp: 644, block_ram: 585, read_first: 510, shift_register: 725, lut_ram: 725, clock_network: 725}
      - {name: "3", speed: 3.28, dsp: 891, block_ram: 825, read_first: 718, shift_register: 891, lut_ram: 891, clock_network: 891}
virtex4:
  - title: Virtex-4
    dies: [xc4v]
    scaled_by: the rated clocks of DSP blocks
    ratings: from memory of the data sheets, or assumed
    grades:
      - {name: "10", speed: 0.86, dsp: 400, block_ram: 400, read_first: 400, shift_register: 400, lut_ram: 400, clock_network: 400}
      - {name: "11", speed: 0.97, dsp: 450, block_ram: 450, read_first: 450, shift_register: 450, lut_ram: 450, clock_network: 450}
      - {name: "12", speed: 1.08, dsp: 500, block_ram: 500, read_first: 500, shift_register: 500, lut_ram: 500, clock_network: 500}
virtex5:
  - title: Virtex-5
    dies: [xc5v]
    scaled_by: the rated clocks of DSP blocks
    ratings: from memory of the data sheets, or assumed
    grades:
      - {name: "1", speed: 0.97, dsp: 450, block_ram: 450, read_first: 450, shift_register: 450, lut_ram: 450, clock_network: 600}
      - {name: "2", speed: 1.08, dsp: 500, block_ram: 500, read_first: 500, shift_register: 500, lut_ram: 500, clock_network: 667}
      - {name: "3", speed: 1.19, dsp: 550, block_ram: 550, read_first: 550, shift_register: 550, lut_ram: 550, clock_network: 710}
virtex6:
  - title: Virtex-6
    dies: [xc6v]
    scaled_by: the rated clocks of DSP blocks
    ratings: from memory of the data sheets, or assumed
    grades:
      - {name: "1", speed: 0.97, dsp: 450, block_ram: 450, read_first: 400, shift_register: 450, lut_ram: 450, clock_network: 700}
      - {name: "2", speed: 1.19, dsp: 550, block_ram: 540, read_first: 475, shift_register: 550, lut_ram: 550, clock_network: 750}
      - {name: "3", speed: 1.29, dsp: 600, block_ram: 600, read_first: 525, shift_register: 600, lut_ram: 600, clock_network: 800}
