//! ADFS floppies against oaknut-disc, whose command is `disc`.

use sceneferry::hostfs::DiskSize;

use super::{assert_holds, content, outside, put};
use crate::support::Scratch;

#[test]
#[ignore = "needs oaknut-disc"]
fn oaknut_validates_and_reads_our_discs() {
    for (size, large) in [(DiskSize::Double, 700_000), (DiskSize::High, 1_450_000)] {
        let scratch = Scratch::new();
        // Replacing Pot leaves a hole, so that Large has to lie in several pieces.
        put(&scratch, "a.adf", size, &[("Pot,b29", 90_000), ("Car/points,8000-801c", 30_000)]);
        put(&scratch, "a.adf", size, &[("Pot,b29", 10), ("_empty", 0), ("Large,ffd", large)]);
        outside(&scratch, "disc validate a.adf");
        outside(&scratch, "disc export --meta-format filename-riscos a.adf out");
        for (path, length) in
            [("Pot,b29", 10), ("Large,ffd", large), ("Car/points,8000-801c", 30_000)]
        {
            assert!(scratch.read(format!("out/{path}")) == content(length), "{path}");
        }
    }
}

#[test]
#[ignore = "needs oaknut-disc"]
fn we_read_oaknuts_discs_and_change_those_with_a_new_map() {
    for (format, image) in [
        ("e", "e.adf"),
        ("f", "f.adf"),
        ("e+", "ep.adf"),
        ("f+", "fp.adf"),
        ("d", "d.adf"),
        ("l", "l.adl"),
        ("capacity=10MB", "old-map.dat"),
    ] {
        let scratch = Scratch::new();
        outside(&scratch, &format!("disc create --geometry {format} {image}"));
        outside(&scratch, &format!("disc mkdir {image}:$.Car"));
        for (path, length, words) in [
            ("Car.points", 100, "--load 0x8000 --exec 0x801c"),
            ("pot/wrl", 400_000, "--load 0xfffb2947 --exec 0xcc4c7200"),
        ] {
            scratch.write("file", content(length));
            outside(&scratch, &format!("disc put {image}:$.{path} file {words}"));
        }
        assert_holds(&scratch, image, &[("Car/points,8000-801c", 100), ("pot.wrl,b29", 400_000)]);

        if ["e", "f"].contains(&format) {
            put(&scratch, image, DiskSize::Double, &[("car/points,9000-9000", 5000)]);
            outside(&scratch, &format!("disc validate {image}"));
            outside(&scratch, &format!("disc get --meta-format none {image}:$.Car.points back"));
            assert!(scratch.read("back") == content(5000));
            assert_holds(
                &scratch,
                image,
                &[("Car/points,9000-9000", 5000), ("pot.wrl,b29", 400_000)],
            );
        }
    }
}
