//! Gathers what the C outside the actions means for them: its names, its macros and its functions.

use super::expression::{Translated, is_name};
use super::names::{Names, plain_value};
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::source::Source;
use lexgen_core::internal::spec::Anchor;
use lexgen_core::internal::syntax::code::{self, Kind, Language, Token};
use lexgen_core::internal::syntax::lex::FlexFile;
use std::collections::HashMap;

pub struct CFile<'s> {
    pub names: Names<'s>,
    /// These are the macros that stand for anything but a number.
    macros: HashMap<&'s str, Macro<'s>>,
    /// This is all the code, that of the actions and the directives too.
    code: Vec<Token<'s>>,
    /// Some rule begins with `^`.
    pub has_anchors: bool,
    /// Some code calls `yymore`, so any text may begin with that of an earlier match.
    pub keeps_text: bool,
    pub has_text_array: bool,
}

pub struct Macro<'s> {
    /// This is the span of the name in the first definition.
    pub span: Span,
    /// These are the words after the name, in all its definitions.
    pub words: Vec<&'s str>,
}

/// Code with the preprocessor's lines set aside.
#[derive(Default)]
pub struct Code<'s> {
    pub tokens: Vec<Token<'s>>,
    /// Each directive is without its `#`.
    pub directives: Vec<Vec<Token<'s>>>,
}

impl<'s> Code<'s> {
    pub fn at(source: &'s Source, span: Span) -> Self {
        let mut code = Code::default();
        let mut is_in_directive = false;
        let mut follows_backslash = false;
        for token in tokens_at(source, span) {
            match (token.text, code.directives.last_mut()) {
                ("\n", _) => is_in_directive &= follows_backslash,
                _ if token.text == "\\" || token.kind == Kind::Comment => {}
                (_, Some(directive)) if is_in_directive => directive.push(token),
                ("#", _) => {
                    is_in_directive = true;
                    code.directives.push(Vec::new());
                }
                _ => code.tokens.push(token),
            }
            follows_backslash = token.text == "\\";
        }
        code
    }
}

/// Lists the tokens of some C, with its comments and line breaks.
pub fn tokens_at(source: &Source, span: Span) -> impl Iterator<Item = Token<'_>> {
    code::tokens(&source.text[..span.end], span.start, Language::C).map(|mut token| {
        // The text has a `?` for such a byte, and `'?'` would be taken for a question mark.
        if token.kind == Kind::Literal && token.span.range().any(|at| source.is_undecodable(at)) {
            token.text = "'not UTF-8'";
        }
        token
    })
}

impl<'s> CFile<'s> {
    pub fn new(source: &'s Source, file: &FlexFile) -> Self {
        let spec = &file.spec;
        let mut spans = file.layout.code.clone();
        spans.extend(spec.actions.iter().map(|action| action.span));
        spans.sort_unstable();
        let all_tokens = spans.iter().flat_map(|&span| tokens_at(source, span));
        let code: Vec<Token<'s>> = all_tokens.filter(Token::is_code).collect();
        let mut branches = spec.rules.iter().flat_map(|rule| &rule.branches);
        let mut c_file = CFile {
            names: Names::new(&code),
            macros: HashMap::default(),
            has_anchors: branches.any(|branch| branch.anchor != Anchor::None),
            keeps_text: code.iter().any(|token| token.text == "yymore"),
            has_text_array: file.layout.has_text_array,
            code,
        };
        for span in spans {
            for directive in Code::at(source, span).directives {
                c_file.add_directive(&directive);
            }
        }
        c_file
    }

    fn add_directive(&mut self, directive: &[Token<'s>]) {
        let [keyword, name, rest @ ..] = directive else { return };
        if keyword.text != "define" {
            return;
        }
        let words: Vec<&str> = rest.iter().map(|token| token.text).collect();
        if let Some(value) = plain_value(&words) {
            self.names.add_constant(name.text, Some(value));
        } else {
            let empty = Macro { span: name.span, words: Vec::new() };
            self.macros.entry(name.text).or_insert(empty).words.extend(words);
        }
    }

    pub fn macro_named(&self, name: &str) -> Option<&Macro<'s>> {
        self.macros.get(name)
    }

    /// Fails if some of the tokens do not mean what they seem to.
    pub fn refuse_macros(&self, tokens: &[Token<'_>]) -> Translated<()> {
        match tokens.iter().find(|token| self.macros.contains_key(token.text)) {
            Some(name) => Err(format!("uses the macro `{}`", name.text)),
            None => Ok(()),
        }
    }

    /// Finds the first place at which these words follow each other.
    pub fn first_use(&self, words: &[&str]) -> Option<Span> {
        let has_words = |tokens: &&[Token<'_>]| tokens.iter().map(|it| &it.text).eq(words);
        self.code.windows(words.len()).find(has_words).map(|tokens| tokens[0].span)
    }

    /// Finds a function's definition, and returns the span of its name and the words of its body.
    pub fn function_named(&self, name: &str) -> Option<(Span, Vec<&'s str>)> {
        const MAX_PARAMETER_WORDS: usize = 40;
        for (index, token) in self.code.iter().enumerate().filter(|(_, it)| it.text == name) {
            let after = self.code[index + 1..].iter().map(|token| token.text);
            let head: Vec<&str> = after.clone().take(MAX_PARAMETER_WORDS).collect();
            let Some(closer) = head.iter().position(|&word| word == ")") else { continue };
            // In old C, the parameters' types stand between the parentheses and the body.
            let next = head.get(closer + 1).copied().unwrap_or_default();
            if head[0] == "(" && (next == "{" || is_name(next)) {
                let body = after.skip_while(|&word| word != "{");
                let last = code::closing(body.clone())?;
                return Some((token.span, body.take(last).skip(1).collect()));
            }
        }
        None
    }
}
