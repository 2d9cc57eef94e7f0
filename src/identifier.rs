//! Users' names as identifiers that are safe in Verilog, VHDL, Tcl and file names.

use std::collections::BTreeSet;
use std::sync::LazyLock;

const RESERVED: &str = "abs access after alias all always and architecture array assert assign attribute automatic before begin bind \
    bins bit block body break buf buffer bus byte case casex casez cell chandle checker class clocking cmos component config configuration \
    const constant constraint context continue cover cross deassign default defparam design disable disconnect dist do downto edge else \
    elsif end entity enum event exit expect export extends extern file final for force foreach forever fork function generate generic \
    genvar global group guarded if iff implements implies import impure in incdir include inertial initial inout input inside instance \
    int integer interconnect interface intersect is join label large let liblist library linkage literal local localparam logic longint \
    loop macromodule map matches medium mod modport module nand negedge new next nmos nor not null of on open or others out output \
    package packed parameter pmos port posedge postponed primitive priority procedure process program property protected pulldown pullup \
    pure rand range real realtime record ref reg register reject release rem repeat report restrict return rol ror scalared select \
    sequence severity shared shortint shortreal signal signed sla sll small soft solve specify sra srl static string strong struct \
    subtype super table tagged task then this throughout time to tran transport tri type typedef unaffected union unique units unsigned \
    until use uwire var variable vectored virtual void wait wand weak when while wildcard wire with within wor xnor xor \
    aux con nul prn icape2 icape3 startupe2 cfglut5 icap_virtex4 icap_virtex5 icap_virtex6 modeweave_testbench \
    ieee std work std_logic std_logic_vector bit_vector boolean positive natural rising_edge to_integer rtl parameter vunit vmode vprop \
    assume fairness first_match forkjoin timeunit timeprecision triand trior trireg rcmos rnmos rpmos rtran randc randcase randsequence \
    covergroup coverpoint eventually nexttime untyped nettype binsof unique0 showcancelled noshowcancelled ifnone";

/// In Verilog, SystemVerilog or VHDL, in any case; or the name of a primitive, or of a device in Windows.
pub(crate) fn is_reserved(name: &str) -> bool {
    static WORDS: LazyLock<BTreeSet<&str>> =
        LazyLock::new(|| RESERVED.split_whitespace().collect());
    let lower = name.to_lowercase();
    let listed = |name: &str| WORDS.contains(name);
    let numbered = [
        "bufif", "notif", "tranif", "rtranif", "tri", "pull", "supply", "strong", "weak", "highz",
        "com", "lpt",
    ];
    listed(&lower)
        || lower.strip_prefix("end").is_some_and(listed)
        || numbered.contains(&lower.trim_end_matches(|c: char| c.is_ascii_digit()))
}

pub(crate) fn identifier(name: &str, fallback: &str) -> String {
    let words: Vec<&str> = name
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let joined: String = words.join("_").chars().take(64).collect();
    let joined = joined.trim_end_matches('_');
    if joined.is_empty() {
        fallback.to_owned()
    } else if joined.starts_with(|c: char| c.is_ascii_digit()) || is_reserved(joined) {
        format!("{fallback}_{joined}")
    } else {
        joined.to_owned()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_name_becomes_a_plain_identifier() {
        for (name, safe) in [
            ("sensor", "sensor"),
            ("../My [filter] $2", "My_filter_2"),
            ("Module", "fir_Module"),
            ("endcase", "fir_endcase"),
            ("4g", "fir_4g"),
            ("<>", "fir"),
        ] {
            assert_eq!(super::identifier(name, "fir"), safe);
        }
    }
}
