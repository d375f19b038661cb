//! Decides where on the page each piece of the user's code, and of the frame around the actions,
//! stands.

use super::conversions::{self, Converted};
use super::page::{Page, comment};
use super::{one_line, without_folder};
use crate::diagnostic::Span;
use crate::emit::actions::Frame;
use crate::source::Source;
use crate::spec::{Action, Spec};
use crate::syntax::code::{self, Language};

pub struct Placed {
    /// This has one line for each of the spec's.
    pub page: String,
    /// This is the end of the frame, if that did not have to stand on the page.
    pub overflow: String,
}

pub fn place(source: &Source, spec: &Spec, frame: &Frame, header: &str) -> Placed {
    let mut placer = Placer { source, spec, frame, page: Page::new(source) };
    placer.put_items();
    placer.put_pre_action();
    let mut frame_end = placer.put_rules();

    // The frame must close before any code after the rules, so on the line of the second `%%`.
    let after = spec.code.after;
    if !source.text[after.range()].trim().is_empty() {
        placer.page.append(after.start - 1, &frame_end);
        frame_end.clear();
    }
    Placed { page: placer.page.finish(header), overflow: frame_end }
}

struct Placer<'p> {
    source: &'p Source,
    spec: &'p Spec,
    frame: &'p Frame,
    page: Page<'p>,
}

impl Placer<'_> {
    fn append_wiring(&mut self, at: usize, wiring: &str) {
        self.page.append(at, &one_line::wiring(wiring));
    }

    /// Puts in the items before the rules and after them.
    fn put_items(&mut self) {
        let code = &self.spec.code;
        let text = &self.source.text;
        let has_code = |span: Span| !code::code_tokens(text, span, Language::Rust).is_empty();
        let first_item = code.before.iter().copied().find(|&span| has_code(span));
        for &span in &code.top {
            if first_item.is_some_and(|item| item.start < span.start) {
                // This `%top` block cannot keep its lines, since it must come first.
                self.page.append(0, &one_line::user_code(&text[span.range()]));
            } else {
                self.put_item(span);
            }
        }
        for &span in &code.before {
            self.put_item(span);
        }
        self.put_item(code.after);
    }

    fn put_item(&mut self, span: Span) {
        let text = &self.source.text[span.range()];
        let text = text.strip_suffix('\n').unwrap_or(text);
        // A comment goes to the margin, since its indentation only marked it as code.
        let shift_left = if text.starts_with("/*") { span.start } else { 0 };
        self.page.put_block(span.start, text, shift_left);
    }

    /// The pre-action has a whole frame to itself, on the line of its option.
    fn put_pre_action(&mut self) {
        let frame = self.frame;
        let Some(action) = &self.spec.pre_action else { return };
        let Some(head) = &frame.pre_action_head else { return };
        let at = action.span.start;
        self.append_wiring(at, &frame.opening);
        self.append_wiring(at, head);
        self.page.append(at, &conversions::convert(self.source, self.spec, action).text);
        self.append_wiring(at, frame.tail);
        self.append_wiring(at, &frame.closing);
    }

    /// Puts in the local variables and the actions, and returns what is left of the frame.
    fn put_rules(&mut self) -> String {
        let Placer { source, spec, frame, .. } = *self;
        self.append_wiring(spec.code.rules_start, &frame.opening);

        // Local variables keep their lines, unless they stand after an action and must move up.
        let first_action = spec.actions.first().map_or(usize::MAX, |action| action.span.start);
        let mut pending = Vec::new();
        for span in &spec.code.locals {
            let text = &source.text[span.range()];
            if span.start < first_action {
                self.page.put_block(span.start, text.trim_end_matches('\n'), 0);
            } else {
                pending.push(one_line::user_code(text));
            }
        }
        pending.push(one_line::wiring(&frame.after_locals));

        // What is pending goes before the first action's head, or else into the frame's end.
        for (id, head) in &frame.heads {
            let action = &spec.actions[*id];
            let head_at = self.page.room_before(action.span.start);
            for code in pending.drain(..) {
                self.page.append(head_at, &code);
            }
            self.append_wiring(head_at, head);
            self.put_action(action, head_at);
            self.quote_rule(action);
        }
        pending.push(frame.unplaced_arms.clone());
        pending.push(one_line::wiring(&frame.closing));
        pending.retain(|code| !code.is_empty());
        pending.join(" ")
    }

    /// Puts in an action and its tail. Its head ends the line of the offset `head_at`.
    fn put_action(&mut self, action: &Action, head_at: usize) {
        let Converted { text, calls_start, calls_length } =
            conversions::convert(self.source, self.spec, action);
        let text = format!("{text} {}", self.frame.tail);
        let at = action.span.start;
        let (_, column) = self.source.line_column(at);
        if head_at != at && calls_length >= column {
            // The pattern is too short to make room for the calls, so they follow the head.
            let (calls, value) = text.split_at(calls_start + calls_length);
            self.page.append(head_at, calls);
            self.page.put_action(at + calls_start, value, 0);
        } else {
            self.page.put_action(at, &text, calls_length);
        }
    }

    /// Ends an action's last line with a comment that quotes its rule.
    fn quote_rule(&mut self, action: &Action) {
        let text = &self.source.text;
        let line_start = text[..action.span.start].rfind('\n').map_or(0, |at| at + 1);
        let rule = text[line_start..].lines().next().unwrap_or_default().trim();
        let (file, line) = self.source.file_and_line(action.span.start);
        let end = conversions::code_end(self.source, action).unwrap_or(line_start);
        self.page.set_comment(end, comment(&format!("{}:{line}: {rule}", without_folder(file))));
    }
}
