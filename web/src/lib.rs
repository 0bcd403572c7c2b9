//! What the web page asks of the library. Its TypeScript is in `page`, and calls this in a worker.
//!
//! A [`Session`] holds what was `dropped`. One scene of that is the `model`, which is drawn, fitted
//! to a machine and packed for `download`; `bytes` looks into its files. The library's errors and
//! warnings become a `message` each. The types that cross to TypeScript are declared there by `tsify`.

mod bytes;
mod choices;
mod download;
mod dropped;
mod message;
mod model;

use js_sys::Uint8Array;
use sceneferry::{Input, Result, Warnings};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use self::bytes::{ByteWindow, Check};
use self::choices::{Choices, Menu, Sight};
use self::download::{Download, Wanted};
use self::dropped::{Contents, Dropped, Found};
use self::message::{Answer, not_ready};
use self::model::{Facts, Fitting, Model};

/// Without this, all that JavaScript learns of a panic is "unreachable".
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

/// The files that the user gave, and the scene of them that is in hand.
#[wasm_bindgen]
#[derive(Debug, Default)]
pub struct Session {
    scenes: Vec<Found>,
    model: Option<Model>,
}

#[wasm_bindgen]
impl Session {
    /// A session without files.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// The machines and the formats.
    pub fn menu(&self) -> Ts<Menu> {
        to_js(&Menu::new())
    }

    /// Finds what is in the files, each of which has a path.
    #[wasm_bindgen(unchecked_return_type = "Answer<Contents>")]
    pub fn open(&mut self, paths: Vec<String>, files: Vec<Uint8Array>) -> JsValue {
        *self = Self::default();
        grow_memory_for(&files);
        answer::<Contents>(|warnings| Dropped { paths, files }.search(&mut self.scenes, warnings))
    }

    /// Reads the chosen scene.
    #[wasm_bindgen(unchecked_return_type = "Answer<Facts>")]
    pub fn read(&mut self, choices: Ts<Choices>) -> JsValue {
        self.model = None;
        let choices = from_js(&choices);
        answer::<Facts>(|warnings| {
            let (model, facts) = Model::read(self.input(&choices, warnings)?, &choices, warnings)?;
            self.model = Some(model);
            Ok(facts)
        })
    }

    /// Makes the floppy for the scene that was read.
    #[wasm_bindgen(unchecked_return_type = "Answer<Fitting>")]
    pub fn fit(&mut self, choices: Ts<Choices>) -> JsValue {
        answer::<Fitting>(|warnings| self.model()?.fit(&from_js(&choices), warnings))
    }

    /// The pixels of an `ImageData`.
    #[wasm_bindgen(unchecked_return_type = "Answer<Uint8Array>")]
    pub fn draw(&mut self, sight: Ts<Sight>) -> JsValue {
        answer(|_| self.model()?.draw(&from_js(&sight)).map(serde_bytes::ByteBuf::from))
    }

    /// A file to save.
    #[wasm_bindgen(unchecked_return_type = "Answer<Download>")]
    pub fn download(&mut self, wanted: Ts<Wanted>, choices: Ts<Choices>) -> JsValue {
        let choices = from_js(&choices);
        answer::<Download>(|warnings| {
            let input = self.input(&choices, &mut Warnings::new())?;
            match from_js(&wanted) {
                Wanted::Floppy => self.model()?.floppy(),
                Wanted::Folder => download::folder(&input, &choices, warnings),
                Wanted::Format { name, is_simplified } => {
                    download::converted(&input, name.parse()?, &choices, is_simplified, warnings)
                }
                Wanted::Report => Ok(bytes::report(&input)),
            }
        })
    }

    /// Whether the chosen scene rebuilds byte for byte. A modern format has no such answer.
    #[wasm_bindgen(unchecked_return_type = "Answer<Check | undefined>")]
    pub fn check(&self, choices: Ts<Choices>) -> JsValue {
        answer::<Option<Check>>(|warnings| {
            Ok(bytes::check(&self.input(&from_js(&choices), &mut Warnings::new())?, warnings))
        })
    }

    /// `length` bytes from `start` in one of the chosen scene's files, with their fields.
    #[wasm_bindgen(unchecked_return_type = "Answer<ByteWindow>")]
    pub fn window(&self, choices: Ts<Choices>, file: &str, start: usize, length: usize) -> JsValue {
        answer::<ByteWindow>(|_| {
            let input = self.input(&from_js(&choices), &mut Warnings::new())?;
            Ok(bytes::window(&input, file.as_ref(), start..start.saturating_add(length)))
        })
    }
}

impl Session {
    fn input(&self, choices: &Choices, warnings: &mut Warnings) -> Result<Input> {
        self.scenes.get(choices.scene).ok_or_else(not_ready)?.input(warnings)
    }

    fn model(&mut self) -> Result<&mut Model> {
        self.model.as_mut().ok_or_else(not_ready)
    }
}

/// The allocator would grow the memory in many small steps, and each makes JavaScript collect its
/// garbage. Pages that are never touched cost nothing.
fn grow_memory_for(files: &[Uint8Array]) {
    let size: usize = files.iter().map(|file| file.length() as usize).sum();
    let mut room = Vec::<u8>::new();
    let _ = room.try_reserve_exact((64 << 20) + 12 * size.min(64 << 20));
    std::hint::black_box(room);
}

fn answer<T: Serialize>(work: impl FnOnce(&mut Warnings) -> Result<T>) -> JsValue {
    let mut warnings = Warnings::new();
    let result = work(&mut warnings);
    to_js(&Answer::new(result, &warnings)).into()
}

// Both sides are checked against the same declarations, so these two do not fail.
fn to_js<T: Tsify + Serialize>(value: &T) -> Ts<T> {
    value.into_ts().unwrap_throw()
}

fn from_js<T: Tsify<JsType: Clone> + DeserializeOwned>(value: &Ts<T>) -> T {
    value.to_rust().unwrap_throw()
}
