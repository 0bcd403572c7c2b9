//! Times whole processes, and prints the tables of `docs/performance.md`.

mod growth;
mod inputs;
mod peers;
mod run;

fn main() -> run::Result<()> {
    let wanted = std::env::args().skip(1).find(|arg| !arg.starts_with('-')).unwrap_or_default();
    peers::print(&wanted)?;
    growth::print(&wanted)?;
    Ok(())
}
