//! The sites other than slices, DSP blocks and RAM: I/O, clocking and hard blocks.

/// How their names begin.
const BEGINNINGS: &str = "
    IOB IPAD OPAD ILOGIC OLOGIC IDELAY ODELAY IODELAY IN_FIFO OUT_FIFO PHASER PHY_ BUF MMCM PLL
    DCM GT IBUFDS PCIE CMAC ILKN ICAP BSCAN STARTUP CAPTURE FRAME_ECC DNA EFUSE USR_ACCESS DCI
    XADC SYSMON CONFIG CFGIO PS PMV BITSLICE HPIO HDIO HRIO XIPHY RIU LAGUNA HARD_SYNC BIAS MTBF
    ABUS FE HSADC HSDAC RFADC RFDAC VCU TEMAC EMAC PPC TIEOFF AMS";

pub(super) fn is_hard_site(prefix: &str) -> bool {
    BEGINNINGS
        .split_whitespace()
        .any(|beginning| prefix.starts_with(beginning))
}
