//! An opened Atari floppy.

use super::boot::{Geometry, Layout, SECTOR, blank_st, geometry_of_new};
use super::change;
use super::msa::Msa;
use super::read::{Survey, walk};
use super::sectors::{Sectors, Spacing};
use super::table::Table;
use crate::Fault;
use crate::atari::{decode, short_name};
use crate::volume::file_system::{FileSystem, Opened};
use crate::volume::kind::{DiskSize, LARGEST_FLOPPY};
use crate::volume::plan::Plan;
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
    let layout = read_layout(&bytes)?;
    // A single-sided disk that was imaged in a double-sided drive has an unused track after each
    // of its own.
    let mut spacing = None;
    if bytes.len() >= 2 * layout.sectors * SECTOR {
        spacing = Spacing::between(layout.geometry, Geometry { sides: 2, ..layout.geometry });
    }
    open(Sectors { bytes, lost: Vec::new(), spacing }, layout, None)
}

pub(in crate::volume) fn open_msa(bytes: &[u8]) -> Result<Opened, Fault> {
    let (msa, mut sectors) = Msa::unpack(bytes)?;
    let Some(boot_sector) = sectors.get(0) else {
        return Err(Fault::Damaged("its first track does not unpack".to_owned()));
    };
    let layout = read_layout(boot_sector)?;
    // With no sectors to spare, a boot sector that disagrees about the tracks is simply wrong.
    if sectors.bytes.len() > layout.sectors * SECTOR {
        sectors.spacing = Spacing::between(layout.geometry, msa.geometry);
    }
    open(sectors, layout, Some(msa))
}

fn read_layout(image: &[u8]) -> Result<Layout, Fault> {
    Layout::read(image).map_err(|why| {
        Fault::Unusable(format!(
            "it has no files that TOS could list: {why}; \
             it may be damaged, unformatted or copy-protected, or load itself when it boots"
        ))
    })
}

fn open(sectors: Sectors, layout: Layout, msa: Option<Msa>) -> Result<Opened, Fault> {
    let mut tables = Vec::new();
    for fat in &layout.fats {
        if let Some(bytes) = sectors.read(fat.clone()) {
            tables.push(Table(bytes));
        }
    }
    tables.dedup_by(|a, b| layout.clusters.clone().all(|cluster| a.get(cluster) == b.get(cluster)));
    let fats_differ = tables.len() > 1;

    // Of two FATs that differ, the better is the one that agrees with the directories.
    let walks = tables.into_iter().map(|table| walk(&sectors, &layout, table));
    let Some((mut tree, survey)) = walks.min_by_key(|(tree, _)| tree.damage.len()) else {
        return Err(Fault::Damaged("its FAT is missing from the image".to_owned()));
    };
    if fats_differ {
        tree.damage.push("its two FATs differ".to_owned());
    }
    let missing = (0..layout.sectors).filter(|&number| sectors.get(number).is_none()).count();
    if missing > 0 {
        let all = layout.sectors;
        tree.damage.insert(0, format!("{missing} of its {all} sectors are missing from the image"));
    } else if !sectors.lost.is_empty() {
        tree.damage.push("a track outside its file system does not unpack".to_owned());
    }
    Ok(Opened { tree, content: Box::new(Floppy { sectors, layout, survey, msa }) })
}

impl FileSystem for Floppy {
    fn capacity(&self) -> Option<usize> {
        Some(self.layout.clusters.len() * self.layout.cluster_size())
    }

    fn read(&self, file: Id) -> Result<Vec<u8>, Fault> {
        let place = &self.survey.places[file];
        let mut bytes = Vec::with_capacity(place.clusters.len() * self.layout.cluster_size());
        for &cluster in &place.clusters {
            for number in self.layout.sectors_of(cluster) {
                // The walk has checked all sectors but the spare ones after the file's end.
                bytes.extend_from_slice(self.sectors.get(number).unwrap_or_default());
            }
        }
        bytes.truncate(place.entry.size.get() as usize);
        Ok(bytes)
    }

    fn guest_name(&self, host: &str) -> Result<String, Fault> {
        let name = decode(&short_name(host.as_bytes(), true));
        // Spaces pad a name on the disk, so it cannot end in any.
        let (stem, extension) = name.split_once('.').unwrap_or((&name, ""));
        match (stem.trim_end_matches(' '), extension.trim_end_matches(' ')) {
            ("", _) => Err(Fault::Unusable("TOS cannot have this name".to_owned())),
            (stem, "") => Ok(stem.to_owned()),
            (stem, extension) => Ok(format!("{stem}.{extension}")),
        }
    }

    fn changed(&self, _: &Tree, plan: &Plan<'_>) -> Result<Vec<u8>, Fault> {
        let sectors = change::apply(&self.sectors, &self.layout, &self.survey, plan)?;
        match &self.msa {
            Some(msa) => Ok(msa.pack(&sectors.bytes)),
            None => Ok(sectors.bytes),
        }
    }
}
