//! An EBO file, owned.

use zerocopy::IntoBytes;
use zerocopy::big_endian::{F32, I16, U16};

use crate::formats::eb_model::assumptions::mesh_size;
use crate::formats::eb_model::layout::{
    CsgCount, FIRST_RECORD, Face, Object, ObjectFlags, PatchParameters, Vector,
};
use crate::formats::eb_model::number_line::Spelling;
use crate::formats::eb_model::view::{SizeCode, count_of_all_ones};
use crate::formats::eb_model::{EboView, KindView, PatchView, RecordView};
use crate::{Error, Result};

/// An EBO file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EboDocument {
    /// Record `i` is the shape of the objects whose number is `15 + i`.
    pub records: Vec<Record>,
    /// Whatever follows the last record.
    pub padding: Vec<u8>,
    pub(crate) first_line: Spelling,
}

/// One record of an EBO file. Every kind has a mesh, by which the modeller draws it.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    /// What it is.
    pub kind: Kind,
    /// The points; for a patch, the 81 of its grid.
    pub points: Vec<Vector>,
    /// The faces.
    pub faces: Vec<Face>,
    pub(crate) size_line: Spelling,
}

/// What a [`Record`] is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// A size of zero, and nothing else.
    Empty,
    /// A mesh.
    Mesh,
    /// A bicubic patch.
    Patch(Box<Patch>),
    /// A quadric, with its coefficients in POV-Ray's order.
    Quadric([F32; 10]),
    /// A quartic, with its coefficients in POV-Ray's order.
    Quartic(Box<[F32; 35]>),
    /// A solid made of other objects.
    Csg(Csg),
}

/// A bicubic Bezier patch.
#[derive(Clone, Debug, PartialEq)]
pub struct Patch {
    /// Four rows of four control points.
    pub controls: [Vector; 16],
    /// How POV-Ray is to draw it.
    pub parameters: PatchParameters,
}

/// The objects that make up a CSG.
#[derive(Clone, Debug, PartialEq)]
pub struct Csg {
    /// The members' places among the scene's objects.
    pub members: Vec<U16>,
    /// The number of the CSG itself.
    pub object: U16,
    pub(crate) zero: I16,
    /// The second count, where it does not repeat the first.
    pub(crate) closing: Option<CsgCount>,
}

impl Csg {
    /// CSG number `object`, made of `members`.
    pub fn new(members: Vec<U16>, object: U16) -> Self {
        Self { members, object, zero: I16::ZERO, closing: None }
    }
}

impl Kind {
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Mesh => "mesh",
            Self::Patch(_) => "patch",
            Self::Quadric(_) => "quadric",
            Self::Quartic(_) => "quartic",
            Self::Csg(_) => "csg",
        }
    }
}

impl EboDocument {
    const MOST_RECORDS: usize = (u16::MAX - FIRST_RECORD) as usize;

    /// Copies `view`. The scene's `objects`, which may be none, tell patches from meshes.
    pub fn new(view: EboView<'_>, objects: &[Object]) -> Self {
        let flags = Self::patch_flags(view.records.total, objects);
        let records = view.records().zip(flags).map(|(view, flagged)| Record::of(view, flagged));
        let line = view.records.first_line;
        let (padding, first_line) = (view.padding.into(), line.spelling(line.value));
        Self { records: records.collect(), padding, first_line }
    }

    /// For each of `count` records that is in use, whether an object calls it a patch.
    pub(crate) fn patch_flags(count: usize, objects: &[Object]) -> Vec<Option<bool>> {
        let mut flags = vec![None; count];
        for object in objects.iter().filter(|object| object.is_used()) {
            if let Some(flag) = object.record().and_then(|index| flags.get_mut(index)) {
                *flag = Some(*flag == Some(true) || object.is(ObjectFlags::BICUBIC));
            }
        }
        flags
    }

    /// Adds `record`, and returns the [`Object::number`] that refers to it.
    pub fn push(&mut self, record: Record) -> Result<u16> {
        at_most(self.records.len() + 1, Self::MOST_RECORDS, "records")?;
        self.records.push(record);
        Ok(FIRST_RECORD + (self.records.len() - 1) as u16)
    }

    /// The file, unless a count is too large for its field.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        at_most(self.records.len(), Self::MOST_RECORDS, "records")?;
        // About what a line and a record's two counts take.
        const OVERHEAD: usize = 16;
        let mut room = OVERHEAD;
        for record in &self.records {
            room += OVERHEAD + size_of_val(&*record.points) + size_of_val(&*record.faces);
        }
        let mut out = Vec::with_capacity(room);
        self.first_line.write(i64::from(FIRST_RECORD) + self.records.len() as i64, &mut out);
        for (index, record) in self.records.iter().enumerate() {
            record.write(&mut out).map_err(|error| error.field(format_args!("record {index}")))?;
        }
        out.extend_from_slice(&self.padding);
        Ok(out)
    }
}

/// Writes a new EBO file record by record, so that a large one is held in memory only once.
#[derive(Debug)]
pub(crate) struct EboWriter {
    bytes: Vec<u8>,
    records: usize,
}

impl EboWriter {
    /// Room for the first line. Most have two digits, and then nothing has to move at the end.
    const FIRST_LINE: &[u8] = b"00\r\n";

    pub(crate) fn new() -> Self {
        Self { bytes: Self::FIRST_LINE.to_vec(), records: 0 }
    }

    pub(crate) fn reserve(&mut self, bytes: usize) {
        self.bytes.reserve(bytes);
    }

    /// Adds `record`, and returns the [`Object::number`] that refers to it.
    pub(crate) fn push(&mut self, record: &Record) -> Result<u16> {
        at_most(self.records + 1, EboDocument::MOST_RECORDS, "records")?;
        record.write(&mut self.bytes)?;
        self.records += 1;
        Ok(FIRST_RECORD + (self.records - 1) as u16)
    }

    pub(crate) fn finish(mut self) -> Vec<u8> {
        let mut line = Vec::new();
        Spelling::default().write(i64::from(FIRST_RECORD) + self.records as i64, &mut line);
        self.bytes.splice(..Self::FIRST_LINE.len(), line);
        self.bytes
    }
}

impl Record {
    /// A record of `kind` that is drawn as `points` and `faces`.
    pub fn new(kind: Kind, points: Vec<Vector>, faces: Vec<Face>) -> Self {
        Self { kind, points, faces, size_line: Spelling::default() }
    }

    fn of(view: RecordView<'_>, flagged: Option<bool>) -> Self {
        let patch = view.as_patch(flagged);
        let kind = match view.kind {
            KindView::Empty => Kind::Empty,
            KindView::Mesh => match patch {
                Some(&PatchView { controls, parameters, .. }) => {
                    Kind::Patch(Box::new(Patch { controls, parameters }))
                }
                None => Kind::Mesh,
            },
            KindView::Quadric(coefficients) => Kind::Quadric(*coefficients),
            KindView::Quartic(coefficients) => Kind::Quartic(Box::new(*coefficients)),
            KindView::Csg(csg) => Kind::Csg(Csg {
                members: csg.members.into(),
                object: csg.object,
                zero: csg.opening.zero,
                closing: if csg.closing == csg.opening { None } else { Some(*csg.closing) },
            }),
        };
        let points = patch.map_or(view.points, |patch| &patch.grid);
        let mut record = Self::new(kind, points.into(), view.faces.into());
        record.size_line = view.size.spelling(record.usual_size());
        record
    }

    /// The points as the file counts them: a patch's controls and parameters are among them.
    fn point_slots(&self) -> usize {
        match self.kind {
            Kind::Patch(_) => self.points.len() + PatchView::FURTHER_SLOTS,
            _ => self.points.len(),
        }
    }

    fn usual_size(&self) -> i64 {
        match self.kind {
            Kind::Empty => SizeCode::EMPTY,
            Kind::Mesh | Kind::Patch(_) => mesh_size(self.point_slots(), self.faces.len()),
            Kind::Quadric(_) => SizeCode::QUADRIC,
            Kind::Quartic(_) => SizeCode::QUARTIC,
            Kind::Csg(_) => SizeCode::CSG,
        }
    }

    /// A mesh that came with a size of its own keeps it, since our rule for it is a guess.
    fn size(&self) -> i64 {
        let usual = self.usual_size();
        match self.size_line.value() {
            Some(own) if own > 0 && usual > 0 => own,
            _ => usual,
        }
    }

    /// Fails unless the file could be read back as this record.
    pub(crate) fn check_counts(&self) -> Result<()> {
        // A count of 65,536 looks like one of none, and only a mesh's size tells them apart.
        let most = match self.kind {
            Kind::Empty => 0,
            Kind::Mesh => 1 << 16,
            _ => u16::MAX.into(),
        };
        at_most(self.points.len(), most, "points")?;
        at_most(self.faces.len(), most, "faces")?;
        check_against_size::<Vector>(self.point_slots(), self.size(), "points")?;
        check_against_size::<Face>(self.faces.len(), self.size(), "faces")?;
        match &self.kind {
            Kind::Csg(csg) => at_most(csg.members.len(), most, "members"),
            Kind::Patch(_) if self.points.len() != PatchView::GRID_POINTS => {
                let (expected, found) = (PatchView::GRID_POINTS, self.points.len());
                Err(Error::invalid(format!("expected {expected} points, found {found}")))
            }
            _ => Ok(()),
        }
    }

    fn write(&self, out: &mut Vec<u8>) -> Result<()> {
        self.check_counts()?;
        self.size_line.write(self.size(), out);
        if self.kind == Kind::Empty {
            return Ok(());
        }
        let mut put = |bytes: &[u8]| out.extend_from_slice(bytes);
        let less_one = |count: usize| (count.wrapping_sub(1) as u16).to_be_bytes();
        if let Kind::Csg(csg) = &self.kind {
            let opening = CsgCount { zero: csg.zero, count: (csg.members.len() as u16).into() };
            put(opening.as_bytes());
            put(csg.members.as_bytes());
            put(csg.object.as_bytes());
            put(csg.closing.unwrap_or(opening).as_bytes());
        }
        put(&less_one(self.point_slots()));
        put(self.points.as_bytes());
        if let Kind::Patch(patch) = &self.kind {
            put(patch.controls.as_bytes());
            put(patch.parameters.as_bytes());
        }
        put(&less_one(self.faces.len()));
        put(self.faces.as_bytes());
        match &self.kind {
            Kind::Quadric(coefficients) => put(coefficients.as_bytes()),
            Kind::Quartic(coefficients) => put(coefficients.as_bytes()),
            _ => {}
        }
        Ok(())
    }
}

/// Refuses a count of none that `size` would turn into one of 65,536, and the reverse.
fn check_against_size<T>(count: usize, size: i64, what: &str) -> Result<()> {
    let is_all_ones = count.is_multiple_of(1 << 16);
    let read_back = count_of_all_ones::<T>(size);
    if !is_all_ones || read_back == count {
        return Ok(());
    }
    let error = Error::unsupported(format!(
        "a mesh of size {size} with {count} {what} would be read back as having {read_back}"
    ));
    Err(error.hint("both counts are stored alike: change the count, or split the mesh"))
}

fn at_most(count: usize, most: usize, what: &str) -> Result<()> {
    if count <= most {
        return Ok(());
    }
    Err(Error::unsupported(format!("an EBO file has room for {most} {what} here, not {count}")))
}
