use rand::RngExt;

use super::*;

fn sets(bytes: &[u8], hints: Hints) -> Result<Vec<Vec<f64>>> {
    Ok(parse(Path::new("f"), bytes, hints)?
        .sets
        .iter()
        .map(|set| set.taps.iter().map(|tap| tap.value).collect())
        .collect())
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
    "type t is array (0 to 3) of signed(9 downto 0);\nconstant H : t := (to_signed(-3, 10), to_signed(20, 10), -- 5\n to_signed(481, 10), to_signed(7, 10));",
    "constant H : t(0 to 3) := (x\"FFD\", x\"014\", x\"1E1\", x\"007\");",
    "localparam signed [9:0] H [4] = '{-10'sd3, 10'sd20, 10'h1e1, 10'b111};",
    "taps = np.array([-3, 20, 481, 7])",
];

#[test]
fn every_form_gives_the_same_integers() {
    for text in INTEGERS {
        assert_eq!(
            sets(text.as_bytes(), Hints::default()).unwrap(),
            [[-3.0, 20.0, 481.0, 7.0]],
            "{text}"
        );
    }
}

#[test]
fn every_form_gives_the_same_reals() {
    let mut npy =
        b"\x93NUMPY\x01\x00\x39\x00{'descr': '<f8', 'fortran_order': False, 'shape': (3,), }"
            .to_vec();
    npy.extend(
        [-0.0625_f64, 0.75, 0.125]
            .iter()
            .flat_map(|value| value.to_le_bytes()),
    );
    for bytes in [
        &b"-0,0625\n0,75\n0,125\n"[..],
        b"Index;Wert\n1;-0,0625\n2;0,75\n3;0,125\n;\n",
        b"-6.25e-02,7.5e-01,1.25e-01,",
        b"b,a\n-0.0625,1.0\n0.75,0.0\n0.125,0.0",
        b"restype,fir\nfs,48000.0\nntaps,3\ntaps,-0.0625,0.75,0.125\n",
        b"% Filter Length : 3\nNumerator:\n-0.0625\n 0.75\n 0.125\nDenominator:\n1\n",
        b"# name: fs\n# type: scalar\n8000\n# name: h\n# type: matrix\n# rows: 1\n# columns: 3\n -0.0625 0.75 0.125\n",
        b"float h[] = {-0.0625f, .75f, 0.125F};",
        &npy,
    ] {
        assert_eq!(sets(bytes, Hints::default()).unwrap(), [[-0.0625, 0.75, 0.125]], "{}", String::from_utf8_lossy(bytes));
    }
}

#[test]
fn banks_lie_in_rows_columns_or_one_after_the_other() {
    for (text, hints) in [
        ("1,5,1\n2,-7,2\n", Hints::default()),
        ("1\t2\n5\t-7\n1\t2\n", Hints::default()),
        ("wide,1,5,1\nnarrow,2,-7,2\n", Hints::default()),
        ("n;wide;narrow\n0;1;2\n1;5;-7\n2;1;2\n", Hints::default()),
        (
            "TX 3 GAIN 0 INT 2\nRX 3 GAIN -6 DEC 2\n1,2\n5,-7\n1,2\n",
            Hints::default(),
        ),
        ("int h[2][3] = {{1, 5, 1}, {2, -7, 2}};", Hints::default()),
        (
            "radix=10;\ncoefdata=1,5,1,2,-7,2;",
            Hints {
                sets: Some(2),
                ..Hints::default()
            },
        ),
    ] {
        assert_eq!(
            sets(text.as_bytes(), hints).unwrap(),
            [[1.0, 5.0, 1.0], [2.0, -7.0, 2.0]],
            "{text}"
        );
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
        let error = sets(text.as_bytes(), Hints::default()).unwrap_err();
        assert!(
            error.cause().contains(cause)
                && error.place().unwrap().line == line
                && error.remedy().is_some(),
            "{text}: {error}"
        );
    }
}

#[test]
fn mutated_files_give_finite_taps_or_an_error_with_a_remedy() {
    let mut random = crate::budget::seeded(9);
    let alphabet: Vec<char> = "0159-+.,;:=[]{}()\"'#%/* \n\texé".chars().collect();
    for round in 0..20_000 {
        let mut text: Vec<char> = INTEGERS[round % INTEGERS.len()].chars().collect();
        for _ in 0..random.random_range(1..4) {
            let at = random.random_range(0..text.len());
            text.splice(
                at..at + random.random_range(0..2),
                random
                    .random_bool(0.7)
                    .then(|| alphabet[random.random_range(0..alphabet.len())]),
            );
        }
        let text: String = text.into_iter().collect();
        match sets(text.as_bytes(), Hints::default()) {
            Ok(sets) => assert!(
                sets.iter()
                    .all(|set| !set.is_empty() && set.iter().all(|tap| tap.is_finite())),
                "{text}"
            ),
            Err(error) => assert!(error.remedy().is_some(), "{text}: {error}"),
        }
    }
}
