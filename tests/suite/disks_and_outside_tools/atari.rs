//! Atari floppies against mtools, Hatari's hmsa and gzip.

use sceneferry::hostfs::DiskSize;

use super::{assert_holds, content, outside, put};
use crate::support::{Run, Scratch};

const FILES: [(&str, usize); 3] = [("EMPTY", 0), ("POT.EBS", 70_001), ("SCENES/OLD/CAR.EBO", 1024)];

#[track_caller]
fn assert_mtools_reads(scratch: &Scratch, image: &str, files: &[(&str, usize)]) {
    for (path, length) in files {
        outside(scratch, &format!("mcopy -n -i {image} ::{path} copy"));
        assert!(scratch.read("copy") == content(*length), "{image}: {path}");
    }
}

/// Converts between `.st` and `.msa`. Its exit status says nothing, so its output is checked.
fn hmsa(scratch: &Scratch, image: &str) {
    Run::of(scratch.outside("hmsa").arg(image));
}

#[test]
#[ignore = "needs mtools and hmsa"]
fn others_read_our_disks() {
    for size in [DiskSize::Double, DiskSize::High] {
        let scratch = Scratch::new();
        for image in ["plain.st", "packed.msa", "zipped.st.gz"] {
            put(&scratch, image, size, &FILES);
        }
        hmsa(&scratch, "packed.msa");
        outside(&scratch, "gzip -d zipped.st.gz");
        for image in ["plain.st", "packed.st", "zipped.st"] {
            assert_mtools_reads(&scratch, image, &FILES);
        }
    }
}

#[test]
#[ignore = "needs mtools and hmsa"]
fn we_read_and_change_disks_of_every_usual_geometry() {
    for geometry in
        ["-f 720", "-f 1440", "-t 80 -h 1 -s 9", "-t 82 -h 2 -s 10", "-t 81 -h 2 -s 11 -r 4"]
    {
        let scratch = Scratch::new();
        outside(&scratch, &format!("mformat -C -i a.st {geometry} -v LABEL ::"));
        outside(&scratch, "mmd -i a.st ::Long_folder");
        for (path, length) in [("GONE", 3000), ("Long_folder/Tea_pot.scene", 5000)] {
            scratch.write("file", content(length));
            outside(&scratch, &format!("mcopy -i a.st file ::{path}"));
        }
        outside(&scratch, "mdel -i a.st ::GONE");
        let boot_sector = scratch.read("a.st")[..512].to_vec();

        put(&scratch, "a.st", DiskSize::Double, &[("long_folder/new.ebs", 40_000)]);
        let files = [("Long_folder/NEW.EBS", 40_000), ("Long_folder/Tea_pot.scene", 5000)];
        assert_mtools_reads(&scratch, "a.st", &files);
        assert_eq!(scratch.read("a.st")[..512], boot_sector);
        hmsa(&scratch, "a.st");
        assert_holds(&scratch, "a.msa", &files);
    }
}

#[test]
#[ignore = "needs mtools and hmsa"]
fn we_change_hataris_blank_disks() {
    for size in ["SS", "DS", "HD", "ED"] {
        let scratch = Scratch::new();
        Run::of(scratch.outside("hmsa").args(["blank.msa", size]));
        assert_holds(&scratch, "blank.msa", &[]);
        put(&scratch, "blank.msa", DiskSize::Double, &FILES);
        hmsa(&scratch, "blank.msa");
        assert_mtools_reads(&scratch, "blank.st", &FILES);
    }
}

#[test]
#[ignore = "needs mtools"]
fn mtools_and_we_agree_on_times_and_free_space() {
    let scratch = Scratch::new();
    put(&scratch, "a.st", DiskSize::Double, &FILES);
    // Of 713 clusters, the files take 69 and 1, and the folders 2.
    outside(&scratch, "mdir -i a.st").says("656 384 bytes free");

    scratch.write("dated", "");
    outside(&scratch, "touch -t 199503211429.58 dated");
    outside(&scratch, "mcopy -m -i a.st dated ::");
    scratch.run("ls --disk a.st").ok().says("1995-03-21 14:29:58");
    scratch.run("inject dated --raw --disk b.st").ok();
    outside(&scratch, "mdir -i b.st").says("1995-03-21  14:29");
}
