//! `sceneferry-bind MODULE.wasm FOLDER` does what `wasm-bindgen --target web` does.
//!
//! That command takes minutes to install, and must be of the very version that the module was built
//! with. Here `Cargo.lock` sees to that.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else { return Err("expected MODULE.wasm FOLDER".into()) };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).web(true)?.typescript(true).omit_default_module_path(true);
    // Functions' names would be a fifth of the page.
    bindgen.remove_name_section(true);
    Ok(bindgen.generate(folder)?)
}
