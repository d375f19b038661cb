//! The first lines of a generated file, which are those of its spec. The user's code keeps its lines
//! and columns, the wiring goes at the ends of the lines before, and the rest becomes comments.

use crate::escape::one_line;
use crate::source::Source;

const LONGEST_COMMENT: usize = 200;

#[derive(Clone, Default)]
struct Line {
    code: String,
    /// Nothing may be added, since the user's code may end within a comment or a string.
    is_closed: bool,
    /// Without this, the line's comment quotes the same line of the spec.
    comment: Option<String>,
}

pub struct Page<'s> {
    source: &'s Source,
    lines: Vec<Line>,
}

/// Makes a line comment of any text.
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

    /// Adds one line of code to the end of the line of this offset.
    pub fn append(&mut self, at: usize, code: &str) {
        let line = &mut self.line(at).code;
        if !line.is_empty() && !code.is_empty() {
            line.push(' ');
        }
        line.push_str(code);
    }

    /// Returns an offset on the line before this one's if code can be appended there, or else `at`.
    pub fn room_before(&self, at: usize) -> usize {
        match self.source.text[..at].rfind('\n') {
            Some(end) if !self.lines[self.source.line_of(end) - 1].is_closed => end,
            _ => at,
        }
    }

    /// Puts in a block of the user's code that began at `at`, and closes its lines. Its first line
    /// stands up to `shift_left` columns further left than in the spec.
    pub fn put_block(&mut self, at: usize, code: &str, shift_left: usize) {
        let (number, column) = self.source.line_column(at);
        for (index, text) in code.split('\n').enumerate() {
            let line = &mut self.lines[number - 1 + index];
            if index == 0 {
                if text.trim().is_empty() {
                    continue;
                }
                let padding = (column - 1).saturating_sub(shift_left + line.code.chars().count());
                line.code += &" ".repeat(padding);
            }
            line.code += text;
            line.is_closed = true;
        }
    }

    /// Does the same for an action. Its last line stays open, since that ends between two tokens.
    pub fn put_action(&mut self, at: usize, code: &str, shift_left: usize) {
        self.put_block(at, code, shift_left);
        let last = self.source.line_of(at) - 1 + code.matches('\n').count();
        self.lines[last].is_closed = false;
    }

    pub fn set_comment(&mut self, at: usize, comment: String) {
        self.line(at).comment = Some(comment);
    }

    pub fn finish(mut self, header: &str) -> String {
        // If the rules begin on the first line, their wiring makes way for the header.
        if self.source.text.starts_with("%%") {
            if let [first, second, ..] = &mut self.lines[..] {
                second.code = format!("{} {}", std::mem::take(&mut first.code), second.code);
            }
        }
        let mut text = String::new();
        for (line, written) in self.lines.iter().zip(self.source.text.split('\n')) {
            if text.is_empty() {
                text += &line.with_header(header);
            } else {
                text += &line.with_comment(written, text.ends_with("\n\n"));
            }
            text.push('\n');
        }
        text
    }
}

impl Line {
    fn with_header(&self, header: &str) -> String {
        if self.code.is_empty() {
            return format!("// {header}");
        }
        // A file's name must not end the comment, or open another.
        format!("/* {} */ {}", header.replace(['*', '/'], "_"), self.code)
    }

    /// `written` is the same line of the spec.
    fn with_comment(&self, written: &str, follows_blank_line: bool) -> String {
        if self.is_closed {
            return self.code.clone();
        }
        // A second blank line gets an empty comment, or `rustfmt` would take it out.
        let is_second_blank = self.code.is_empty() && follows_blank_line;
        let comment = match &self.comment {
            Some(comment) => comment.clone(),
            None if written.trim().is_empty() && !is_second_blank => return self.code.clone(),
            None => comment(written),
        };
        if self.code.is_empty() { comment } else { format!("{} {comment}", self.code) }
    }
}
