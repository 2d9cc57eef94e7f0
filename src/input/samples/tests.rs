use std::path::Path;

use itertools::Itertools;

use super::file::parse;
use super::format::SampleFormat;
use crate::error::Result;
use crate::units::{Bits, ValueRange};

fn format(channels: usize) -> SampleFormat {
    SampleFormat {
        channels,
        range: ValueRange::signed(Bits(12)),
        interleaved: false,
        line: None,
        columns: Vec::new(),
    }
}

fn picking(columns: &[&str]) -> SampleFormat {
    SampleFormat {
        columns: columns.iter().map(|&name| name.to_owned()).collect(),
        ..format(columns.len())
    }
}

/// Frame after frame.
fn read(bytes: impl AsRef<[u8]>, format: &SampleFormat) -> Result<Vec<i64>> {
    let samples = parse(Path::new("f"), bytes.as_ref(), format)?;
    let frames = (0..samples.frames()).flat_map(|frame| samples.frame(frame));
    Ok(frames.collect())
}

fn refusal(bytes: impl AsRef<[u8]>, format: &SampleFormat) -> String {
    let error = read(bytes, format).unwrap_err();
    assert!(error.remedy().is_some());
    error.to_string()
}

fn npy(kind: &str, fortran: &str, shape: &str, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
    let mut bytes = b"\x93NUMPY\x01\x00".to_vec();
    bytes.extend((header.len() as u16).to_le_bytes());
    bytes.extend(header.bytes().chain(data));
    bytes
}

#[test]
fn one_channel_as_programs_save_it() {
    for text in [
        "5\n-2048\n2047",
        "5,-2048,2047\n",
        " 5  -2048\t2047 ",
        "\u{feff}sample\r\n+5\r\n\u{2212}2048\r\n\r\n2047\r\n\x1a",
        "5\r-2048\r2047\r",
        "# adc\n5.000000000000000000e+00\n-2.048000000000000000e+03\n% gap\n2.047e3\n",
        ",0\n0,5\n1,-2048\n2,2047\n",
        "\"\",\"x\"\n\"1\",5\n\"2\",-2048\n\"3\",2047\n",
        "Capture 7\nrate,48000\nTime (s),adc\n0.0,5\n0.1,-2048\n0.2,2047\n",
        "when;adc\n2024-01-02 10:00;5,0\n2024-01-02 10:01;-2048,0\n2024-01-02 10:02;2047,0\n",
        "sample,adc\n-,-\n1,5\n2,-2048\n3,2047\n",
        "5,\n-2048,\n0x7ff,\n",
    ] {
        assert_eq!(read(text, &format(1)).unwrap(), [5, -2048, 2047], "{text}");
    }
}

#[test]
fn two_channels_as_programs_save_them() {
    let utf16 = "\u{feff}I\tQ\r\n1\t-2\r\n3\t4\r\n5\t6\r\n".encode_utf16();
    for bytes in [
        b"1,-2\n3,4\n5,6\n".to_vec(),
        b"1 3 5\n-2 4 6\n".to_vec(),
        b"sep=;\n;I;Q;\n;1;-2;\n;;;\n;3;4;\n;5;6;\n".to_vec(),
        b"# t i q\n0.0 1.000 -2.000\n0.5 3.000 4.000\n1.0 5.000 6.000\n".to_vec(),
        b",0,1\n0,1,-2\n1,3,4\n2,5,6\n".to_vec(),
        utf16.flat_map(u16::to_le_bytes).collect(),
    ] {
        let text = String::from_utf8_lossy(&bytes);
        let samples = read(&bytes, &format(2)).unwrap();
        assert_eq!(samples, [1, -2, 3, 4, 5, 6], "{text}");
    }
}

#[test]
fn a_stream_may_be_one_column_and_an_image_a_table() {
    let interleaved = SampleFormat {
        interleaved: true,
        ..format(2)
    };
    assert_eq!(read("1\n2\n3\n4\n", &interleaved).unwrap(), [1, 2, 3, 4]);
    assert!(refusal("1\n2\n3\n", &interleaved).contains("cannot be shared out"));
    let image = SampleFormat {
        line: Some(3),
        ..format(1)
    };
    assert_eq!(read("1 2 3\n4 5 6\n", &image).unwrap(), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn columns_are_picked_by_heading_or_number() {
    let capture = "Sample in Buffer,TRIGGER,q[11:0],i[11:0],flags[7:0]\n\
                   Radix - UNSIGNED,UNSIGNED,SIGNED,SIGNED,HEX\n\
                   0,1,-2,1,10\n1,0,4,3,1f\n2,0,6,5,11\n";
    let expected = [1, -2, 3, 4, 5, 6];
    assert_eq!(read(capture, &picking(&["i", "Q"])).unwrap(), expected);
    assert_eq!(read(capture, &picking(&["4", "3"])).unwrap(), expected);
    let not_decimal = refusal(capture, &picking(&["flags"]));
    assert_eq!(not_decimal, "f:2:41: this column is not decimal");
    assert!(refusal(capture, &picking(&["6"])).contains("no column `6`"));
}

#[test]
fn what_is_no_sample_is_refused_at_its_place() {
    for (text, channels, expected) in [
        ("1\n2048\n", 1, "f:2:1: `2048` is outside the input's range"),
        ("1,2\n3, 0.5\n", 2, "f:2:4: `0.5` is not a whole number"),
        ("nan\n1\n2\n", 1, "f:1:1: `nan` is not a number"),
        ("x\n1O\n1\n2\n", 1, "f:2:1: `1O` is not a number"),
        ("1\n#DIV/0!\n2\n", 1, "f:2:1: `#DIV/0!` is not a number"),
        ("1\n\"\"\n2\n", 1, "f:2:1: a sample is missing"),
        ("x,2\n3,4\n5,6\n", 2, "f:1:1: `x` is not a number"),
        ("1,2\n3,4\n5\n", 2, "f:3:2: a sample is missing"),
        ("1,2\n3,4,9\n5,6\n", 2, "f:2:5: `9` lies beyond"),
        ("1;2\n1.000;4\n", 2, "f:2:1: `1.000` may be 1 or 1000"),
        ("1,2\n3,4\n", 1, "f:1:1: there are samples in 2 columns"),
        ("1\n2\n", 2, "f:1:1: there are samples in 1 column,"),
        (",0\n0,5\n1,6\n", 2, "f:2:1: there are samples in 1 column,"),
        ("(1+2j)\n", 1, "f:1:1: `(1+2j)` is not a number"),
        ("[1, 2, 3]", 1, "f:1:1: `[1` is not a number"),
        ("10\n01\n", 1, "f:2:1: the samples look like binary words"),
        ("# nothing\n", 1, "f: there are no samples"),
        ("PK\x03\x04\0", 1, "f is neither text nor"),
    ] {
        let found = refusal(text, &format(channels));
        assert!(found.starts_with(expected), "{text}: {found}");
    }
}

#[test]
fn all_that_is_left_out_is_noted() {
    let text = "t_us,adc\n1,5\n\n2,4\n";
    let notes = parse(Path::new("f"), text.as_bytes(), &format(1))
        .unwrap()
        .notes;
    let expected = [
        "the samples start on line 2, below `t_us,adc`",
        "column 1 was not read as samples",
        "lines without samples were skipped, the first at line 3",
    ];
    assert_eq!(notes, expected);
    assert_eq!(
        read("t_re,t_im\n3,4\n1,2\n", &format(2)).unwrap(),
        [3, 4, 1, 2]
    );
}

#[test]
fn a_long_file_keeps_its_values_and_its_line_numbers() {
    let values = (0..40_000).map(|n| n * 37 % 4096 - 2048).collect_vec();
    let text = values.iter().join("\r\n");
    assert_eq!(read(&text, &format(1)).unwrap(), values);
    assert!(refusal(text + "\r\n9999", &format(1)).starts_with("f:40001:1"));
}

#[test]
fn the_widest_inputs_keep_their_extremes() {
    for range in [ValueRange::signed(Bits(32)), ValueRange::unsigned(Bits(32))] {
        let wide = SampleFormat { range, ..format(1) };
        let extremes = [range.low as i64, range.high as i64];
        assert_eq!(read(extremes.iter().join("\n"), &wide).unwrap(), extremes);
        for beyond in [range.low - 1, range.high + 1] {
            assert!(refusal(beyond.to_string(), &wide).contains("outside"));
        }
    }
}

#[test]
fn arrays_of_any_type_and_order() {
    let by_rows = [1_i16, -2, 3, 4, 5, 6];
    let by_columns = [1_i16, 3, 5, -2, 4, 6];
    let little = |values: [i16; 6]| values.into_iter().flat_map(i16::to_le_bytes);
    let big = by_rows.map(|value| i64::from(value).to_be_bytes()).concat();
    let floats = by_rows.map(|value| f32::from(value).to_le_bytes()).concat();
    for bytes in [
        npy("<i2", "False", "(3, 2)", little(by_rows)),
        npy("<i2", "True", "(3, 2)", little(by_columns)),
        npy("<i2", "False", "(2, 3)", little(by_columns)),
        npy("<i2", "True", "(2, 3)", little(by_rows)),
        npy(">i8", "False", "(3, 1, 2)", big),
        npy("<f4", "False", "(3, 2)", floats.clone()),
        npy("<c8", "False", "(3,)", floats),
    ] {
        assert_eq!(read(bytes, &format(2)).unwrap(), by_rows.map(i64::from));
    }
    let table = npy("<i2", "False", "(3, 2)", little(by_rows));
    assert_eq!(read(table, &picking(&["2"])).unwrap(), [-2, 4, 6]);
}

#[test]
fn a_bad_array_is_refused() {
    let reals = [1.0, 2.0, 0.25, 4.0].map(f64::to_le_bytes).concat();
    for (shape, expected) in [
        (
            "(2, 2)",
            "f: the value 0.25 at [1, 0] is not a whole number",
        ),
        ("(1, 2)", "f: more follows the array"),
        ("(0, 2)", "f: there are no samples"),
        ("(4000000000, 2)", "f: there are over 268,435,456 samples"),
        ("(2, 2, 2)", "f: the array has 3 dimensions"),
    ] {
        let bytes = npy("<f8", "False", shape, reals.clone());
        assert_eq!(refusal(bytes, &format(2)), expected);
    }
    let whole = npy("|u1", "False", "(2, 2)", [1, 2, 3, 4]);
    for length in 0..whole.len() {
        read(&whole[..length], &format(2)).unwrap_err();
    }
}
