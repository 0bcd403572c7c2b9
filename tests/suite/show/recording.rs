//! `show --record`

use std::io::Cursor;

use image::AnimationDecoder;
use image::codecs::gif::GifDecoder;

use super::picture::{Picture, yard};
use crate::support::Scratch;

#[test]
#[ignore = "needs hatari"]
fn a_recording_is_one_even_turn_that_loops() {
    let scratch = Scratch::new();
    scratch.save("yard.glb", &yard());
    scratch.run("show yard.glb --record turn.gif").ok();
    let gif = scratch.read("turn.gif");
    // The extension that says how often to repeat, with 0 for ever.
    assert!(gif.windows(16).any(|bytes| bytes == b"NETSCAPE2.0\x03\x01\0\0\0"));

    let mut pictures = Vec::new();
    for frame in GifDecoder::new(Cursor::new(&gif)).unwrap().into_frames() {
        let frame = frame.unwrap();
        assert_eq!(
            (frame.delay().numer_denom_ms(), frame.buffer().dimensions()),
            ((50, 1), (640, 400))
        );
        pictures.push(Picture::of(frame.into_buffer().into()));
    }
    assert_eq!(pictures.len(), 80);
    for number in (0..80).step_by(8).chain([79]) {
        let (picture, next) = (&pictures[number], &pictures[(number + 1) % 80]);
        assert!(picture != next && picture.overlap(next) > 0.88, "picture {number}");
        assert!(picture.span() > 0.6 && !picture.touches_an_edge(), "picture {number}");
    }
    assert!(pictures[0].overlap(&pictures[40]) < 0.8);

    // The colours are those that Hatari shows.
    scratch.run("show yard.glb --screenshot atari.png").ok();
    let (recorded, shown) =
        (pictures[0].levels(), Picture::decode(&scratch.read("atari.png")).levels());
    assert!(recorded.intersection(&shown).count() + 1 >= shown.len(), "{recorded:?}, {shown:?}");

    scratch.run("show yard.glb --record turn.gif --view front").fails("--force");
}
