//! ZIP archives against Python's zipfile.

use sceneferry::hostfs::DiskSize;

use super::{assert_holds, content, put};
use crate::support::{Run, Scratch};

fn python(scratch: &Scratch, program: &str) -> Run {
    let program = format!("import struct, zipfile\n{program}");
    Run::of(scratch.outside("python3").args(["-c", &program])).ok()
}

#[test]
#[ignore = "needs Python"]
fn python_reads_our_archive_and_its_acorn_fields() {
    let scratch = Scratch::new();
    put(&scratch, "a.zip", DiskSize::Double, &[("Car/points,8000-801c", 9), ("pot.wrl,b29", 10)]);
    put(&scratch, "a.zip", DiskSize::Double, &[("car/points,9000-901c", 70_000)]);
    let program = "
archive = zipfile.ZipFile('a.zip')
archive.extractall('out')
for entry in archive.infolist():
    mark, load = struct.unpack_from('<8sI', entry.extra)
    print(entry.filename, entry.create_system, mark == b'AC\\x14\\0ARC0', hex(load >> 8))";
    let listing = python(&scratch, program).stdout;
    let expected = ["Car/ 13 True 0xfffffd", "pot.wrl 13 True 0xfffb29", "Car/points 13 True 0x90"];
    assert_eq!(listing.lines().collect::<Vec<_>>(), expected);
    assert!(scratch.read("out/Car/points") == content(70_000));
}

#[test]
#[ignore = "needs Python"]
fn we_read_and_change_pythons_archive() {
    let scratch = Scratch::new();
    scratch.write("file", content(5000));
    // Written to what cannot seek, each entry has its sizes after its data.
    let program = "
class Pipe:
    file = open('a.zip', 'wb')
    write, flush = file.write, file.flush
with zipfile.ZipFile(Pipe(), 'w', zipfile.ZIP_DEFLATED) as archive:
    archive.comment = b'about the archive'
    archive.write('file', 'model/scene.gltf')
    entry = zipfile.ZipInfo('model/Pot')
    entry.extra = b'AC\\x10\\0ARC0' + struct.pack('<3I', 0xfffb2947, 0xcc4c7200, 3)
    entry.comment = b'about the pot'
    archive.writestr(entry, open('file', 'rb').read())";
    python(&scratch, program);
    assert_holds(&scratch, "a.zip", &[("model/Pot,b29", 5000), ("model/scene.gltf", 5000)]);

    put(&scratch, "a.zip", DiskSize::Double, &[("model/scene.gltf", 7)]);
    let program = "
archive = zipfile.ZipFile('a.zip')
print(archive.testzip(), archive.comment, [(e.file_size, e.comment) for e in archive.infolist()])";
    python(&scratch, program)
        .says("None b'about the archive' [(5000, b'about the pot'), (7, b'')]");
}

#[test]
#[ignore = "needs Python"]
fn a_copied_entry_keeps_its_name_system_fields_and_date() {
    let scratch = Scratch::new();
    let program = r"
with zipfile.ZipFile('a.zip', 'w') as archive:
    for name, method in [('b_t', zipfile.ZIP_DEFLATED), ('Old', zipfile.ZIP_STORED)]:
        entry = zipfile.ZipInfo(name, (1997, 9, 20, 1, 2, 4))
        entry.create_system, entry.external_attr = 13, 0x21
        entry.extra = b'AC\x10\0ARC0' + struct.pack('<3I', 0xfffb2947, 0xcc4c7200, 3) + b'zz\1\0!'
        archive.writestr(entry, b'boat' * 50, method)
latin_1 = open('a.zip', 'rb').read().replace(b'b_t', b'b\xe5t')
open('a.zip', 'wb').write(latin_1)";
    python(&scratch, program);
    let program = "
archive = zipfile.ZipFile('a.zip')
for e in archive.infolist()[:2]:
    local = open('a.zip', 'rb').read()[e.header_offset + 30:][:3 + len(e.extra)]
    print(ascii(e.filename), e.flag_bits, e.create_system, e.external_attr, e.date_time)
    print(e.extra, local, e.compress_type, archive.read(e))";
    let before = python(&scratch, program).stdout;
    assert_eq!(before.matches("ARC0").count(), 4);
    put(&scratch, "a.zip", DiskSize::Double, &[("new", 7)]);
    assert_eq!(python(&scratch, program).stdout, before);
}
