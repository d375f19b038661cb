//! The first lines of a generated file, which are those of its spec. The user's code keeps its lines
//! and columns, the wiring goes at the ends of the lines before, and the rest becomes comments.

use super::template::flattened;
use crate::escape::one_line;
use crate::source::Source;

const LONGEST_COMMENT: usize = 200;

#[derive(Clone, Default)]
struct Line {
    code: String,
    /// It has the user's items, and so may end within a comment or a string.
    is_closed: bool,
    comment: Option<String>,
}

pub struct Page<'s> {
    source: &'s Source,
    lines: Vec<Line>,
}

pub fn comment(text: &str) -> String {
    let text: String = text.replace('\t', " ").chars().take(LONGEST_COMMENT).collect();
    format!("// {}", one_line(&text)).trim_end().to_owned()
}

impl<'s> Page<'s> {
    pub fn new(source: &'s Source) -> Self {
        Page { source, lines: vec![Line::default(); source.line_of(source.text.len())] }
    }

    fn line(&mut self, at: usize) -> &mut Line {
        &mut self.lines[self.source.line_of(at) - 1]
    }

    /// Adds wiring to the line of this offset.
    pub fn append(&mut self, at: usize, wiring: &str) {
        self.append_code(at, &flattened(wiring));
    }

    pub fn append_code(&mut self, at: usize, code: &str) {
        let line = &mut self.line(at).code;
        line.extend((!line.is_empty() && !code.is_empty()).then_some(' '));
        line.push_str(code);
    }

    /// An offset on the line before this one's if wiring can go there, and otherwise the same.
    pub fn before(&self, at: usize) -> usize {
        let end = self.source.text[..at].rfind('\n');
        end.filter(|&end| !self.lines[self.source.line_of(end) - 1].is_closed).unwrap_or(at)
    }

    /// Puts in code that began at `at`, up to `overhang` columns further left.
    pub fn put(&mut self, at: usize, code: &str, overhang: usize, is_items: bool) {
        let (number, column) = self.source.line_column(at);
        for (index, text) in code.split('\n').enumerate() {
            let line = &mut self.lines[number - 1 + index];
            if index == 0 && text.trim().is_empty() {
                continue;
            }
            if index == 0 {
                let width = (column - 1).saturating_sub(overhang + line.code.chars().count());
                line.code += &" ".repeat(width);
            }
            line.code += text;
            line.is_closed = true;
        }
        // Only an action's last line is sure to end between two tokens.
        self.lines[number - 1 + code.matches('\n').count()].is_closed &= is_items;
    }

    pub fn set_comment(&mut self, at: usize, comment: String) {
        self.line(at).comment = Some(comment);
    }

    pub fn finish(mut self, header: &str) -> String {
        // The header takes the first line, unless the user's code is there.
        if let ([first, second, ..], true) =
            (&mut self.lines[..], self.source.text.starts_with("%%"))
        {
            second.code.insert_str(0, &(std::mem::take(&mut first.code) + " "));
        }
        let mut text = String::new();
        for (index, (line, written)) in
            self.lines.iter().zip(self.source.text.split('\n')).enumerate()
        {
            let is_bare = line.code.is_empty() && !line.is_closed;
            let comment = match &line.comment {
                _ if line.is_closed => String::new(),
                Some(comment) => comment.clone(),
                // `rustfmt` would take out a second blank line.
                None if written.trim().is_empty() && !(is_bare && text.ends_with("\n\n")) => {
                    String::new()
                }
                None => comment(written),
            };
            let line = match (index, line.code.is_empty()) {
                (0, true) => format!("// {header}"),
                (0, false) => format!("/* {} */ {}", header.replace(['*', '/'], "_"), line.code),
                _ if is_bare || comment.is_empty() => format!("{}{comment}", line.code),
                _ => format!("{} {comment}", line.code),
            };
            text.extend([&line, "\n"]);
        }
        text
    }
}
