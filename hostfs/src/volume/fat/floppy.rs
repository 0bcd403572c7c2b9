//! An opened Atari floppy.

use super::boot::{Geometry, Layout, SECTOR, blank_st, geometry_of_new, is_executable, switch_off};
use super::directory::guest_name;
use super::msa::Msa;
use super::read::{Reading, Survey, no_file_system};
use super::sectors::{FREE, Sectors, Spacing};
use super::{change, dim};
use crate::Fault;
use crate::volume::file_system::{FileSystem, Opened, Plan};
use crate::volume::kind::{DiskSize, LARGEST_FLOPPY};
use crate::volume::tree::{Id, Tree};

struct Floppy {
    sectors: Sectors,
    layout: Layout,
    survey: Survey,
    msa: Option<Msa>,
}

pub(in crate::volume) fn blank_msa(size: DiskSize, serial: u32) -> Vec<u8> {
    Msa { geometry: geometry_of_new(size), trailer: Vec::new() }.pack(&blank_st(size, serial))
}

pub(in crate::volume) fn open_st(bytes: Vec<u8>) -> Result<Opened, Fault> {
    if bytes.len() > LARGEST_FLOPPY {
        return Err(Fault::Unusable("it is over 4 MiB, which no floppy holds".to_owned()));
    }
    let layouts = read_layouts(&bytes)?;
    let layout = &layouts[0];
    // A single-sided disk that was imaged in a double-sided drive has an unused track after each
    // of its own.
    let mut spacing = None;
    if bytes.len() >= 2 * layout.sectors * SECTOR {
        spacing = Spacing::between(layout.geometry, Geometry { sides: 2, ..layout.geometry });
    }
    open(Sectors { bytes, lost: Vec::new(), spacing }, layouts, None)
}

pub(in crate::volume) fn open_msa(bytes: &[u8]) -> Result<Opened, Fault> {
    let (msa, sectors) = Msa::unpack(bytes)?;
    open_tracks(sectors, msa.geometry, Some(msa))
}

pub(in crate::volume) fn open_dim(bytes: &[u8]) -> Result<Opened, Fault> {
    let (geometry, sectors) = dim::unpack(bytes)?;
    open_tracks(sectors, geometry, None)
}

/// Opens an image whose header says with which geometry it was `imaged`.
fn open_tracks(mut sectors: Sectors, imaged: Geometry, msa: Option<Msa>) -> Result<Opened, Fault> {
    let Some(boot_sector) = sectors.get(0) else {
        return Err(Fault::Damaged("its first track does not unpack".to_owned()));
    };
    let layouts = read_layouts(boot_sector)?;
    let layout = &layouts[0];
    // With no sectors to spare, a boot sector that disagrees about the tracks is simply wrong.
    if sectors.bytes.len() > layout.sectors * SECTOR {
        sectors.spacing = Spacing::between(layout.geometry, imaged);
    }
    open(sectors, layouts, msa)
}

fn read_layouts(image: &[u8]) -> Result<Vec<Layout>, Fault> {
    Layout::readings(image).map_err(|why| no_file_system(&why))
}

fn open(sectors: Sectors, layouts: Vec<Layout>, msa: Option<Msa>) -> Result<Opened, Fault> {
    let Reading { layout, mut tree, survey } = Reading::best(&sectors, layouts)?;
    let missing = (0..layout.sectors).filter(|&number| sectors.get(number).is_none()).count();
    let floppy = Floppy { sectors, layout, survey, msa };
    // An image may stop after the last sector in use.
    let is_only_short =
        tree.damage.is_empty() && floppy.sectors.lost.is_empty() && floppy.can_grow();
    if missing > 0 && !is_only_short {
        let all = floppy.layout.sectors;
        tree.damage.insert(0, format!("{missing} of its {all} sectors are missing from the image"));
    } else if !floppy.sectors.lost.is_empty() {
        tree.damage.push("a track outside its file system does not unpack".to_owned());
    }
    Ok(Opened { tree, content: Box::new(floppy) })
}

impl Floppy {
    /// How many bytes it takes to hold every sector. An MSA has whole tracks on each side.
    fn full_size(&self) -> usize {
        let end = self.sectors.place(self.layout.sectors - 1).end;
        self.msa.as_ref().map_or(end, |msa| end.next_multiple_of(msa.cylinder_size()))
    }

    fn can_grow(&self) -> bool {
        self.full_size() <= self.msa.as_ref().map_or(LARGEST_FLOPPY, Msa::largest_size)
    }
}

impl FileSystem for Floppy {
    fn capacity(&self) -> Option<usize> {
        Some(self.layout.clusters.len() * self.layout.cluster_size())
    }

    fn read(&self, file: Id) -> Result<Vec<u8>, Fault> {
        self.survey.read(&self.sectors, &self.layout, file, usize::MAX)
    }

    fn guest_name(&self, host: &str) -> Result<String, Fault> {
        guest_name(host)
    }

    fn free_bytes(&self) -> Option<usize> {
        let clusters = self.layout.clusters.clone();
        let free = clusters.filter(|&cluster| self.survey.table.get(cluster) == FREE);
        Some(free.count() * self.layout.cluster_size())
    }

    fn boots_from_files(&self) -> Option<bool> {
        Some(!is_executable(self.sectors.part(0)))
    }

    fn changed(&self, _: &Tree, plan: &Plan<'_>) -> Result<Vec<u8>, Fault> {
        let mut sectors = self.sectors.clone();
        sectors.bytes.resize(sectors.bytes.len().max(self.full_size()), 0);
        if plan.makes_bootable {
            switch_off(sectors.get_mut(0));
        }
        let sectors = change::apply(sectors, &self.layout, &self.survey, plan)?;
        match &self.msa {
            Some(msa) => Ok(msa.pack(&sectors.bytes)),
            None => Ok(sectors.bytes),
        }
    }
}
