//! Each kind of coefficient file, against the taps that it was written from.

use std::path::Path;

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

use super::{Hints, TapFile, TapSet};
use crate::error::{Error, Result};

fn read_with(bytes: &[u8], hints: Hints) -> Result<Vec<Vec<f64>>> {
    let file = TapFile::parse(Path::new("f"), bytes, hints)?;
    let values = |set: &TapSet| set.taps.iter().map(|tap| tap.value).collect();
    Ok(file.sets.iter().map(values).collect())
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<Vec<f64>>> {
    read_with(bytes.as_ref(), Hints::default())
}

#[track_caller]
fn assert_refusal(error: &Error, line: usize, cause: &str) {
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
fn npy_files_state_their_byte_order_and_the_order_of_their_axes() {
    let by_columns = [1, 2, 5, -7, 1, 2].map(i16::to_be_bytes).concat();
    let shape = "'fortran_order': True, 'shape': (2, 1, 3)";
    assert_eq!(read(npy(">i2", shape, &by_columns)).unwrap(), BANK);

    for (file, cause) in [
        (npy(">i2", shape, &by_columns[1..]), "cut short"),
        (npy("<c8", shape, &[0; 48]), "complex"),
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
        ("h\nn/a\n2\n4\n", 2, "not a finite number"),
        ("n;h\n0;\n1;\n2;\n", 1, "no coefficients"),
        ("1 2 3\n4 5 6\n7 8\n", 1, "may be one filter"),
        ("b,a\n0.5,1.0\n0.5,-0.3\n", 3, "IIR"),
        ("restype,fir\nntaps,2\ntaps,(1+2j),(3-1j)\n", 3, "complex"),
        ("int h[] = {1, 2,\n3 * 4};", 2, "not a finite number"),
        ("int h[] = {1, 2, 3", 1, "never closed"),
        ("just words\n", 1, "no coefficients"),
    ] {
        assert_refusal(&read(text).expect_err(text), line, cause);
    }
}

/// With up to three characters dropped, added or replaced.
fn mutated(text: &str, random: &mut impl Rng) -> String {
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
    for sample in INTEGERS.iter().chain(REALS).cycle().take(20_000) {
        let text = mutated(sample, &mut random);
        match read(&text) {
            Ok(sets) => assert!(sets.iter().all(is_filter), "{text}"),
            Err(error) => assert!(error.remedy().is_some(), "{text}: {error}"),
        }
    }
}
