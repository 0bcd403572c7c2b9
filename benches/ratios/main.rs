//! Times whole processes, and prints the tables of `docs/performance.md`.

mod basic_view;
#[path = "../../tests/suite/memory/desktop.rs"]
#[expect(dead_code, reason = "only the tests spoil a desktop, or serve one")]
mod desktop;
mod growth;
mod inputs;
mod peers;
mod run;
mod viewer;

fn main() -> run::Result<()> {
    let wanted = std::env::args().skip(1).find(|arg| !arg.starts_with('-')).unwrap_or_default();
    peers::print(&wanted)?;
    growth::print(&wanted)?;
    if "View".contains(&wanted) {
        basic_view::print()?;
    }
    if "viewer".contains(&wanted) {
        let rate = viewer::pictures_per_second()?;
        println!("The viewer draws the ferry {rate:.1} times a second on an 8 MHz ST.");
    }
    Ok(())
}
