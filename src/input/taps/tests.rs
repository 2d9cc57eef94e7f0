//! Each kind of coefficient file, against the taps that it was written from.

use std::path::Path;

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

use super::{Hints, Radix, SetLayout, parse_taps};
use crate::error::{Error, Result};
use crate::units::Bits;

pub(super) fn read_as(name: &str, bytes: &[u8], hints: Hints) -> Result<Vec<Vec<f64>>> {
    let sets = parse_taps(Path::new(name), bytes, hints)?.evident()?;
    Ok(sets.iter().map(|one| one.set.values()).collect())
}

fn read_with(bytes: &[u8], hints: Hints) -> Result<Vec<Vec<f64>>> {
    read_as("f", bytes, hints)
}

pub(super) fn of_width(bits: u32) -> Hints {
    Hints {
        width: Some(Bits(bits)),
        ..Hints::default()
    }
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<Vec<f64>>> {
    read_with(bytes.as_ref(), Hints::default())
}

#[track_caller]
pub(super) fn assert_refusal(error: &Error, line: usize, cause: &str) {
    assert!(error.cause().contains(cause), "{error}");
    assert_eq!(error.place().unwrap().line, line, "{error}");
    assert!(error.remedy().is_some(), "{error}");
}

/// `shape` ends the header's dictionary.
fn npy(element: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{element}', {shape}, }}\n");
    let length = u16::try_from(header.len()).unwrap().to_le_bytes();
    [b"\x93NUMPY\x01\x00", &length[..], header.as_bytes(), data].concat()
}

const INTEGERS: &[&str] = &[
    "; CoefData = 9;\r\nRADIX = 10; was 16\r\nCoefData = -3,\r\n 20\r\n 481, 7; four taps\r\n",
    "radix=10; coefdata=-3,20,481,7;",
    "Radix = 16;\nCoefficient_Width = 10;\nCoefData = ffd, 014, 1e1, 007;",
    "radix=2;\ncoefficient_width=10;\ncoefdata=1111111101,0000010100,0111100001,111;",
    "-3\n20\n\n481\n7\n",
    "\u{feff}Filter 2, revision 3\n\nn,h\n0,\u{2212}3\n1,20\n2,481\n3,7\n",
    "# taps\n-3 20 481 7",
    "-3, 20,\n481, 7\n",
    ",0\n0,-3\n1,20\n2,481\n3,7\n",
    "low,-3,20,481,7,,\n",
    "h;Index;Note\n-3;1;first\n20;2;\n481;3;peak\n7;4\n",
    "b,a\n[LSB],[-]\n-3,1\n20,0\n481,0\n7,0\n",
    "h = [-3 20 ...\n 481 7]; % 4 taps",
    "h =\n\n  Columns 1 through 3\n\n   -3   20   481\n\n  Column 4\n\n   7\n",
    "#define N 4\n/* {1, 2} */\nconst short h[N] = { -3, 20, // 2\n 481, 7, };\nint n = 4;",
    "type t is array (0 to 3) of signed(9 downto 0);\n\
     constant H : t := (to_signed(-3, 10), to_signed(20, 10), -- 5\n \
     to_signed(481, 10), to_signed(7, 10));",
    "constant H : t(0 to 3) := (x\"FFD\", x\"014\", x\"1E1\", x\"007\");",
    "localparam signed [9:0] H [4] = '{-10'sd3, 10'sd20, 10'h1e1, 10'b111};",
    "taps = np.array([-3, 20, 481, 7])",
    "h = -3, 20, 481, 7\n",
    "mode: real real\ngain: 6 6 6 6\ndest: rx\n-3\n20\n481\n7\n",
    "n,decimal,binary\n0,-3,1111111101\n1,20,0000010100\n2,481,0111100001\n3,7,0000000111\n",
    "DEPTH = 4; % two\nlines %\nWIDTH = 10;\nCONTENT\nBEGIN\n[0..3] : 7; -- all\n0 : 3FD 14;\n2 : 1E1;\nEND;",
    "width=10; data_radix=uns; address_radix=bin; content begin 0:1021; 1:20; 10:481; 11:7; end;",
];

const REALS: &[&str] = &[
    "-0,0625\n0,75\n0,125\n",
    "Index;Wert\n1;-0,0625\n2;0,75\n3;0,125\n;\n",
    "-6.25e-02,7.5e-01,1.25e-01,",
    "b,a\n-0.0625,1.0\n0.75,0.0\n0.125,0.0",
    "restype,fir\nfs,48000.0\nntaps,3\ntaps,-0.0625,0.75,0.125\n",
    "% Filter Length : 3\nNumerator:\n-0.0625\n 0.75\n 0.125\nDenominator:\n1\n",
    "# name: fs\n# type: scalar\n8000\n\
     # name: h\n# type: matrix\n# rows: 1\n# columns: 3\n -0.0625 0.75 0.125\n",
    "float h[] = {-0.0625f, .75f, 0.125F};",
    "-0.0625f, .75f,\n0.125f,\n",
    "[[-0.0625]\n [ 0.75  ]\n [ 0.125 ]]",
    "% Coefficient Format: Hexadecimal\nNumerator:\nbfb0000000000000\n3fe8000000000000\n3fc0000000000000\n",
    "% Coefficient Format: Hexadecimal\n% Arithmetic : single\nNumerator:\nbd800000\n3f400000\n3e000000\n",
];

const BANK: [[f64; 3]; 2] = [[1.0, 5.0, 1.0], [2.0, -7.0, 2.0]];

#[test]
fn every_form_gives_the_same_integers() {
    for text in INTEGERS {
        assert_eq!(read(text).unwrap(), [[-3.0, 20.0, 481.0, 7.0]], "{text}");
    }
}

#[test]
fn every_form_gives_the_same_reals() {
    let taps = [-0.0625, 0.75, 0.125];
    for text in REALS {
        assert_eq!(read(text).unwrap(), [taps], "{text}");
    }
    let data = taps.map(f64::to_le_bytes).concat();
    let file = npy("<f8", "'fortran_order': False, 'shape': (3,)", &data);
    assert_eq!(read(file).unwrap(), [taps]);
}

#[test]
fn banks_lie_in_rows_columns_or_one_after_the_other() {
    for text in [
        "1,5,1\n2,-7,2\n",
        "1\t2\n5\t-7\n1\t2\n",
        "wide,1,5,1\nnarrow,2,-7,2\n",
        "n;wide;narrow\n0;1;2\n1;5;-7\n2;1;2\n",
        "TX 3 GAIN 0 INT 2\nRX 3 GAIN -6 DEC 2\n1,2\n5,-7\n1,2\n",
        "int h[2][3] = {{1, 5, 1}, {2, -7, 2}};",
    ] {
        assert_eq!(read(text).unwrap(), BANK, "{text}");
    }
    let two_sets = Hints {
        sets: Some(2),
        ..Hints::default()
    };
    assert_eq!(
        read_with(b"radix=10;\ncoefdata=1,5,1,2,-7,2;", two_sets).unwrap(),
        BANK
    );
}

#[test]
fn words_need_a_width_and_are_then_twos_complement() {
    for (name, text) in [
        (
            "f.txt",
            "1111111101\n0000010100\n01_1110_0001\n0000000111\n",
        ),
        ("f.mif", "1111111101\n10100\n111100001\n111\n"),
        ("f.txt", "Low pass\n3FD // -3\n014\n1e1\n007\n"),
        ("f.mem", "@0 3fd 14\n@2 1e1 7\n"),
        ("f.dat", "fffd, 0014,\n01e1, 0007\n"),
        ("f.txt", "\u{2013}0x3\n0x14\n0x1e1\n0x7\n"),
        ("f.csv", "n,word\n0,3fd\n1,014\n2,1e1\n3,007\n"),
        (
            "f.hex",
            ":0200000003FDFE\n:020001000014E9\n:0200020001E11A\n:020003000007F4\n:00000001FF\n",
        ),
    ] {
        let error = read_as(name, text.as_bytes(), Hints::default()).expect_err(text);
        assert!(error.remedy().unwrap().contains("`width`"), "{error}");
        let sets = read_as(name, text.as_bytes(), of_width(10)).expect(text);
        assert_eq!(sets, [[-3.0, 20.0, 481.0, 7.0]], "{text}");
    }
    let gap = read_as("f.mem", b"03\n@5\nf9\n", of_width(8)).unwrap_err();
    assert_refusal(&gap, 2, "next address is 1");
}

#[test]
fn intel_hex_that_fills_its_bytes_needs_no_width() {
    let text = b":02000000FFFD02\n:020001000014E9\n:020002000007F5\n:00000001FF\n";
    let sets = read_as("f.hex", text, Hints::default()).unwrap();
    assert_eq!(sets, [[-3.0, 20.0, 7.0]]);
}

#[test]
fn a_width_far_above_the_sign_of_the_words_is_questioned() {
    let words = b"00005\n1fff3\n0003e\n007a0\n0003e\n1fff3\n00005\n";
    let read = |bits| read_as("f.mem", words, of_width(bits));
    assert_eq!(read(17).unwrap()[0][1], -13.0);
    assert_eq!(read(18).unwrap()[0][1], 131_059.0);
    assert_refusal(&read(20).unwrap_err(), 2, "or -13 in 17 bits");
}

#[test]
fn each_question_is_settled_by_the_key_that_it_names() {
    let of_radix = |radix| Hints {
        radix: Some(radix),
        ..of_width(16)
    };
    let as_vector = Hints {
        layout: Some(SetLayout::Vector),
        ..Hints::default()
    };
    let cases: [(&str, Hints, &[f64]); 5] = [
        ("0012\n0240\n", of_radix(Radix::Decimal), &[12.0, 240.0]),
        ("0012\n0240\n", of_radix(Radix::Hexadecimal), &[18.0, 576.0]),
        ("65533\n9\n65529\n", of_width(16), &[-3.0, 9.0, -7.0]),
        ("65533\n9\n65529\n", of_width(17), &[65533.0, 9.0, 65529.0]),
        ("3\n1\n2\n1\n", as_vector, &[3.0, 1.0, 2.0, 1.0]),
    ];
    for (text, hints, taps) in cases {
        assert!(read(text).is_err(), "{text}");
        assert_eq!(read_with(text.as_bytes(), hints).unwrap(), [taps], "{text}");
    }
}

#[test]
fn words_of_single_precision_are_real_taps() {
    let taps = [-0.015625_f32, 0.0, 0.3125, 0.75, 0.25, 0.001];
    let text = taps.map(|tap| format!("{:08x}\n", tap.to_bits())).concat();
    assert_eq!(
        read_with(text.as_bytes(), of_width(32)).unwrap(),
        [taps.map(f64::from)]
    );
}

#[test]
fn a_count_or_the_title_of_pandas_is_no_tap() {
    assert_eq!(read("3\n0.0\n1.0\n2.0\n").unwrap(), [[0.0, 1.0, 2.0]]);
    for (name, text) in [
        ("f.txt", "3\n0.25\n0.5\n0.25\n"),
        ("f.txt", "3\n0.25 0.5 0.25\n"),
        ("f.csv", "0\n0.25\n0.5\n0.25\n"),
        ("f.csv", "0,1,2\n0.25,0.5,0.25\n"),
    ] {
        let sets = read_as(name, text.as_bytes(), Hints::default()).expect(text);
        assert_eq!(sets, [[0.25, 0.5, 0.25]], "{text}");
    }
    let zeros = read_as("f.csv", b"0\n0.25\n0.5\n0.25\n0\n", Hints::default()).unwrap();
    assert_eq!(zeros, [[0.0, 0.25, 0.5, 0.25, 0.0]]);
}

#[test]
fn decimals_that_only_look_like_words_stay_decimal() {
    for text in [
        "1000\n1000\n1000\n",
        "1\n10\n1\n",
        "1e3\n500\n1e3\n",
        "255\n0\n255\n",
        "b\n10\n25\n10\n",
        "10\n250\n10\n",
    ] {
        let numbers: Vec<f64> = text.lines().filter_map(|line| line.parse().ok()).collect();
        assert_eq!(read(text).unwrap(), [&numbers[..]], "{text}");
        assert_eq!(
            read_with(text.as_bytes(), of_width(12)).unwrap(),
            [numbers],
            "{text}"
        );
    }
}

/// A variable of a `.mat` file, by MathWorks' "MAT-File Format". `class` has the flags above it.
fn mat_variable(name: &str, class: u32, size: [u32; 2], parts: &[&[f64]]) -> Vec<u8> {
    let element = |kind: u32, data: &[u8]| {
        let mut bytes = [
            &kind.to_le_bytes(),
            &(data.len() as u32).to_le_bytes(),
            data,
        ]
        .concat();
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        bytes
    };
    let words = |words: [u32; 2]| words.map(u32::to_le_bytes).concat();
    let mut body = [
        element(6, &words([class, 0])),
        element(5, &words(size)),
        element(1, name.as_bytes()),
    ]
    .concat();
    for part in parts {
        let bytes: Vec<u8> = part.iter().flat_map(|value| value.to_le_bytes()).collect();
        body.extend(element(9, &bytes));
    }
    element(14, &body)
}

fn mat_file(variables: &[Vec<u8>]) -> Vec<u8> {
    let mut bytes = format!("{:124}\0\u{1}IM", "MATLAB 5.0 MAT-file").into_bytes();
    for variable in variables {
        let packed = miniz_oxide::deflate::compress_to_vec_zlib(variable, 6);
        bytes.extend([15, packed.len() as u32].map(u32::to_le_bytes).concat());
        bytes.extend(packed);
    }
    bytes
}

#[test]
fn a_workspace_gives_its_filters_and_not_its_signals() {
    const DOUBLE: u32 = 6;
    const OBJECT: u32 = 17;
    let file = mat_file(&[
        mat_variable("fs", DOUBLE, [1, 1], &[&[8000.0]]),
        mat_variable("Hd", OBJECT, [1, 1], &[]),
        mat_variable("bank", DOUBLE, [2, 3], &[&[1.0, 2.0, 5.0, -7.0, 1.0, 2.0]]),
        mat_variable("s1", DOUBLE, [4, 1], &[&[0.3, -0.1, 0.8, 0.2]]),
    ]);
    assert_eq!(read(&file).unwrap(), BANK);

    let error = read(&file[..file.len() - 3]).unwrap_err();
    assert!(error.cause().contains("cut short"), "{error}");
}

#[test]
fn every_form_gives_the_same_complex_taps() {
    const COMPLEX_DOUBLE: u32 = 0x806;
    let (real, imaginary) = ([0.5, -1.0, 0.0], [-0.25, 0.0, 2.0]);
    let pairs = [0.5_f32, -0.25, -1.0, 0.0, 0.0, 2.0]
        .map(f32::to_be_bytes)
        .concat();
    let array = npy(">c8", "'fortran_order': False, 'shape': (3,)", &pairs);
    let workspace = mat_file(&[mat_variable(
        "h",
        COMPLEX_DOUBLE,
        [1, 3],
        &[&real, &imaginary],
    )]);
    let (told, untold) = (Some(SetLayout::Complex), None);
    let cases: [(&str, &[u8], _); 13] = [
        ("f.npy", &array, untold),
        ("f.mat", &workspace, untold),
        (
            "f.txt",
            b" (5.0e-01-2.5e-01j)\n (-1.0e+00+0.0e+00j)\n (0.0e+00+2.0e+00j)\n",
            untold,
        ),
        ("f.csv", b"0.5-0.25i,-1,2i\n", untold),
        (
            "f.csv",
            b"n,real,imag\n0,0.5,-0.25\n1,-1,0\n2,0,2\n",
            untold,
        ),
        (
            "f.csv",
            b"restype,fir\nntaps,3\ntaps,(0.5-0.25j),(-1+0j),2j\n",
            untold,
        ),
        (
            "f.mat",
            b"# name: h\n# type: complex matrix\n (0.5,-0.25) (-1,0) (0,2)\n",
            untold,
        ),
        ("f.py", b"h = np.array([1 - 0.5j, -2, 4j]) / 2", untold),
        ("f.m", b"h = [0.5 + 0.25i -1 -2*1i]';", untold),
        (
            "f.h",
            b"float taps_re[] = {0.5, -1, 0};\nfloat taps_im[] = {-0.25, 0, 2};",
            untold,
        ),
        (
            "f.h",
            b"cplx taps[] = {{0.5, -0.25}, {-1, 0}, {0, 2}};",
            told,
        ),
        ("f.txt", b"0.5 -0.25\n-1 0\n0 2\n", told),
        ("f.coe", b"radix=10;\ncoefdata=0.5,-0.25,-1,0,0,2;", told),
    ];
    for (name, bytes, layout) in cases {
        let hints = Hints {
            layout,
            ..Hints::default()
        };
        let sets = parse_taps(Path::new(name), bytes, hints).and_then(|file| file.evident());
        let shown = bytes.escape_ascii();
        let sets = sets.unwrap_or_else(|error| panic!("{shown}: {error}"));
        let parts: Vec<_> = sets
            .iter()
            .map(|one| (one.set.values(), one.set.imaginary_parts()))
            .collect();
        assert_eq!(
            parts,
            [(real.to_vec(), Some(imaginary.to_vec()))],
            "{shown}"
        );
    }
}

#[test]
fn npy_files_state_their_byte_order_and_the_order_of_their_axes() {
    let by_columns = [1, 2, 5, -7, 1, 2].map(i16::to_be_bytes).concat();
    let shape = "'fortran_order': True, 'shape': (2, 1, 3)";
    assert_eq!(read(npy(">i2", shape, &by_columns)).unwrap(), BANK);

    for (file, cause) in [
        (npy(">i2", shape, &by_columns[1..]), "cut short"),
        (npy(">i2", &"[".repeat(100), &[]), "damaged"),
    ] {
        let error = read(file).unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
    }
}

#[test]
fn a_byte_that_does_not_decode_is_harmless_in_a_comment_or_a_title() {
    for bytes in [
        &b"; M\xfcller, 25 \xb5s\nradix=10;\ncoefdata=-3,20,7;"[..],
        b"# \xe9t\xe9 2024\n-3\n20\n7\n",
        b"R\xe9ponse \xe0 25\xb0C\n-3\n20\n7\n",
        b"n;Gr\xf6\xdfe\n0;-3\n1;20\n2;7\n",
        b"/* \xa9 2024 */ int h[] =\xa0{-3, 20, 7}; // \x96",
    ] {
        assert_eq!(
            read(bytes).unwrap(),
            [[-3.0, 20.0, 7.0]],
            "{}",
            bytes.escape_ascii()
        );
    }
}

/// 0x96 is the dash of Windows' Western code page, and 0xa0 its non-breaking space.
#[test]
fn a_byte_that_does_not_decode_is_an_error_in_a_number() {
    for (bytes, line) in [
        (&b"\x963\n20\n7\n"[..], 1),
        (b"\x963,20,7\n", 1),
        (b"\xa00x3\n20\n7\n", 1),
        (b"\x963,\x964\n20,5\n7,6\n8.5,1\n", 1),
        (b"low\xa03 20 7\n", 1),
        (b"h\n3\n1\xa0200\n7\n", 3),
        (b"radix=10;\ncoefdata=\x963,20,7;", 2),
        (b"radix=16;\ncoefficient_width=8;\ncoefdata=1\xff;", 3),
        (b"g = [1 2 1];\nh = [\x963 20 7];", 2),
    ] {
        assert_refusal(&read(bytes).unwrap_err(), line, "not UTF-8");
    }
}

#[test]
fn what_is_open_or_wrong_is_refused_at_its_line() {
    for (text, line, cause) in [
        ("radix=16;\ncoefdata=3f6,01c;", 2, "no width"),
        ("radix=8;\ncoefdata=1;", 1, "radix"),
        ("radix=10;\ncoefdata=1,2;\n3,4;", 2, "more values follow"),
        ("radix=10;\ncoefdata=1,,2;", 2, "missing"),
        (
            "radix=16;\ncoefficient_width=8;\ncoefdata=17f;",
            3,
            "does not fit",
        ),
        ("1,5\n2,25\n7,5\n", 1, "decimal comma"),
        ("1\n2\nNaN\n4\n", 3, "not a finite number"),
        ("a,NaN,19,77,3\nb,1,2,3,4\n", 1, "not a finite number"),
        ("1\n#N/A\n4\n", 2, "not a finite number"),
        ("a,1,2,3\nb,1,2,3\nTotal,2,4,6\n", 3, "row of sums"),
        ("nan\n2\n4\n", 1, "not a finite number"),
        ("NaN,1\n2,0\n4,0\n5.5,0\n", 1, "not a finite number"),
        ("b,a\nabout 3,1\n2,0\n4,0\n", 2, "not a finite number"),
        ("a,b\nNaN,1\n2,5\nNaN,1\n", 2, "not a finite number"),
        ("a,b\n(3),1\n12,5\n(3),1\n", 2, "not a finite number"),
        ("a,b\n3-,1\n12,5\n3-,1\n", 2, "not a finite number"),
        ("a,b\n(3),(1)\n12,5\n7,8\n", 2, "not a finite number"),
        ("(3),12,40,12,7\n", 1, "not a finite number"),
        ("(3)\n12\n40\n12\n", 1, "not a finite number"),
        ("(3)\n12\n40\n12\n(3)\n", 1, "not a finite number"),
        ("h\nn/a\n2\n4\n", 2, "not a finite number"),
        ("n;h\n0;\n1;\n2;\n", 1, "no coefficients"),
        ("1 2 3\n4 5 6\n7 8\n", 1, "may be one filter"),
        ("b,a\n0.5,1.0\n0.5,-0.3\n", 3, "IIR"),
        ("int h[] = {1, 2,\n3x4};", 2, "not a finite number"),
        ("5\n3\n-7\n40\n-7\n3\n", 1, "number of taps"),
        ("48000\n0.25\n0.5\n0.3\n", 1, "a rate"),
        ("3\n65529\n40\n65529\n3\n", 2, "or -7 in 16 bits"),
        ("0012\n0240\n0012\n", 1, "decimal or hexadecimal"),
        ("0000002a 0 0 0 0\n000000c3 0 0 1 0\n", 1, "only half"),
        ("0.2 0.4 0.2 1 -0.4 0.2\n1 2 1 1 -0.5 0.6\n", 1, "IIR"),
        ("0.1 -0.3\n0.6 0.0\n0.1 0.3\n", 1, "complex"),
        ("(0.1,0.2)\n(0.6,0.0)\n(0.3,0.7)\n", 1, "complex"),
        ("n,x_in,y_out\n0,5,0\n1,9,3\n2,-4,8\n", 2, "something else"),
        ("low -3,20,7\nhigh -1,5,2\n", 1, "may end the label"),
        (
            "freq[Hz],S12[dB]\n100,-0.1\n200,-3.2\n300,-41.5\n",
            2,
            "something else",
        ),
        ("@0\n03\n@5\nf9\n", 2, "no width"),
        (
            "WIDTH=8;\nCONTENT BEGIN\n0:40;\n1:C0;\n2:40;",
            5,
            "no `END`",
        ),
        (
            "WIDTH=8;\nCONTENT BEGIN\n0:70;\n1:90;\n2:70;\nEND;",
            4,
            "this tap may be",
        ),
        (":0100000003FD\n:00000001FF\n", 1, "checksum"),
        ("int h[] = {1, 2, 3", 1, "never closed"),
        ("just words\n", 1, "no coefficients"),
    ] {
        assert_refusal(&read(text).expect_err(text), line, cause);
    }
}

/// With up to three characters dropped, added or replaced.
pub(super) fn mutated(text: &str, random: &mut impl Rng) -> String {
    let alphabet: Vec<char> = "0159-+.,;:=[]{}()\"'#%/* \n\texé".chars().collect();
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..random.random_range(1..4) {
        let at = random.random_range(0..characters.len());
        if random.random_bool(0.5) {
            characters.remove(at);
        }
        if random.random_bool(0.7) {
            characters.insert(at, *alphabet.choose(random).unwrap());
        }
    }
    characters.into_iter().collect()
}

#[test]
fn mutated_files_give_finite_taps_or_an_error_with_a_remedy() {
    let mut random = crate::budget::seeded(9);
    let is_filter = |taps: &Vec<f64>| !taps.is_empty() && taps.iter().all(|tap| tap.is_finite());
    for sample in INTEGERS.iter().chain(REALS).cycle().take(8_000) {
        let text = mutated(sample, &mut random);
        match read(&text) {
            Ok(sets) => assert!(sets.iter().all(is_filter), "{text}"),
            Err(error) => assert!(error.remedy().is_some(), "{text}: {error}"),
        }
    }
}
