//! Programs in each language, against the taps that they were written from.

use std::path::Path;

use crate::error::Result;
use crate::input::taps::tests::{assert_refusal, mutated, of_width, read_as};
use crate::input::taps::{Hints, parse_taps};

fn read(extension: &str, text: &str) -> Result<Vec<Vec<f64>>> {
    read_as(&format!("f.{extension}"), text.as_bytes(), Hints::default())
}

/// Lopsided, so that a wrong order shows.
const TAPS: [f64; 4] = [-3.0, 20.0, 48.0, 7.0];

const PROGRAMS: &[(&str, &str)] = &[
    (
        "h",
        "int rrc_taps_poly[] = {-3, 20, 48, 7};\nint hbMod[] = {8, 0, 1, 2, 3, 4, 5, 6, 7, 8};\n\
           int scrambler_taps[] = {17, 12, 1};\nfloat axis[] = {-1, -0.5, 0, 0.5, 1};",
    ),
    (
        "v",
        "parameter W = 8; wire signed [W-1:0] h [0:3];\n\
           assign h[0] = -'h3; assign h[1] = 'h14; assign h[2] = 'h30; assign h[3] = 'h7;",
    ),
    (
        "cpp",
        "struct A { static constexpr auto taps = std::array<int, 4>{-3, 20, 48, 7};\n\
           Detector<float, 2> tone{2400, 3600, 0.1}; };",
    ),
    (
        "h",
        "#define Q 16\nconst int taps[] = {-3, Q + 4, Q * 3, 15 / 2};",
    ),
    (
        "h",
        "#define SUM 2 + 2\nint taps[] = {-3, 20, SUM * 23, 7};",
    ),
    (
        "h",
        "#define FIX(x) ((x) < 0 ? (short)((x) * 64 - 0.5) : (short)((x) * 64 + 0.5))\n\
           short h[] = {FIX(-0.047), FIX(0.31), FIX(0.75), FIX(0.11)};",
    ),
    (
        "h",
        "short h[4] = {-0.05 * 64, 0.32 * 64, 0.75 * 64, 0.12 * 64};",
    ),
    ("h", "#define TAPS -3, 20, \\\n 48, 7\nint h[] = {TAPS};"),
    (
        "h",
        "#define H0 (-3)\n#define H1 20\n#define H2 48\n#define H3 7\n",
    ),
    (
        "h",
        "#if 0\nint h[] = {1, 2, 1};\n#else\nint h[] = {[1] = 20, [0] = -3, [2] = 48, [3] = 7};\n#endif",
    ),
    (
        "h",
        "#ifdef RAM\nint h[] = {\n#else\nconst int h[] = {\n#endif\n-3, 20, 48, 7};",
    ),
    (
        "c",
        "int16_t h[] __attribute__((aligned(4))) = {0xFFFD, 0x14, 0x30, 7};\n\
           unsigned char magic[] = {0x53U, 0xC2U};\nint rates[] = {8000, 16000, 48000, 96000};",
    ),
    (
        "c",
        "void run(int *x) { static int delay[4] = {0}; int pins[] = {3, 9, 5};\n\
           const int c[] = {-3, 20, 48, 7}; puts(\"{1, 2, 1}\"); }",
    ),
    (
        "c",
        "struct filter low = {.length = 4, .taps = {-3, 20, 48, 7}};",
    ),
    (
        "cpp",
        "const std::array<int, 4> taps{-3, static_cast<int>(20.5), 48, 7};",
    ),
    (
        "java",
        "class A { static final int[] TAPS = new int[] {-3, 20, 48, 7}; }",
    ),
    (
        "rs",
        "pub static TAPS: &'static [i16; 4] = &[-3, 20i16, 48, 7];",
    ),
    (
        "v",
        "module m; assign k[1] = 8'h14; assign k[0] = 8'hFD;\n\
           assign k[2] = 8'b0011_0000; assign k[3] = 7; endmodule",
    ),
    (
        "v",
        "module rom(input [1:0] a, output reg [7:0] coeff); always @* case (a)\n\
           2'd0: coeff <= #1 -8'd3; 2'd1: begin coeff <= 8'd20; end 2: coeff <= 48;\n\
           2'b11: coeff <= 8 'sd 7; default: coeff <= 8'hxx; endcase endmodule",
    ),
    (
        "v",
        "assign tap = a == 0 ? -3 : (a == 1) ? 20 : a == 2 ? 48 : a == 3 ? 7 : 0;",
    ),
    (
        "v",
        "module m #(parameter W = 8, parameter signed [W-1:0] B0 = 8'd253, B1 = 20, B2 = 48, B3 = 7);\n\
           localparam S0 = 0, S1 = 1, S2 = 2; endmodule",
    ),
    (
        "v",
        "always @(posedge clk) if (rst) begin tap0 <= -3; tap1 <= 20; tap2 <= 48; tap3 <= 7; end\n\
           else begin tap3 <= tap2; tap2 <= tap1; tap1 <= tap0; tap0 <= {1'b0, new_tap}; end",
    ),
    (
        "sv",
        "`define PEAK 48\nlocalparam logic [7:0] COEFFS [4] = '{'hfd, 8'(20), `PEAK, $signed(7)};",
    ),
    (
        "sv",
        "fir #(.N(4), .COEFFS({8'hfd, 8'h14, 8'h30, 8'h07})) u (.x({1'b0, 1'b1, 2'b10}));",
    ),
    ("vh", "-8'sd3, 8'sd20,\n8'sd48, 8'sd7\n"),
    (
        "vhd",
        "entity e is generic (W : integer := 8; TAPS : row(0 to 3) := (-3, 20, 48, 7));\n\
             port (y : out signed(W-1 downto 0) := (others => '0')); end;",
    ),
    (
        "vhd",
        "constant Peak : integer := 3 * 2**4;\nconstant coefs : row := (3 => 8d\"7\", \
             0 => std_logic_vector(to_signed(16#FD#, 8)), 1 => signed'(x\"14\"), 2 => PEAK, others => (others => '0'));",
    ),
    (
        "vhd",
        "constant h : row := (integer(-0.047 * 64.0), integer(0.31 * 64.0), 48, 7);",
    ),
    (
        "vhd",
        "p : process begin case a is when \"00\" => tap <= x\"FD\"; when \"01\" => tap <= x\"14\";\n\
             when \"10\" => tap <= x\"30\"; when \"11\" => tap <= x\"07\"; when others => null; end case;",
    ),
    (
        "vhd",
        "with a select tap <= -3 when 0, 20 when 1, 48 when 2, 7 when 3, 0 when others;",
    ),
    (
        "vhd",
        "h(0) <= to_signed(-3, 8); h(1) <= to_signed(20, 8); h(2) <= x\"30\"; h(3) <= \"00000111\";",
    ),
    (
        "vhd",
        "coefficients <= \"11111101\" & \"00010100\" & \"00110000\" & \"00000111\";",
    ),
    (
        "vhd",
        "u : entity work.fir generic map (N => 4, COEFFS => (-3, 20, 48, 7));",
    ),
    (
        "py",
        "'''h = [1, 2, 1]'''\nfrom array import array\ntaps = array('h', (-3, 20,\n 48, 7))\nstate = [0] * 8",
    ),
    (
        "py",
        "def run():\n    x = [1, 0, 0, 5]\n    h: list = [-3] + [20, 96 // 2, 7]\n    plt.axis([-1, 1, -1, 1])",
    ),
    (
        "py",
        "h = np.round(np.array([-0.047, 0.31, 0.75, 0.11]) * 2**6).astype(np.int16)",
    ),
    (
        "json",
        "{\"rate\": 8000, \"bands\": [0, 0.2, 0.3, 0.5],\n\"taps\":\n[-3, 20, 48, 7]}",
    ),
    (
        "m",
        "edges = [0 0.2 0.3 1]; % h = [1 2 1]\ng = firpm(30, edges, [1 1 0 0]);\n\
           taps = int16([-6 40 ...\n 100 - 4 14]' / 2);",
    ),
    ("m", "h(1) = -3;\nh(2) = 20;\nh(3) = 48;\nh(4) = 7;"),
    (
        "v",
        "rom_taps[0][7:0] <= -3; rom_taps[1][7:0] <= 20; rom_taps[2][7:0] <= 48; rom_taps[3][7:0] <= 7;",
    ),
    (
        "vhd",
        "signal h : row := (\"11\" & x\"D\", \"01\" & x\"4\", \"011\" & x\"0\", \"00\" & x\"7\");",
    ),
    (
        "v",
        "// Retrieval info: <generic name=\"coeffSetRealValue\" value=\"-3.0,20.0,48.0,7.0\" />",
    ),
    (
        "vhd",
        "B(7 downto 0) <= x\"FD\"; B(15 downto 8) <= x\"14\"; B(23 downto 16) <= x\"30\"; B(31 downto 24) <= x\"07\";",
    ),
    (
        "v",
        "assign taps[0 +: 8] = -3, taps[8 +: 8] = 20, taps[2*8 +: 8] = 48, taps[31:24] = 7;",
    ),
    (
        "vhd",
        "constant taps : whole := (-3, 20, 48, 7);\nconstant coeff_regs : row := (taps(0), taps(1), taps(2), taps(3));",
    ),
    (
        "dat",
        "Order: 3\nCoefficients:\n\na[0] = -3\na[1] = 20\na[2] = 48\na[3] = 7\n",
    ),
    (
        "txt",
        "(Int16)(-0.05*64.0),(Int16)(0.32*64.0),\n(Int16)(0.75*64.0),(Int16)(0.12*64.0),",
    ),
    (
        "hpp",
        "complex_filter ssb {.taps = {{ {1, 0}, {5, -2}, {1, 3} }}};\nreal_filter am {.taps = {{-3, 20, 48, 7}}};",
    ),
    ("mem", "8'hfd\n8'h14\n8'h30\n8'h07\n"),
    (
        "h",
        "int taps[] = {-3, 20, 48, 7};\nint inputsignal[] = {1, 2, 3, 4};",
    ),
    (
        "c",
        "void run() { int coeff[] = {-3, 20, 48, 7}; int filtered[] = {5, -1, 8}; int marks[] = {1, 4, 1}; }",
    ),
    (
        "vhd",
        "signal tap_0 : integer := -3; signal tap_1 : integer := 20; signal tap_2 : integer := 48;\nsignal tap_3 : integer := 7; begin u : fir port map (c0 => tap_0, c1 => tap_1, c2 => tap_2, c3 => tap_3);",
    ),
    ("py", "ntaps = 4\ntaps = [-3, 20, 48, 7]\nrx = gain * tx"),
    ("scala", "val coeffs = Seq(-3, 20, 48, 7)"),
];

#[test]
fn every_program_gives_the_same_taps() {
    for (extension, text) in PROGRAMS {
        let sets = read(extension, text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(sets, [TAPS], "{text}");
    }
}

#[test]
fn fractions_and_scales_are_worked_out() {
    for (extension, text) in [
        ("c", "float k[] = {(float)0.25, 1.0f / 2, (coef_t)(0.25)};"),
        (
            "vhd",
            "constant c0, c2 : real := 0.25; constant c1 : real := 0.5;",
        ),
        ("py", "k = (1/4, Fraction(1, 2), 1/4)"),
        ("py", "h = np.array([1, 2, 1])\nh = h / h.sum()"),
        (
            "m",
            "h = [1 2 1];\nh = h ./ sum(h);\nscaled = round(h * 2^15);",
        ),
        ("m", "y = filter(1/4 * [1; 2; 1], 1, x);"),
        (
            "vhd",
            "constant h : row := (0 | 2 => to_sfixed(0.25, 0, -7), 1 => to_sfixed(0.5, 0, -7));",
        ),
    ] {
        let sets = read(extension, text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(sets, [[0.25, 0.5, 0.25]], "{text}");
    }
}

#[test]
fn each_mode_of_a_program_is_a_set() {
    for (extension, text) in [
        (
            "h",
            "int smooth[] = {1, 5, 1};\nint edge[] = {2, -7, 3};\nint *all[] = {smooth, edge};",
        ),
        (
            "c",
            "struct mode modes[] = {{\"a\", 3, {1, 5, 1}}, {\"b\", 3, {2, -7, 3}}};",
        ),
        ("py", "bank = {'a': [1, 5, 1], 'b': [2, -7, 3]}"),
        (
            "v",
            "case (m) 0: begin tap0 = 1; tap1 = 5; tap2 = tap0; end\n\
               1: begin tap0 = 2; tap1 = -7; tap2 = 3; end endcase",
        ),
    ] {
        let sets = read(extension, text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(sets, [[1.0, 5.0, 1.0], [2.0, -7.0, 3.0]], "{text}");
    }
}

#[test]
fn what_is_not_evidently_taps_is_refused_with_its_cause() {
    for (extension, text, line, cause) in [
        (
            "m",
            "f = [0 0.2 0.3 1];\nm = [1 1 0 0];\nb = firpm(30, f, m);",
            3,
            "computes its taps",
        ),
        (
            "py",
            "h = signal.remez(31, [0, .1, .2, .5], [1, 0], weight=[1, 10])",
            1,
            "computes its taps",
        ),
        ("py", "\nh = [1, 4, 9]\nh = scaled(h)", 2, "only an input"),
        (
            "m",
            "taps = [1 -4 9];\nall = [taps fliplr(taps)];",
            1,
            "only an input",
        ),
        (
            "c",
            "iir_lattice low = {.coeffs = (float *) (const float[]) {0.2, -0.5, 0.7}};",
            1,
            "IIR",
        ),
        (
            "v",
            "reg signed [9:0] tap; case (a) 0: tap = -10'sd63;\n1: tap = 10'sd960; 2: tap = -10'sd63; endcase",
            2,
            "this tap may be",
        ),
        (
            "vhd",
            "entity fir is end; constant setup : row := (x\"00000001\", x\"C0000100\", x\"00000001\", x\"00000002\");",
            1,
            "neither",
        ),
        (
            "v",
            "assign {spare, taps[0]} = 3; assign taps[1] = 9; assign taps[2] = 9; assign taps[3] = 3;",
            1,
            "entry 0",
        ),
        (
            "m",
            "G = [0.21 0.19 0.17];\nSOS = [1 2 1 1 -0.5 0.6; 1 2 1 1 -0.4 0.2];",
            2,
            "IIR",
        ),
        (
            "v",
            "localparam FIR_S0 = 4'd0, FIR_S1 = 4'd1, FIR_S2 = 4'd2;",
            1,
            "no coefficients",
        ),
        ("m", "h = [1 2 1] / gain;", 1, "only an input"),
        ("m", "h = conv([1 2 1], [1 2 1]);", 1, "passed to `conv`"),
        (
            "v",
            "module m;\ninitial $readmemh(\"h.mem\", h); endmodule",
            2,
            "not in this file",
        ),
        (
            "h",
            "int NL[] = {1, 3, 1};\nfloat NUM[][3] = {{1, 2, 1}};\nfloat DEN[][3] = {{1, -0.4, 0.2}};",
            3,
            "IIR",
        ),
        (
            "h",
            "float biquad_coeffs[] = {0.2, 0.4, 0.2, 0.4, -0.2};",
            1,
            "IIR",
        ),
        (
            "py",
            "m = [[0.2, 0.4, 0.2, 1, -0.4, 0.2], [1, 2, 1, 1, -0.5, 0.6]]",
            1,
            "IIR",
        ),
        (
            "v",
            "parameter b0 = 5, b1 = 10, b2 = 5, a1 = -24, a2 = 9;",
            1,
            "IIR",
        ),
        (
            "h",
            "pair taps[] = {{0.1, 0.0}, {0.0, -0.3}, {0.6, 0.0}};",
            1,
            "complex",
        ),
        (
            "h",
            "int sine_table[] = {0, 7, 10, 7, 0};",
            1,
            "something else",
        ),
        (
            "c",
            "void fir() {\nint p[] = {1, -4, 2};\nint q[] = {3, -1, 8}; }",
            3,
            "set 0 (`p`)",
        ),
        (
            "h",
            "int taps[] = {1, 2,\nPEAK, 2, 1};",
            2,
            "nor a constant",
        ),
        (
            "h",
            "#ifdef A\n#define P 1\n#else\n#define P 2\n#endif\nint taps[] = {3, P, 3};",
            6,
            "nor a constant",
        ),
        (
            "h",
            "int taps[] = {1, 2, 3, 4,\n#ifdef LONG\n5,\n#endif\n6};",
            2,
            "preprocessor",
        ),
        ("h", "int taps[] = {1, 2\n-7, 2, 1};", 2, "comma is missing"),
        ("h", "int taps[] = {1, 052, 3};", 1, "octal"),
        ("h", "int taps[] = {0x3, 0xFFF9, 0x3};", 1, "no width"),
        (
            "v",
            "assign tap0 = 3; assign tap1 = 9; assign tap3 = 9; assign tap4 = 3;",
            1,
            "entry 2",
        ),
        (
            "v",
            "wire [7:0] taps [3] = '{8'h70,\n8'h90, 8'h70};",
            2,
            "this tap may be",
        ),
        (
            "v",
            "case (a) 0: tap = 1; 1: tap = 4; 2: tap = 9;\ndefault: tap = 4; endcase",
            2,
            "default",
        ),
        (
            "h",
            "float gain_coef[] = {0.01, 0.02, 0.04, 0.07, 0.11, 0.16};\n\
             float pole_coef[] = {-1.95, -1.9, -1.82, -1.71, -1.6, -1.44};",
            1,
            "are shaped like a lookup table",
        ),
        (
            "m",
            "fs = 48000;\n[b, a] = butter(4, 0.2);\nfreqz(b, a);",
            2,
            "IIR",
        ),
        (
            "m",
            "[n, f, m] = firpmord(e, g, d);\nb = firpm(n, f, m);",
            2,
            "`firpm`",
        ),
        (
            "h",
            "int NL[] = {1, 3, 1, 3, 1, 3, 1};\nint NUM[] = {1, 2, 1};\nint DEN[] = {4, -7, 3};",
            3,
            "IIR",
        ),
        ("c", "tone mark = {.coeffs = {-0.9025, 1.6454}};", 1, "IIR"),
        (
            "h",
            "short coeffs[] = {301, 602, 301, -26000, 11000};",
            1,
            "IIR",
        ),
        (
            "c",
            "float sqrtHann[] = {0, .38, .71, .92, 1, .92, .71, .38, 0};\nvoid run() {}",
            1,
            "named as something else",
        ),
        (
            "h",
            "int taps[2][4] = {{-1, 2, 9, 20},\n{20, 9, 2, -1}, {0, 0, 0, 0}};",
            1,
            "one symmetric filter together",
        ),
        (
            "h",
            "int taps[] = {-1, 2, 9, 20, 9, 2, -1,\n64};",
            2,
            "symmetric without it",
        ),
        (
            "m",
            "b1 = [-1 2 -4 3 9 20];\nb2 = fliplr(b1);\nb = [b1 25 b2];",
            1,
            "only an input",
        ),
    ] {
        assert_refusal(&read(extension, text).expect_err(text), line, cause);
    }
}

#[test]
fn the_lengths_and_numbers_of_rows_are_no_taps() {
    let low = [-1.0, 2.0, 9.0, 20.0, 9.0, 2.0, -1.0];
    let counted = "int fir[][8] = {{0}, {7, -1, 2, 9, 20, 9, 2, -1}, {7, -1, 2, 9, 20, 9, 2, -1}};";
    assert_eq!(read("h", counted).unwrap(), [low; 2]);
    let numbered = "1,-1,2,9,20,9,2,-1\n2,-1,2,9,20,9,2,-1\n3,-1,2,9,20,9,2,-1\n";
    assert_eq!(read("csv", numbered).unwrap(), [low; 3]);
    let cut_unevenly = read("h", "int taps[] = {1, -1, 2, 9, 20, 9, 2, -1};").unwrap();
    assert_eq!(cut_unevenly[0].len(), 8);
}

#[test]
fn a_file_that_is_named_for_an_iir_filter_needs_symmetry() {
    let read = |text: &str| read_as("iir_coeffs.txt", text.as_bytes(), Hints::default());
    assert_refusal(&read("12\n9\n-40\n17\n").unwrap_err(), 1, "IIR");
    assert!(read("-1\n2\n9\n20\n9\n2\n-1\n").is_ok());
}

#[test]
fn a_symmetric_list_is_whole_though_a_script_mirrors_it() {
    let sets = read("m", "h = [1 -4 9 -4 1];\ng = [h(3) 2*h(2:-1:1)];").unwrap();
    assert_eq!(sets, [[1.0, -4.0, 9.0, -4.0, 1.0]]);
}

#[test]
fn long_symmetry_outweighs_a_misleading_name() {
    let sets = read(
        "h",
        "short highpass_6th_order[] = {-1, -4, -9, 30, -9, -4, -1};",
    )
    .unwrap();
    assert_eq!(sets, [[-1.0, -4.0, -9.0, 30.0, -9.0, -4.0, -1.0]]);
}

#[test]
fn a_stated_width_settles_the_sign() {
    let read = |bits| {
        read_as(
            "f.v",
            b"assign taps = {8'h70, 8'h90, 8'h70};",
            of_width(bits),
        )
        .unwrap()
    };
    assert_eq!(read(8), [[112.0, -112.0, 112.0]]);
    assert_eq!(read(9), [[112.0, 144.0, 112.0]]);
}

#[test]
fn a_list_that_is_passed_over_is_named_and_can_be_chosen() {
    let text = b"int sync[] = {9, 2, 7};\nint h[] = {1, 5, 1};";
    let file = parse_taps(Path::new("f.h"), text, Hints::default()).unwrap();
    assert_eq!(file.evident().unwrap()[0].number, 1);
    assert!(file.note_on_the_rest().unwrap().contains("set 0 (`sync`)"));
    for set in ["0", "SYNC"] {
        assert_eq!(file.chosen(set).unwrap()[0].set.values(), [9.0, 2.0, 7.0]);
    }
}

#[test]
fn half_a_filter_and_its_phases_get_a_note() {
    for (text, note) in [
        (
            "int h[] = {1, -2, 4, -9, 25, 60};",
            "half of a symmetric filter",
        ),
        (
            "int h[][4] = {{1, 20, 60, 9}, {2, 35, 50, 5}, {5, 50, 35, 2}, {9, 60, 20, 1}};",
            "phases",
        ),
    ] {
        let file = parse_taps(Path::new("f.h"), text.as_bytes(), Hints::default()).unwrap();
        let notes = file.notes_on(&file.evident().unwrap());
        assert!(notes.concat().contains(note), "{text}");
    }
}

#[test]
fn programs_without_end_are_refused() {
    let doubling = "h = h + h\n".repeat(60);
    for (extension, text) in [
        ("py", format!("h = [1, 2, 1]\n{doubling}")),
        (
            "h",
            format!("#define A {}\nint h[] = {{A}};", "A ".repeat(50)),
        ),
        ("h", format!("int h[] = {};", "{".repeat(5000))),
        ("py", format!("h = [{}1]", "-".repeat(5000))),
        ("py", format!("h = [{}1]", "2**".repeat(5000))),
    ] {
        assert!(read(extension, &text).is_err());
    }
}

#[test]
fn mutated_programs_give_finite_taps_or_an_error_with_a_remedy() {
    let mut random = crate::budget::seeded(20);
    let is_filter = |taps: &Vec<f64>| !taps.is_empty() && taps.iter().all(|tap| tap.is_finite());
    for (extension, sample) in PROGRAMS.iter().cycle().take(3_000) {
        let text = mutated(sample, &mut random);
        match read(extension, &text) {
            Ok(sets) => assert!(sets.iter().all(is_filter), "{text}"),
            Err(error) => assert!(error.remedy().is_some(), "{text}: {error}"),
        }
    }
}

#[test]
fn numbered_settings_of_another_tool_are_no_taps() {
    let settings = "Zoom=1\n".repeat(40);
    let error = read("ini", &format!("{settings}Gx1=0.5\nGx2=0.75\nGx3=0.5\n")).unwrap_err();
    assert_refusal(&error, 41, "too short");
}
