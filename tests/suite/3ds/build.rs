//! Puts 3DS files together from chunks. Coordinates here are the file's, with Z up.

pub fn chunk(id: u16, parts: &[Vec<u8>]) -> Vec<u8> {
    let body = parts.concat();
    [&id.to_le_bytes()[..], &(body.len() as u32 + 6).to_le_bytes(), &body].concat()
}

pub fn name(text: &str) -> Vec<u8> {
    [text.as_bytes(), &[0]].concat()
}

pub fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn floats(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn colour(id: u16, bytes: [u8; 3]) -> Vec<u8> {
    chunk(id, &[chunk(0x0011, &[bytes.to_vec()])])
}

pub fn percent(id: u16, value: u16) -> Vec<u8> {
    chunk(id, &[chunk(0x0030, &[words(&[value])])])
}

pub fn file(editor: &[Vec<u8>], keyframer: &[Vec<u8>]) -> Vec<u8> {
    let version = chunk(0x0002, &[words(&[3, 0])]);
    chunk(0x4d4d, &[version, chunk(0x3d3d, editor), chunk(0xb000, keyframer)])
}

/// A tetrahedron of volume 1 at `origin`, which reaches 1 along X, 2 along Y and 3 along Z.
pub fn wedge(object: &str, origin: [f32; 3], on_faces: &[Vec<u8>], more: &[Vec<u8>]) -> Vec<u8> {
    let [x, y, z] = origin;
    let points = floats(&[x, y, z, x + 1.0, y, z, x, y + 2.0, z, x, y, z + 3.0]);
    let faces = words(&[4, 0, 2, 1, 7, 0, 1, 3, 7, 0, 3, 2, 7, 1, 2, 3, 7]);
    let mesh = [
        chunk(0x4110, &[words(&[4]), points]),
        chunk(0x4140, &[words(&[4]), floats(&[0., 0., 1., 0., 0., 1., 1., 1.])]),
        chunk(0x4120, &[faces, on_faces.concat()]),
        more.concat(),
    ];
    chunk(0x4000, &[name(object), chunk(0x4100, &mesh)])
}

/// A mesh's matrix, with its X axis scaled by `x_axis`.
pub fn matrix(x_axis: f32, origin: [f32; 3]) -> Vec<u8> {
    chunk(0x4160, &[floats(&[x_axis, 0., 0., 0., 1., 0., 0., 0., 1.]), floats(&origin)])
}

/// A track with the keys at frames 0, 1 and so on. Each has a tension, which must be skipped.
pub fn track(id: u16, keys: &[&[f32]]) -> Vec<u8> {
    let mut parts = vec![words(&[0, 0, 0, 0, 0, keys.len() as u16, 0])];
    for (frame, key) in (0..).zip(keys) {
        parts.extend([words(&[frame, 0, 1]), floats(&[0.5]), floats(key)]);
    }
    chunk(id, &parts)
}

pub const ROOT: u16 = 0xffff;

/// The keyframer's node for a mesh.
pub fn node(object: &str, id: u16, parent: u16, position: [f32; 3], more: &[Vec<u8>]) -> Vec<u8> {
    let header = chunk(0xb010, &[name(object), words(&[0, 0, parent])]);
    chunk(
        0xb002,
        &[chunk(0xb030, &[words(&[id])]), header, track(0xb020, &[&position]), more.concat()],
    )
}

/// A little of everything that is read.
pub fn studio() -> Vec<u8> {
    let map = [chunk(0xa300, &[name("WOOD.PNG")]), chunk(0xa354, &[floats(&[2.0])])];
    let material = [
        chunk(0xa000, &[name("Varnish")]),
        colour(0xa020, [255, 51, 0]),
        colour(0xa030, [255, 255, 255]),
        percent(0xa040, 25),
        percent(0xa041, 50),
        percent(0xa050, 25),
        chunk(0xa081, &[]),
        chunk(0xa200, &map),
    ];
    let on_faces = [
        chunk(0x4130, &[name("Varnish"), words(&[2, 1, 3])]),
        chunk(0x4150, &[words(&[1, 0, 3, 0, 2, 0, 0, 0])]),
    ];
    let spot = chunk(0x4610, &[floats(&[0., 0., 0., 30., 60.])]);
    let light = [floats(&[0., 0., 9.]), chunk(0x0010, &[floats(&[1., 1., 0.5])]), spot];
    let camera = floats(&[0., -10., 0., 0., 0., 0., 90., 40.]);
    let editor = [
        colour(0x1200, [0, 51, 102]),
        chunk(0x1201, &[]),
        chunk(0xafff, &material),
        wedge("Wedge", [0.0; 3], &on_faces, &[matrix(1.0, [0.0; 3])]),
        chunk(0x4000, &[name("Lamp"), chunk(0x4600, &light)]),
        chunk(0x4000, &[name("Eye"), chunk(0x4700, &[camera])]),
    ];
    let turned = [track(0xb021, &[&[1.0, 0., 0., 1.]]), track(0xb022, &[&[1., 2., 1.]])];
    file(
        &editor,
        &[node("Wedge", 0, ROOT, [0.0; 3], &[]), node("Wedge", 1, 0, [4., 0., 0.], &turned)],
    )
}
