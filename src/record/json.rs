//! Records to JSON and back.

use serde_json::Value;

use super::Described;
pub(crate) use super::json_values::*;
use crate::Result;

/// The JSON form of a record.
pub(crate) fn of<T: Described>(record: &T) -> Value {
    T::SHAPE.decode(record.as_bytes())
}

/// The JSON form of a run of records.
pub(crate) fn of_each<T: Described>(records: &[T]) -> Value {
    records.iter().map(of).collect()
}

pub(crate) fn record<T: Described>(value: &Value) -> Result<T> {
    let mut record = T::new_zeroed();
    T::SHAPE.encode(value, record.as_mut_bytes())?;
    Ok(record)
}

pub(crate) fn records<T: Described>(value: &Value) -> Result<Vec<T>> {
    list(value, record)
}
