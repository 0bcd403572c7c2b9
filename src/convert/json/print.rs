//! JSON laid out for editing: what fits on a line stays on one.

use serde::Serialize;
use serde_json::Value;

use crate::Result;
use crate::files::{Bytes, Spool};
use crate::record::json::{Tree, WIDTH};

pub(super) fn print(tree: Tree<'_>, mut out: Spool) -> Result<Bytes> {
    print_tree(tree, 0, &mut out);
    out.push(b"\n");
    out.finish()
}

fn print_tree(tree: Tree<'_>, depth: usize, out: &mut Spool) {
    match tree {
        Tree::Value(value) => print_value(&value, depth, out),
        Tree::List(items) => spread(*b"[]", items.map(|item| (None, item)), print_tree, depth, out),
        Tree::Object(members) => {
            let members = members.into_iter().map(|(key, member)| (Some(key), member));
            spread(*b"{}", members, print_tree, depth, out);
        }
    }
}

fn print_value(value: &Value, depth: usize, out: &mut Spool) {
    let text = out.tail();
    let start = text.len();
    if inline(value, start + WIDTH.saturating_sub(2 * depth), text) {
        return;
    }
    // A long string stays as it was just written.
    let Some((brackets, members)) = members(value) else { return };
    text.truncate(start);
    spread(brackets, members, print_value, depth, out);
}

/// A member's key, if it has one, with its value.
type Member<'a, T> = (Option<&'a str>, T);

/// The brackets and the members of an array or an object.
fn members(value: &Value) -> Option<([u8; 2], impl Iterator<Item = Member<'_, &Value>>)> {
    let brackets = match value {
        Value::Array(_) => *b"[]",
        Value::Object(_) => *b"{}",
        _ => return None,
    };
    let items = value.as_array().into_iter().flatten().map(|item| (None, item));
    let named = value.as_object().into_iter().flatten().map(|(k, v)| (Some(k.as_str()), v));
    Some((brackets, items.chain(named)))
}

fn push_scalar(scalar: impl Serialize, text: &mut Vec<u8>) {
    // Writing to a vector cannot fail.
    let _ = serde_json::to_writer(text, &scalar);
}

fn push_key(key: Option<&str>, text: &mut Vec<u8>) {
    if let Some(key) = key {
        push_scalar(key, text);
        text.extend(b": ");
    }
}

/// Writes `value` on one line. It gives up, and returns false, once the text is longer than `limit`.
fn inline(value: &Value, limit: usize, text: &mut Vec<u8>) -> bool {
    let Some(([open, close], members)) = members(value) else {
        push_scalar(value, text);
        return text.len() <= limit;
    };
    text.push(open);
    for (index, (key, member)) in members.enumerate() {
        if index > 0 {
            text.extend(b", ");
        }
        push_key(key, text);
        if !inline(member, limit, text) {
            return false;
        }
    }
    text.push(close);
    true
}

/// Gives each member a line of its own.
fn spread<'a, T>(
    [open, close]: [u8; 2],
    members: impl Iterator<Item = Member<'a, T>>,
    print: fn(T, usize, &mut Spool),
    depth: usize,
    out: &mut Spool,
) {
    out.push(&[open]);
    for (index, (key, member)) in members.enumerate() {
        let text = out.tail();
        if index > 0 {
            text.push(b',');
        }
        new_line(depth + 1, text);
        push_key(key, text);
        print(member, depth + 1, out);
    }
    new_line(depth, out.tail());
    out.push(&[close]);
}

fn new_line(depth: usize, text: &mut Vec<u8>) {
    text.push(b'\n');
    text.resize(text.len() + 2 * depth, b' ');
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::files::{Naming, Output};

    fn printed(tree: Tree<'_>) -> String {
        let spool = Output::new("a.json", Naming::Host).spool();
        String::from_utf8(print(tree, spool).unwrap().to_vec()).unwrap()
    }

    #[test]
    fn short_values_share_a_line_and_long_ones_do_not() {
        let value = json!({"at": {"x": 1.5, "flags": []}, "text": "a\"".repeat(50)});
        let text = printed(value.clone().into());
        assert!(
            text.starts_with("{\n  \"at\": {\"x\": 1.5, \"flags\": []},\n  \"text\""),
            "{text}"
        );
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), value);
    }

    #[test]
    fn a_list_that_is_made_as_it_is_printed_looks_like_any_other() {
        for length in 0..WIDTH {
            let inner = Tree::object(vec![("b", Tree::records(&[7_u8; WIDTH][..length]))]);
            let tree = Tree::object(vec![("a", Tree::list([inner].into_iter()))]);
            assert_eq!(printed(tree), printed(json!({"a": [{"b": vec![7; length]}]}).into()));
        }
    }
}
