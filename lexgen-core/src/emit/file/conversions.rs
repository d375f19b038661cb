//! Inserts into an action's text the calls that convert its values.
//!
//! `values` finds the places, by syn's spans. The calls must move no line, and should move no
//! column. So a call around a value that begins a line opens at the end of the line before, or else
//! takes the room of the indentation.

use crate::emit::generics::helper_prefix;
use crate::emit::values::{self, Convert};
use crate::source::Source;
use crate::spec::{Action, Spec};
use crate::syntax::code::{self, Language};
use syn::spanned::Spanned;

/// The action is parsed as a block, so its own text begins after a `{`.
const BODY_START: usize = 1;

/// An action up to its last token, with its values converted.
pub struct Converted {
    pub text: String,
    /// If the first line begins with a value, its calls begin at this offset of `text`.
    pub calls_start: usize,
    /// The value keeps its column if `text` is put this many columns further left.
    pub calls_length: usize,
}

/// Finds where an action's last token ends, since a comment may follow that.
pub fn code_end(source: &Source, action: &Action) -> Option<usize> {
    let tokens = code::code_tokens(&source.text, action.span, Language::Rust);
    tokens.last().map(|last| last.span.end)
}

pub fn convert(source: &Source, spec: &Spec, action: &Action) -> Converted {
    let end = code_end(source, action).unwrap_or(action.span.start);
    let block = format!("{{{} }}", &source.text[action.span.start..end]);
    let mut finder = Finder { spec, insertions: Vec::new() };
    if let Ok(mut body) = syn::parse_str::<syn::Block>(&block) {
        values::convert(&mut body, &mut finder);
    }
    let mut insertions = finder.insertions;
    move_to_earlier_lines(&block, &mut insertions);
    insertions.sort_by_key(|insertion| (insertion.at, insertion.order));
    insert(block, &insertions)
}

struct Insertion {
    at: usize,
    /// This orders the insertions at one offset.
    order: usize,
    text: String,
    opens_call: bool,
}

/// Lets each call around a value that begins a line open just after the token before.
fn move_to_earlier_lines(block: &str, insertions: &mut [Insertion]) {
    let ends: Vec<usize> = code::rust_tokens(block).iter().map(|token| token.span.end).collect();
    for insertion in insertions.iter_mut().filter(|insertion| insertion.opens_call) {
        let earlier_ends = &ends[..ends.partition_point(|&end| end <= insertion.at)];
        let Some(&end) = earlier_ends.last() else { continue };
        if block[end..insertion.at].contains('\n') {
            insertion.at = end;
        }
    }
}

/// Makes the insertions from the last to the first, so that the offsets stay right.
fn insert(mut block: String, insertions: &[Insertion]) -> Converted {
    let mut calls_start = 0;
    let mut calls_length = 0;
    for insertion in insertions.iter().rev() {
        let mut at = insertion.at;
        let line_start = block[..at].rfind('\n').map_or(BODY_START, |newline| newline + 1);
        let before = &block[line_start..at];
        let begins_line =
            insertion.opens_call && matches!(before.trim_matches([' ', '\t', '{']), "" | "return");
        if begins_line && line_start == BODY_START {
            // The room for this call lies to the left of the action, so the caller must find it.
            if calls_start != at - BODY_START {
                calls_start = at - BODY_START;
                calls_length = 0;
            }
            calls_length += insertion.text.len();
        } else if begins_line {
            // The call takes the place of as much indentation as there is.
            let indentation = before.len() - before.trim_start_matches(' ').len();
            let taken = indentation.min(insertion.text.len());
            block.replace_range(line_start..line_start + taken, "");
            at -= taken;
        }
        block.insert_str(at, &insertion.text);
    }
    let text = block[BODY_START..block.len() - 1].trim_end().to_owned();
    Converted { text, calls_start, calls_length }
}

/// Notes each conversion as an insertion, and leaves the syntax tree as it is.
struct Finder<'s> {
    spec: &'s Spec,
    insertions: Vec<Insertion>,
}

impl Finder<'_> {
    fn add(&mut self, at: usize, text: String) {
        self.insertions.push(Insertion { at, order: 0, text, opens_call: false });
    }

    fn wrap(&mut self, expression: &syn::Expr, function: &str) {
        let range = expression.span().byte_range();
        self.insertions.push(Insertion {
            at: range.start,
            // Inner places are found first, so of two calls that open together the later is the outer.
            order: usize::MAX - self.insertions.len(),
            text: format!("{}{function}(", helper_prefix(self.spec)),
            opens_call: true,
        });
        self.add(range.end, ")".to_owned());
    }
}

impl Convert for Finder<'_> {
    fn value(&mut self, expression: &mut syn::Expr, function: &'static str) {
        self.wrap(expression, function);
    }

    fn attempt(&mut self, operand: &mut syn::Expr) {
        if self.spec.error_type.is_none() {
            self.wrap(operand, "__try");
        }
    }

    fn bare_return(&mut self, expression: &mut syn::ExprReturn) {
        let at = expression.return_token.span.byte_range().end;
        self.add(at, format!(" {}__step(())", helper_prefix(self.spec)));
    }

    fn unit_block(&mut self, block: &mut syn::Block) {
        let at = block.brace_token.span.close().byte_range().start;
        self.add(at, format!("{}__step(()) ", helper_prefix(self.spec)));
    }
}
