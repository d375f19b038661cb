//! A lexer as a Rust file. The user's code stands on the same lines as in the spec, so that the
//! compiler's errors and a panic's location can be read as places in that.

use super::actions::Frame;
use super::generics::helper_prefix;
use super::page::{Page, comment};
use super::values::{self, Convert};
use super::{Splice, generate};
use crate::compile::Automaton;
use crate::diagnostic::Span;
use crate::source::Source;
use crate::spec::captures::Capture;
use crate::spec::{Action, ActionId, Spec};
use crate::syntax::code::{self, Language};
use proc_macro2::TokenStream;
use std::collections::HashSet;
use syn::spanned::Spanned;

pub const MARK: &str = "@generated";

pub fn write(source: &Source, spec: &Spec, automaton: &Automaton) -> String {
    let name = without_folder(&source.name);
    let mut starts = HashSet::new();
    let is_first_copy =
        spec.actions.iter().map(|action| starts.insert(action.span.start)).collect();
    let mut writer = AsText { source, spec, is_first_copy };
    let generated = generate(spec, automaton, &mut writer);
    let mut page = Page::new(source);
    writer.put_items(&mut page);
    let rest = writer.put_actions(&mut page, &generated.frame);
    let page = page.finish(&format!("{MARK} by lexgen from {name}. Edit that file, not this one."));
    let parts =
        [&page, &rest, &generated.api, &generated.module].map(|part| part.trim_matches('\n'));
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n") + "\n"
}

/// The folder would make the output depend on where it was built.
fn without_folder(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

struct AsText<'t> {
    source: &'t Source,
    spec: &'t Spec,
    /// Rules that share an action with captures have a copy each.
    is_first_copy: Vec<bool>,
}

/// An action up to its last token, with its values converted.
struct Converted {
    text: String,
    /// If its first line begins with a value: the bytes before that, and those added to them.
    lead: usize,
    overhang: usize,
}

impl AsText<'_> {
    fn tokens_at(&self, span: Span) -> Vec<code::Token<'_>> {
        code::code_tokens(&self.source.text, span, Language::Rust)
    }

    fn on_one_line(&self, span: Span) -> String {
        let tokens = self.source.text[span.range()].parse::<TokenStream>();
        tokens.map(|tokens| tokens.to_string()).unwrap_or_default()
    }

    /// Puts in the items before the rules and after them.
    fn put_items(&self, page: &mut Page<'_>) {
        let code = &self.spec.code;
        let first_item = code.before.iter().find(|&&span| !self.tokens_at(span).is_empty());
        for &span in &code.top {
            if first_item.is_some_and(|item| item.start < span.start) {
                // It cannot keep its lines, since it must come first.
                page.append_code(0, &self.on_one_line(span));
            } else {
                self.put_item(page, span);
            }
        }
        for &span in code.before.iter().chain([&code.after]) {
            self.put_item(page, span);
        }
    }

    fn put_item(&self, page: &mut Page<'_>, span: Span) {
        let text = &self.source.text[span.range()];
        let text = text.strip_suffix('\n').unwrap_or(text);
        // A comment's indentation only marked it as code.
        let overhang = if text.starts_with("/*") { span.start } else { 0 };
        page.put(span.start, text, overhang, true);
    }

    /// Returns what must follow the spec's last line.
    fn put_actions(&self, page: &mut Page<'_>, frame: &Frame) -> String {
        let (spec, code) = (self.spec, &self.spec.code);
        if let (Some(action), Some((_, head))) =
            (&spec.pre_action, frame.heads.iter().find(|it| it.0.is_none()))
        {
            page.append(action.span.start, &frame.opening);
            page.append(action.span.start, head);
            page.append_code(action.span.start, &self.converted(action).text);
            page.append(action.span.start, &format!("{} {}", frame.tail, frame.closing));
        }
        page.append(code.rules_start, &frame.opening);
        let first_action = spec.actions.first().map_or(usize::MAX, |action| action.span.start);
        let (early, late): (Vec<Span>, Vec<Span>) =
            code.locals.iter().partition(|it| it.start < first_action);
        for span in early {
            page.put(span.start, self.source.text[span.range()].trim_end_matches('\n'), 0, true);
        }
        let mut middle =
            Some(late.into_iter().map(|span| self.on_one_line(span) + " ").collect::<String>());
        for (action, head) in
            frame.heads.iter().filter_map(|(id, head)| Some((&spec.actions[(*id)?], head)))
        {
            let before = page.before(action.span.start);
            if let Some(late) = middle.take() {
                page.append_code(before, late.trim_end());
                page.append(before, &frame.middle);
            }
            page.append(before, head);
            let Converted { text, lead, overhang } = self.converted(action);
            let (at, text) = (action.span.start, format!("{text} {}", frame.tail));
            if before != at && overhang >= self.source.line_column(at).1 {
                // The pattern is too short to make room for the call.
                page.append_code(before, &text[..lead + overhang]);
                page.put(at + lead, &text[lead + overhang..], 0, false);
            } else {
                page.put(at, &text, overhang, false);
            }
            let start = self.source.text[..action.span.start].rfind('\n').map_or(0, |at| at + 1);
            let written = self.source.text[start..].lines().next().unwrap_or_default().trim();
            let end = self.tokens_at(action.span).last().map_or(start, |last| last.span.end);
            let (file, line) = self.source.file_and_line(action.span.start);
            page.set_comment(end, comment(&format!("{}:{line}: {written}", without_folder(file))));
        }
        let rest = middle.map(|late| late + &frame.middle).unwrap_or_default() + &frame.closing;
        if self.source.text[code.after.range()].trim().is_empty() {
            return rest;
        }
        page.append_code(code.after.start - 1, rest.trim_end());
        String::new()
    }

    fn converted(&self, action: &Action) -> Converted {
        let end =
            self.tokens_at(action.span).last().map_or(action.span.start, |last| last.span.end);
        let mut text = format!("{{{} }}", &self.source.text[action.span.start..end]);
        let mut insertions = Insertions { spec: self.spec, list: Vec::new() };
        if let Ok(mut body) = syn::parse_str::<syn::Block>(&text) {
            values::convert(&mut body, &mut insertions);
        }
        // A call around a value that begins a line opens after the token before, so no column moves.
        let ends: Vec<usize> = code::rust_tokens(&text).iter().map(|it| it.span.end).collect();
        for (at, ..) in insertions.list.iter_mut().filter(|it| it.2.ends_with('(')) {
            let before = ends[..ends.partition_point(|end| end <= at)].last();
            *at = before.copied().filter(|&end| text[end..*at].contains('\n')).unwrap_or(*at);
        }
        insertions.list.sort_by_key(|&(at, order, _)| (at, order));
        let (mut lead, mut overhang) = (0, 0);
        for (mut at, _, addition) in insertions.list.into_iter().rev() {
            let start = text[..at].rfind('\n').map_or(1, |newline| newline + 1);
            let is_first = matches!(text[start..at].trim_matches([' ', '\t', '{']), "" | "return");
            if is_first && addition.ends_with('(') {
                if start == 1 {
                    overhang = addition.len() + if lead == at - 1 { overhang } else { 0 };
                    lead = at - 1;
                }
                let indent = text[start..at]
                    .bytes()
                    .take(addition.len())
                    .take_while(|&it| it == b' ')
                    .count();
                let eaten = if start == 1 { 0 } else { indent };
                text.replace_range(start..start + eaten, "");
                at -= eaten;
            }
            text.insert_str(at, &addition);
        }
        Converted { text: text[1..text.len() - 1].trim_end().to_owned(), lead, overhang }
    }
}

impl Splice for AsText<'_> {
    fn tokens(&mut self, tokens: &TokenStream) -> String {
        let tight =
            [(" <", "<"), ("< ", "<"), (" >", ">"), (" ,", ","), (" :: ", "::"), ("& ", "&")];
        tight.iter().fold(tokens.to_string(), |text, (loose, tight)| text.replace(loose, tight))
    }

    /// It may have to stand on one line.
    fn action(&mut self, action: &Action) -> String {
        let tokens = self.converted(action).text.parse::<TokenStream>().unwrap_or_default();
        format!(" /* line {} */ {tokens} ", action.line)
    }

    fn mention(&self, capture: &Capture) -> String {
        format!(" let _ = {};", capture.binding)
    }

    fn is_placed(&self, id: Option<ActionId>) -> bool {
        let (code, text) = (&self.spec.code, &self.source.text);
        id.map_or_else(
            || {
                // An item on an option's line must not come before what has to be first.
                let start = self.spec.pre_action.as_ref().map_or(0, |action| action.span.start);
                code.locals.is_empty()
                    && !code.has_attributes(text)
                    && code.top.iter().all(|it| it.start < start)
            },
            |id| self.is_first_copy[id],
        )
    }
}

/// Text to add at offsets of an action, each with its order among those at one offset.
struct Insertions<'s> {
    spec: &'s Spec,
    list: Vec<(usize, usize, String)>,
}

impl Insertions<'_> {
    /// Inner places are converted first, so of two calls that open together the later is the outer.
    fn wrap(&mut self, expression: &syn::Expr, function: &str) {
        let (range, prefix) = (expression.span().byte_range(), helper_prefix(self.spec));
        self.list.push((range.start, usize::MAX - self.list.len(), format!("{prefix}{function}(")));
        self.list.push((range.end, 0, ")".to_owned()));
    }
}

impl Convert for Insertions<'_> {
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
        self.list.push((at, 0, format!(" {}__step(())", helper_prefix(self.spec))));
    }

    fn unit_block(&mut self, block: &mut syn::Block) {
        let at = block.brace_token.span.close().byte_range().start;
        self.list.push((at, 0, format!("{}__step(()) ", helper_prefix(self.spec))));
    }
}
