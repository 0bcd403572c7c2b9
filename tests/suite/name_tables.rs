//! The names that the emulators' own code gave, against ours.

use std::ffi::OsString;
use std::fs::File;
use std::time::{Duration, UNIX_EPOCH};

use sceneferry::hostfs::riscos::{Catalogue, Suffix, guest_name, split_suffix};
use sceneferry::hostfs::{Guest, SharedFolder, atari, host_name, portable_name};

use crate::support::{Scratch, corpus_table};

/// Undoes the tables' `\xNN`.
fn raw(text: &str) -> Vec<u8> {
    let mut parts = text.split("\\x");
    let mut bytes = parts.next().unwrap().as_bytes().to_vec();
    for part in parts {
        let (digits, rest) = part.split_at(2);
        bytes.push(u8::from_str_radix(digits, 16).unwrap());
        bytes.extend(rest.bytes());
    }
    bytes
}

/// The row's host name, if this host can hold it. Windows takes no name that is not text, and
/// none with a character such as `:`.
fn holdable_name(row: &str) -> Option<OsString> {
    let bytes = raw(row);
    let is_portable = str::from_utf8(&bytes).is_ok_and(|name| portable_name(name) == name);
    if is_portable || cfg!(target_os = "linux") { Some(host_name(&bytes)) } else { None }
}

fn word(text: &str) -> u32 {
    u32::from_str_radix(text, 16).unwrap()
}

#[test]
#[ignore = "needs the corpus"]
fn hatari_lists_and_opens_what_we_say() {
    for row in corpus_table("names/hatari-list.tsv") {
        let scratch = Scratch::new();
        let Some(host) = holdable_name(&row["host_name"]) else { continue };
        let partner =
            row["note"].strip_prefix("PAIR with ").map(|note| note.split(' ').next().unwrap());
        let can_stand_beside = |partner: &str| {
            let differs = cfg!(target_os = "linux") || !host.eq_ignore_ascii_case(partner);
            differs && holdable_name(partner).is_some()
        };
        if !partner.is_none_or(can_stand_beside) {
            continue;
        }
        for name in [host.clone(), "OTHER".into()].into_iter().chain(partner.map(OsString::from)) {
            scratch.write(name, "");
        }
        let guest = Guest::Atari { converts_names: row["gemdos_conv"] == "on" };
        let listing = SharedFolder::new(scratch.path(""), guest).unwrap().list("").unwrap();
        let entry = listing.entries.iter().find(|entry| entry.host == host);
        let expected: String =
            raw(&row["name_seen_by_guest"]).into_iter().map(atari::decode_byte).collect();
        assert_eq!(entry.map_or("", |entry| &entry.guest), expected, "{row:?}");

        // Between equals the host's own order decides, and the table gives the order that it had.
        let names: Vec<_> =
            std::fs::read_dir(scratch.path("")).unwrap().map(|e| e.unwrap().file_name()).collect();
        let first = names.iter().find(|name| *name != "OTHER").unwrap().to_string_lossy();
        if partner.is_none() || row["note"].ends_with(&format!("gave {first} first")) {
            let opens = entry.is_some_and(|entry| entry.trouble.is_none());
            assert_eq!(opens, row["opens_by_that_name"] == "yes", "{row:?}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn hostfs_lists_what_we_say() {
    for row in corpus_table("names/rpcemu-list.tsv") {
        let scratch = Scratch::new();
        let Some(host) = holdable_name(&row["host_name"]) else { continue };
        let file = File::options().append(true).open(scratch.write(host, "")).unwrap();
        file.set_modified(UNIX_EPOCH + Duration::from_secs(874_713_600)).unwrap();
        let entry = &scratch.run("ls --rpcemu . --json").json()[0];
        // The table is RPCEmu 0.9.5's. `ls` follows rpcemu-extended, which reads UTF-8 too.
        let copied = raw(&row["riscos_name"]);
        assert_eq!(guest_name(&raw(&row["host_name"])), copied);
        let expected = match str::from_utf8(&copied) {
            Ok(text) if text.chars().all(|character| character <= '\u{ff}') => text.to_owned(),
            _ => copied.iter().copied().map(char::from).collect(),
        };
        assert_eq!(entry["guest"], expected, "{row:?}");
        assert_eq!(entry["filetype"].as_str().unwrap_or("-"), row["filetype"], "{row:?}");
        assert_eq!(
            [&entry["load"], &entry["exec"]],
            [word(&row["load"]), word(&row["exec"])],
            "{row:?}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn files_that_the_guest_made_are_read_back_as_it_reads_them() {
    for row in corpus_table("names/rpcemu-create.tsv").iter().filter(|row| row["host_name"] != "-")
    {
        let host = raw(&row["host_name"]);
        let seconds: f64 = row["host_mtime"].parse().unwrap_or(0.0);
        let span = Duration::from_millis((seconds.abs() * 100.0).round() as u64 * 10);
        let entry = Catalogue::new(
            split_suffix(&host).1,
            if seconds < 0.0 { UNIX_EPOCH - span } else { UNIX_EPOCH + span },
        );
        assert_eq!(guest_name(&host), raw(&row["reread_name"]), "{row:?}");
        assert_eq!(
            [entry.load, entry.exec],
            [word(&row["reread_load"]), word(&row["reread_exec"])],
            "{row:?}"
        );
        if row["host_mtime"] == "-" {
            let suffix = Suffix::LoadExec { load: word(&row["load"]), exec: word(&row["exec"]) };
            assert_eq!(format!("{}{suffix}", row["riscos_name"]), row["host_name"]);
        }
    }
}
