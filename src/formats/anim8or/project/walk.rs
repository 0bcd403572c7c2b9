//! Walking a tree of components, bones or elements without recursion.

/// `roots` and all that is under them, each before its children.
pub(crate) fn descendants<'a, T>(
    roots: impl IntoIterator<Item = &'a T>,
    children: fn(&T) -> &[T],
) -> Vec<&'a T> {
    let mut waiting: Vec<&T> = roots.into_iter().collect();
    waiting.reverse();
    let mut all = Vec::new();
    while let Some(next) = waiting.pop() {
        all.push(next);
        waiting.extend(children(next).iter().rev());
    }
    all
}
