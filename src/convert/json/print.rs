//! JSON laid out for editing: what fits on a line stays on one.

use serde_json::Value;

const WIDTH: usize = 100;

pub(super) fn print(value: &Value) -> String {
    let mut text = String::new();
    spread(value, 0, &mut text);
    text + "\n"
}

/// A member's key, if it has one, with its value.
type Member<'a> = (Option<&'a String>, &'a Value);

/// The brackets and the members of an array or an object.
fn members(value: &Value) -> Option<([char; 2], Box<dyn Iterator<Item = Member<'_>> + '_>)> {
    match value {
        Value::Array(items) => Some((['[', ']'], Box::new(items.iter().map(|item| (None, item))))),
        Value::Object(map) => Some((['{', '}'], Box::new(map.iter().map(|(k, v)| (Some(k), v))))),
        _ => None,
    }
}

fn push_key(key: Option<&String>, text: &mut String) {
    if let Some(key) = key {
        text.extend([&Value::from(key.as_str()).to_string(), ": "]);
    }
}

/// Writes `value` on one line. It gives up, and returns false, once the text is longer than `limit`.
fn inline(value: &Value, limit: usize, text: &mut String) -> bool {
    let Some(([open, close], members)) = members(value) else {
        text.push_str(&value.to_string());
        return text.len() <= limit;
    };
    text.push(open);
    for (index, (key, member)) in members.enumerate() {
        if index > 0 {
            text.push_str(", ");
        }
        push_key(key, text);
        if !inline(member, limit, text) {
            return false;
        }
    }
    text.push(close);
    true
}

fn spread(value: &Value, depth: usize, text: &mut String) {
    let start = text.len();
    if inline(value, start + WIDTH.saturating_sub(2 * depth), text) {
        return;
    }
    // A long string stays as it was just written.
    let Some(([open, close], members)) = members(value) else { return };
    text.truncate(start);
    text.push(open);
    for (index, (key, member)) in members.enumerate() {
        text.push_str(if index == 0 { "\n" } else { ",\n" });
        text.extend(std::iter::repeat_n("  ", depth + 1));
        push_key(key, text);
        spread(member, depth + 1, text);
    }
    text.push('\n');
    text.extend(std::iter::repeat_n("  ", depth));
    text.push(close);
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn short_values_share_a_line_and_long_ones_do_not() {
        let value = json!({"at": {"x": 1.5, "flags": []}, "text": "a\"".repeat(50)});
        let text = print(&value);
        assert!(
            text.starts_with("{\n  \"at\": {\"x\": 1.5, \"flags\": []},\n  \"text\""),
            "{text}"
        );
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), value);
    }
}
