//! The kernel's ring of nodes, one for each task's slot, and each node's list of pages.
//!
//! Freed nodes keep their letters and even their lists, so only the ring tells which are alive.

use std::mem::offset_of;

use memchr::memmem::Finder;
use rustc_hash::FxHashSet;
use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Unaligned};

use crate::memory::desktop::SLOT_START;
use crate::memory::space::AddressSpace;

const LETTERS: [u8; 4] = *b"AMBN";
const MOST_NODES: usize = 4096;
/// How far before the anchor the workspace starts, in one kernel or another.
const WORKSPACE_DISTANCES: [u32; 5] = [16, 20, 24, 28, 32];

/// The start of every node. The ring's anchor is one with no letters and no handle.
#[derive(FromBytes, Unaligned)]
#[repr(C)]
struct Head {
    letters: [u8; 4],
    handle: U32,
    previous: U32,
    next: U32,
}

/// The node of RISC OS 3.7, which its list follows.
#[derive(FromBytes, Unaligned)]
#[repr(C)]
struct InlineNode {
    _head: Head,
    count: U32,
    _address: U32,
    _flags: U32,
}

/// The node of RISC OS 5 since 2016, which points at its list.
#[derive(FromBytes, Unaligned)]
#[repr(C)]
struct PoolNode {
    _head: Head,
    /// The CAM names a page's owner by the address of this.
    pool: [U32; 2],
    slot_start: U32,
    _between: [U32; 3],
    own_address: U32,
    _before_list: [U32; 5],
    list: U32,
    count: U32,
}

#[derive(FromBytes, Unaligned)]
#[repr(C)]
struct Workspace {
    handle_limit: U32,
    node_count: U32,
    paged_in: U32,
    /// The address of a table with each handle's node.
    handles: U32,
}

const _: () = {
    assert!(size_of::<Head>() == 16 && size_of::<Workspace>() == 16);
    assert!(offset_of!(InlineNode, count) == 16 && size_of::<InlineNode>() == 28);
    assert!(offset_of!(PoolNode, pool) == 16 && offset_of!(PoolNode, slot_start) == 24);
    assert!(offset_of!(PoolNode, own_address) == 40 && offset_of!(PoolNode, list) == 64);
    assert!(offset_of!(PoolNode, count) == 68);
};

pub(super) enum Ring {
    /// Nothing looks like a node, as is normal outside the desktop.
    Absent,
    /// There are nodes, but they do not make exactly one ring.
    Broken,
    Whole(Vec<Node>),
}

pub(super) struct Node {
    address: u32,
    pub(super) handle: u32,
    pub(super) is_paged_in: bool,
}

/// Where a node keeps its page numbers.
pub(super) struct PageList {
    pub(super) address: u32,
    pub(super) count: u32,
    /// The owner that the CAM must name, if the node is a pool.
    pub(super) pool: Option<u32>,
}

impl Ring {
    pub(super) fn find(shared: &AddressSpace) -> Self {
        let anchors = possible_anchors(shared);
        let mut rings = anchors.iter().filter_map(|&anchor| ring_at(shared, anchor));
        match (rings.next(), rings.next()) {
            (Some(nodes), None) => Self::Whole(nodes),
            _ if anchors.is_empty() => Self::Absent,
            _ => Self::Broken,
        }
    }
}

impl Node {
    pub(super) fn page_list(&self, shared: &AddressSpace) -> Option<PageList> {
        if let Some(node) = shared.record::<PoolNode>(self.address)
            && node.slot_start == SLOT_START
            && node.own_address == self.address
        {
            let pool = Some(self.address + offset_of!(PoolNode, pool) as u32);
            return Some(PageList { address: node.list.get(), count: node.count.get(), pool });
        }
        let count = shared.record::<InlineNode>(self.address)?.count.get();
        let address = self.address.checked_add(size_of::<InlineNode>() as u32)?;
        Some(PageList { address, count, pool: None })
    }
}

/// The back link of everything that looks like a node, alive or not.
fn possible_anchors(shared: &AddressSpace) -> FxHashSet<u32> {
    let is_link = |link: U32| link.get().is_multiple_of(4) && shared.locate(link.get()).is_some();
    let (finder, mut anchors) = (Finder::new(&LETTERS), FxHashSet::default());
    for region in shared.regions().iter().filter(|region| !region.is_blank) {
        for offset in finder.find_iter(region.bytes()) {
            if offset.is_multiple_of(4)
                && let Some(head) = shared.record::<Head>(region.start + offset as u32)
                && is_link(head.previous)
                && is_link(head.next)
            {
                anchors.insert(head.previous.get());
            }
        }
    }
    anchors
}

/// The nodes of the ring through `anchor`, if it closes and a workspace knows them all.
fn ring_at(shared: &AddressSpace, anchor: u32) -> Option<Vec<Node>> {
    let dummy: Head = shared.record(anchor)?;
    if dummy.letters != [0; 4] || dummy.handle != 0 {
        return None;
    }
    let (mut nodes, mut previous, mut address) = (Vec::new(), anchor, dummy.next.get());
    while address != anchor {
        let head: Head = shared.record(address)?;
        if head.letters != LETTERS || head.previous != previous || nodes.len() == MOST_NODES {
            return None;
        }
        nodes.push(Node { address, handle: head.handle.get(), is_paged_in: false });
        (previous, address) = (address, head.next.get());
    }
    if dummy.previous != previous {
        return None;
    }
    for distance in WORKSPACE_DISTANCES {
        if let Some(workspace) = shared.record::<Workspace>(anchor.checked_sub(distance)?)
            && workspace.knows(&nodes, shared)
        {
            for node in &mut nodes {
                node.is_paged_in = workspace.paged_in == node.address;
            }
            return Some(nodes);
        }
    }
    None
}

impl Workspace {
    fn knows(&self, nodes: &[Node], shared: &AddressSpace) -> bool {
        let node_of = |handle: u32| {
            shared.record::<U32>(self.handles.get().checked_add(handle.checked_mul(4)?)?)
        };
        let is_listed = |node: &Node| {
            node.handle < self.handle_limit.get()
                && node_of(node.handle) == Some(U32::new(node.address))
        };
        self.node_count == nodes.len() as u32 && nodes.iter().all(is_listed)
    }
}
