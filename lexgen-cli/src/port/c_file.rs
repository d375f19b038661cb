//! Gathers what the C outside the actions means for them: its names, its macros and its functions.

use super::expression::is_name;
use super::macros::FileMacros;
use super::names::Names;
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::source::Source;
use lexgen_core::internal::spec::Anchor;
use lexgen_core::internal::syntax::code::c::preprocessor::Preprocessed;
use lexgen_core::internal::syntax::code::{self, Kind, Language, Token};
use lexgen_core::internal::syntax::lex::FlexFile;

pub struct CFile<'s> {
    pub names: Names<'s>,
    pub macros: FileMacros<'s>,
    code: &'s [Token<'s>],
    /// Some rule begins with `^`.
    pub has_anchors: bool,
    /// Some code calls `yymore`, so any text may begin with that of an earlier match.
    pub keeps_text: bool,
    pub has_text_array: bool,
}

/// Reads these stretches as one piece of code.
pub fn preprocess<'s>(source: &'s Source, spans: &[Span]) -> Preprocessed<'s> {
    let mut tokens = Vec::new();
    for &span in spans {
        tokens.extend(tokens_at(source, span));
        tokens.push(Token { kind: Kind::Newline, text: "\n", span: Span::new(span.end, span.end) });
    }
    Preprocessed::new(&tokens)
}

/// Lists the tokens of all the file's C, with those of its actions and its directives.
pub fn all_code<'s>(source: &'s Source, file: &FlexFile) -> Vec<Token<'s>> {
    let mut spans = file.layout.code.clone();
    spans.extend(file.spec.actions.iter().map(|action| action.span));
    spans.sort_unstable();
    spans.into_iter().flat_map(|span| tokens_at(source, span)).filter(Token::is_code).collect()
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
    /// `code` is what `all_code` gives, and `pasted` what `macros::pasted_names` gives for that.
    pub fn new(
        source: &'s Source,
        file: &FlexFile,
        code: &'s [Token<'s>],
        pasted: &'s [String],
    ) -> Self {
        let spec = &file.spec;
        let mut pieces = vec![preprocess(source, &file.layout.code)];
        pieces.extend(spec.actions.iter().map(|action| preprocess(source, &[action.span])));
        let macros = FileMacros::new(pieces, pasted);
        let mut names = Names::new(code);
        for &(name, value) in &macros.numbers {
            names.add_constant(name, Some(value));
        }
        let mut branches = spec.rules.iter().flat_map(|rule| &rule.branches);
        CFile {
            names,
            macros,
            code,
            has_anchors: branches.any(|branch| branch.anchor != Anchor::None),
            keeps_text: code.iter().any(|token| token.text == "yymore"),
            has_text_array: file.layout.has_text_array,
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
