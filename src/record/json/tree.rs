//! JSON that is made as it is printed. As one [`Value`], a file would take a hundred times its size.

use serde_json::Value;

use crate::record::Described;

/// The longest that a list or an object may be and still share a line.
pub(crate) const WIDTH: usize = 100;

/// A value whose long lists are still to be made.
pub(crate) enum Tree<'a> {
    Value(Value),
    /// A list that is too long for a line.
    List(Box<dyn Iterator<Item = Tree<'a>> + 'a>),
    /// An object that has such a list in it.
    Object(Members<'a>),
}

/// The members of an object, in order.
pub(crate) type Members<'a> = Vec<(&'static str, Tree<'a>)>;

impl<'a> Tree<'a> {
    pub(crate) fn value(value: impl Into<Value>) -> Self {
        Self::Value(value.into())
    }

    pub(crate) fn list(items: impl Iterator<Item: Into<Self>> + 'a) -> Self {
        let mut items = items.map(Into::into).fuse();
        // Each item takes at least a digit and a comma.
        let first: Vec<Self> = items.by_ref().take(WIDTH / 2).collect();
        if first.len() < WIDTH / 2
            && let Some(values) = first.iter().map(Self::made).collect()
        {
            return Self::Value(values);
        }
        Self::List(Box::new(first.into_iter().chain(items)))
    }

    pub(crate) fn records<T: Described>(records: &'a [T]) -> Self {
        Self::list(records.iter().map(super::of))
    }

    pub(crate) fn object(members: Members<'a>) -> Self {
        match members.iter().map(|(key, member)| Some((*key, member.made()?))).collect() {
            Some(value) => Self::Value(value),
            None => Self::Object(members),
        }
    }

    /// All of it, if it has no long list.
    fn made(&self) -> Option<Value> {
        match self {
            Self::Value(value) => Some(value.clone()),
            Self::List(_) | Self::Object(_) => None,
        }
    }
}

impl From<Value> for Tree<'_> {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}
