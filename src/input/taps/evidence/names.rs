//! What a name says of the numbers that bear it.

use itertools::{Itertools, Position};

const TAPS: &str = "tap taps kernel";
/// These count within a word too, as in `lpfcoeffs`.
const TAPS_WITHIN: &str = "coef koef taps";
const FILTER: &str = "fir h b c k hn hh num numerator weight weights response lp hp bp hb rc rcos \
    srrc proto prototype freqz";
const FILTER_WITHIN: &str = "filt lpf hpf bpf rrc lowpass highpass bandpass bandstop halfband \
    hilbert decim interp";
/// Unless a word for taps stands beside them, as in `input_taps`.
const OTHER: &str = "x y in input inputs inp output outputs signal sig sample samples stimulus \
    expected golden result results test wave noise buf buffer history delay delays f freq freqs \
    frequency frequencies edges band bands bw bandwidth bandwidths cutoff cutoffs gain gains amp \
    mag mags desired rate rates time t window win sync preamble crc pattern symbols bits poles write read \
    error status reserved exp truth fifo din dout filtered carrier";
const OTHER_WITHIN: &str = "input output signal";
/// Unless a word for a filter stands beside them, as in `fir_hamming`.
const WINDOWS: &str = "hann hanning hamming blackman kaiser bartlett nuttall tukey";
/// The titles of a table of measurements, which no mode has.
const MEASURES: &str = "in input out output time freq frequency magnitude error expected";
/// Whatever stands beside them.
const TRIGONOMETRY: &str = "sin sine cos twiddle twiddles fft dft dct cordic atan";
/// The "taps" of a shift register with feedback. These count within a word too.
const SHIFT_REGISTERS: &str = "scram lfsr";
/// At the end of a name, they describe taps and are none: `tap_count`.
const PROPERTIES: &str = "addr address index idx indices sel select state states cnt count counts \
    len length lengths size sizes width widths order orders shift shifts offset offsets nl dl \
    enable en mask valid ctrl control";
const RECURSIVE: &str = "iir sos biquad biquads";
const COMPLEX: &str = "complex cplx cmplx cpx cfloat";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Naming {
    Taps,
    /// Of a filter, though not surely of its taps.
    Filter,
    Silent,
    /// Of something else, though a mode may be called so too.
    Other,
    /// Of a filter's length, say, though that may be how a mode is told from others.
    Property,
    NeverTaps,
    Recursive,
    Complex,
}

impl Naming {
    pub fn of(name: &str) -> Self {
        // A letter in the middle of a name, as in `stage2bGain`, stands for nothing that we know.
        let all = words_of(name).into_iter().with_position();
        let telling =
            all.filter(|(position, word)| *position != Position::Middle || word.len() > 1);
        let words = telling.map(|(_, word)| word).collect_vec();
        let has = |list: &str| words.iter().any(|word| is_among(word, list));
        let holds = |list: &str| {
            let mut parts = list.split(' ');
            parts.any(|part| words.iter().any(|word| word.contains(part)))
        };
        let ends_in = |list| words.last().is_some_and(|last| is_among(last, list));
        let is_a_polynomial = has("poly") && !has(TAPS) && !has(FILTER) && !holds(FILTER_WITHIN);
        let is_trigonometry = has(TRIGONOMETRY) && !has("raised root");
        if has(RECURSIVE) && !has("fir") {
            Self::Recursive
        } else if is_trigonometry || is_a_polynomial || holds(SHIFT_REGISTERS) {
            Self::NeverTaps
        } else if ends_in(PROPERTIES) {
            Self::Property
        } else if has(COMPLEX) {
            Self::Complex
        } else if has(TAPS) || holds(TAPS_WITHIN) {
            Self::Taps
        } else if (has(OTHER) || holds(OTHER_WITHIN)) && !ends_in("fir filter filt") {
            Self::Other
        } else if has(FILTER) || holds(FILTER_WITHIN) {
            Self::Filter
        } else if has(WINDOWS) {
            Self::Other
        } else {
            Self::Silent
        }
    }
}

/// Of taps or of filters, by more than a letter.
pub(in crate::input::taps) fn speaks_of_taps(name: &str) -> bool {
    name.len() > 2 && matches!(Naming::of(name), Naming::Taps | Naming::Filter)
}

/// It speaks of an IIR or a complex filter, and so for all that is within it.
pub(in crate::input::taps) fn rules_out_taps(name: &str) -> bool {
    matches!(Naming::of(name), Naming::Recursive | Naming::Complex)
}

pub(super) fn is_a_frequency(title: &str) -> bool {
    is_a_measure(title) && title.to_lowercase().contains("freq")
}

pub(super) fn is_a_measure(title: &str) -> bool {
    !speaks_of_taps(title) && words_of(title).iter().any(|word| is_among(word, MEASURES))
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// `rxFir_taps2` as `rx`, `fir`, `taps` and `2`.
pub(super) fn words_of(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (previous, this) in " ".chars().chain(name.chars()).tuple_windows() {
        let is_hump = previous.is_lowercase() && this.is_uppercase();
        if is_hump || previous.is_numeric() != this.is_numeric() {
            spaced.push(' ');
        }
        spaced.extend(this.to_lowercase());
    }
    let words = spaced.split(|c: char| !c.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}
