//! What the well-known cookies mean.

pub(super) fn meaning(id: [u8; 4], value: u32) -> Option<String> {
    let (high, low) = (value >> 16, value & 0xffff);
    let pick = |names: &[&'static str], index: u32| {
        names.get(index as usize).copied().unwrap_or("unknown")
    };
    Some(match &id {
        b"_CPU" => format!("processor: {}", 68_000 + low),
        b"_VDO" => format!("video: {}", pick(&["ST", "STE", "TT", "Falcon"], high)),
        b"_MCH" if value == 0x1_0010 => "machine: Mega STE".to_owned(),
        b"_MCH" => {
            format!("machine: {}", pick(&["ST", "STE", "TT", "Falcon", "Milan", "ARAnyM"], high))
        }
        b"_FPU" if high == 1 => "floating point: SFP004".to_owned(),
        b"_FPU" if high & 0x10 != 0 => "floating point: 68060".to_owned(),
        b"_FPU" => {
            let chips = ["none", "68881 or 68882", "68881", "68882", "68040"];
            format!("floating point: {}", pick(&chips, high >> 1))
        }
        b"_SND" => {
            let parts = ["YM chip", "8-bit DMA", "16-bit codec", "DSP", "connection matrix"];
            let mut present = Vec::new();
            for (bit, part) in parts.into_iter().enumerate() {
                if value >> bit & 1 == 1 {
                    present.push(part);
                }
            }
            if present.is_empty() {
                present.push("none");
            }
            format!("sound: {}", present.join(", "))
        }
        b"_FDC" => format!(
            "floppy drive: {} density",
            pick(&["double", "high", "extra-high"], value >> 24)
        ),
        b"MiNT" => format!("MiNT {}.{}", low >> 8, low & 0xff),
        _ => DESCRIPTIONS.iter().find(|(known, _)| **known == id)?.1.to_owned(),
    })
}

const DESCRIPTIONS: [(&[u8; 4], &str); 14] = [
    (b"EBPO", "EB_MODEL's version and date"),
    (b"_AKP", "keyboard layout and language"),
    (b"_IDT", "date and time format"),
    (b"_FRB", "buffer for DMA to and from TT-RAM"),
    (b"_SWI", "configuration switches"),
    (b"_FLK", "file locking"),
    (b"_NET", "network extensions"),
    (b"_5MS", "5 ms timer hook"),
    (b"__NF", "native features of an emulator"),
    (b"XHDI", "hard disk driver interface"),
    (b"SCSI", "SCSI driver interface"),
    (b"NVDI", "NVDI screen driver"),
    (b"MagX", "MagiC"),
    (b"FSMC", "SpeedoGDOS or FSM GDOS"),
];
