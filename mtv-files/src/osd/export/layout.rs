//! Breaking and indenting Rust expressions.

/// It leaves room for the indent that an expression gets inside a page.
const LONGEST_LINE: usize = 84;

fn is_short(text: &str) -> bool {
    text.len() <= LONGEST_LINE && !text.contains('\n')
}

/// `text` on a new line, one level further in.
pub(super) fn indented(text: &str) -> String {
    let line = |line: &str| format!("\n    {line}").trim_end_matches(' ').to_owned();
    text.lines().map(line).collect()
}

/// `parts` between two brackets, on one line or on a line each.
pub(super) fn enclosed(open: &str, parts: &[String], close: &str) -> String {
    let line = format!("{open}{}{close}", parts.join(", "));
    if is_short(&line) {
        return line;
    }
    let lines = String::from_iter(parts.iter().map(|part| indented(part) + ","));
    format!("{}{lines}\n{}", open.trim(), close.trim())
}

pub(super) fn list(parts: &[String]) -> String {
    enclosed("&[", parts, "]")
}

/// A value, and the builder methods that are called on it.
pub(super) struct Builder(Vec<String>);

impl Builder {
    pub(super) fn new(start: impl Into<String>) -> Self {
        Self(vec![start.into()])
    }

    /// Calls `method` with the text of `value`, if there is one.
    pub(super) fn with<T>(
        mut self,
        method: &str,
        value: Option<T>,
        text: impl Fn(T) -> String,
    ) -> Self {
        (self.0).extend(value.map(|value| format!(".{method}({})", text(value))));
        self
    }

    /// Calls it unless the part of `value` that `get` takes is the same in `default`.
    pub(super) fn changed<V, T: PartialEq>(
        self,
        method: &str,
        [value, default]: [&V; 2],
        get: impl Fn(&V) -> T,
        text: impl Fn(T) -> String,
    ) -> Self {
        self.with(
            method,
            Some(get(value)).filter(|it| *it != get(default)),
            text,
        )
    }

    /// Calls it unless `items` is empty.
    pub(super) fn with_list<T>(
        self,
        method: &str,
        items: &[T],
        text: impl Fn(&T) -> String,
    ) -> Self {
        let parts = Vec::from_iter(items.iter().map(text));
        self.with(method, Some(&parts[..]).filter(|it| !it.is_empty()), list)
    }

    pub(super) fn finish(self) -> String {
        match self.0.concat() {
            line if is_short(&line) => line,
            _ => self.0[0].clone() + &String::from_iter(self.0[1..].iter().map(|it| indented(it))),
        }
    }
}
