//! Ending with a message when memory runs out. This is the command's only `unsafe`.
//!
//! Rust aborts when an allocation fails, and only an allocator can step in before that. It may not
//! unwind, so nothing is tidied. Nothing need be: an output has no name until all of it is made.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{Write, stderr};

#[global_allocator]
static ALLOCATOR: Checked = Checked;

/// The system's allocator, which never returns without memory.
struct Checked;

// SAFETY: each method passes its arguments to `System`, and returns what that gives or not at all.
unsafe impl GlobalAlloc for Checked {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: our caller keeps the same contract.
        or_exit(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: our caller keeps the same contract.
        or_exit(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: our caller keeps the same contract, and the block came from `System`.
        or_exit(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: our caller keeps the same contract, and the block came from `System`.
        unsafe { System.dealloc(block, layout) }
    }
}

fn or_exit(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        exit();
    }
    block
}

/// It allocates nothing, and runs no destructor or exit handler that might.
#[cold]
fn exit() -> ! {
    const MESSAGE: &str = "error: out of memory; close other programs, or use a smaller scene\n";
    // The lock is kept, so that another thread that runs out cannot say so again.
    let mut stderr = stderr().lock();
    let _ = stderr.write_all(MESSAGE.as_bytes());
    signal_hook::low_level::exit(1)
}
