//! Turns an expression of C into a tree of effects, without parsing it.
//!
//! The names are read from left to right, except that a call comes after its arguments. All that
//! follows an operator which may skip its operand is taken to be optional.

use super::FlexName;
use crate::spec::{Argument, Call, CallKind, Mention, Method, Tree, ValueKind};
use crate::syntax::code::{Kind, ModeNames, Token};

/// No longer run of tokens is looked at to see whether it names a mode.
const MAX_ARGUMENT_LENGTH: usize = 32;

/// What the names in some code stand for.
pub struct Names<'n> {
    pub modes: &'n ModeNames,
    /// Each parameter of the enclosing function has its name here, if that keeps its value.
    pub parameters: &'n [Option<&'n str>],
}

/// A bracket that has not been closed yet.
struct Open {
    /// This is the index of the name before it, if it holds the arguments of a call.
    callee: Option<usize>,
    arguments: Vec<Argument>,
    argument_start: usize,
}

impl Names<'_> {
    /// A tree with each call and each name among the tokens, whatever their syntax.
    pub fn unparsed(&self, tokens: &[Token<'_>]) -> Tree {
        Tree::Sequence(vec![Tree::Unknown, self.expression(tokens).repeated()])
    }

    /// Reads an expression that is a whole statement. A lone name would do nothing there, unless it
    /// is a macro.
    pub fn statement(&self, tokens: &[Token<'_>]) -> Tree {
        let mut tree = self.expression(tokens);
        if let (Tree::Sequence(steps), [_]) = (&mut tree, tokens) {
            if let [Tree::Call(call)] = &mut steps[..] {
                if is_spelt_as_macro(&call.name) {
                    call.kind = CallKind::Macro;
                }
            }
        }
        tree
    }

    pub fn expression(&self, tokens: &[Token<'_>]) -> Tree {
        let may_skip = |token: &Token<'_>| matches!(token.text, "&&" | "||" | "?" | "{" | "if");
        let first_optional = tokens.iter().position(may_skip).unwrap_or(tokens.len());
        let mut steps = Vec::new();
        let mut add = |name: usize, arguments: Option<Vec<Argument>>| {
            let step = self.name(tokens, name, arguments);
            steps.push(if name < first_optional { step } else { step.with_optional_steps() });
        };

        let mut open: Vec<Open> = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            let is_called = tokens.get(index + 1).is_some_and(|next| next.text == "(");
            if token.kind == Kind::Word && !is_called {
                add(index, None);
            } else if token.nesting() > 0 {
                let is_call =
                    token.text == "(" && index > 0 && tokens[index - 1].kind == Kind::Word;
                let callee = is_call.then(|| index - 1);
                open.push(Open { callee, arguments: Vec::new(), argument_start: index + 1 });
            } else if token.text == "," || token.nesting() < 0 {
                // An argument ends here, and at a closing bracket its call does too.
                let Some(mut innermost) = open.pop() else { continue };
                innermost.arguments.push(self.argument(&tokens[innermost.argument_start..index]));
                innermost.argument_start = index + 1;
                if token.text == "," {
                    open.push(innermost);
                } else if let Some(callee) = innermost.callee {
                    add(callee, Some(innermost.arguments));
                }
            }
        }
        for unclosed in open.into_iter().rev() {
            if let Some(callee) = unclosed.callee {
                add(callee, Some(unclosed.arguments));
            }
        }
        Tree::Sequence(steps)
    }

    /// Reads the name at `index`, which has `arguments` if it is called.
    fn name(&self, tokens: &[Token<'_>], index: usize, arguments: Option<Vec<Argument>>) -> Tree {
        let name = tokens[index].text;
        if let Some(FlexName { method, .. }) = FlexName::find(name) {
            let mode = if let Some(arguments) = &arguments {
                arguments.first().copied().unwrap_or(Argument::Other)
            } else {
                // `BEGIN` needs no parentheses, and then takes the rest of the expression.
                let is_end = |token: &Token<'_>| matches!(token.text, ")" | ";" | ",");
                let after = &tokens[index + 1..];
                let operand = after.iter().take(MAX_ARGUMENT_LENGTH + 1);
                self.argument(&after[..operand.take_while(|token| !is_end(token)).count()])
            };
            let call = Tree::Method { method, mode: number_as_mode(mode, &tokens[index + 1..]) };
            return match method {
                Method::Reject | Method::Terminate => {
                    Tree::Sequence(vec![call, Tree::Return(ValueKind::Nothing)])
                }
                _ => call,
            };
        }
        if let Some(mode) = self.modes.get(name) {
            return Tree::Mention(Mention::Mode { mode, may_be_pattern: false });
        }
        // A macro's arguments may hold statements.
        if name == "return" {
            return Tree::Return(ValueKind::Token).optional();
        }

        let is_member = is_member_of_other(&tokens[..index]);
        let kind = match arguments {
            None if is_member => return Tree::default(),
            None => CallKind::BareName,
            Some(_) if is_member => CallKind::Method,
            Some(_) if is_spelt_as_macro(name) => CallKind::Macro,
            Some(_) => CallKind::Function,
        };
        Tree::Call(Call {
            name: name.to_owned(),
            kind,
            takes_lexer: true,
            arguments: arguments.unwrap_or_default(),
            // The file's function of this name may belong to another class.
            is_optional: is_member,
        })
    }

    fn argument(&self, tokens: &[Token<'_>]) -> Argument {
        if tokens.len() > MAX_ARGUMENT_LENGTH {
            return Argument::Other;
        }
        let name = match without_parentheses(tokens) {
            [name] => name.text,
            [_, colons, name] if colons.text == "::" => name.text,
            _ => return Argument::Other,
        };
        if let Some(position) = self.parameters.iter().position(|known| *known == Some(name)) {
            return Argument::Parameter(position);
        }
        self.modes.get(name).map_or(Argument::Other, Argument::Mode)
    }
}

/// Macros put parentheses around their operands.
fn without_parentheses<'s, 't>(mut tokens: &'s [Token<'t>]) -> &'s [Token<'t>] {
    while let [first, inner @ .., last] = tokens {
        if first.text != "(" || last.text != ")" {
            break;
        }
        tokens = inner;
    }
    tokens
}

/// For flex's own functions, `0` is the initial mode. `after` is what follows the function's name.
fn number_as_mode(argument: Argument, after: &[Token<'_>]) -> Argument {
    let words = after.iter().take(MAX_ARGUMENT_LENGTH).map(|token| token.text);
    let mut words = words.skip_while(|&word| word == "(");
    let is_zero = words.next() == Some("0")
        && words.find(|&word| word != ")").is_none_or(|word| matches!(word, ";" | ","));
    if is_zero { Argument::Mode(0) } else { argument }
}

/// Whether a name after these tokens is a member of an object other than `this`.
fn is_member_of_other(before: &[Token<'_>]) -> bool {
    match before {
        [.., dot] if dot.text == "." => true,
        [.., object, minus, greater] if minus.text == "-" && greater.text == ">" => {
            object.text != "this"
        }
        _ => false,
    }
}

/// Macros are written in capitals. None of flex's own, which begin with `YY_`, changes the mode.
fn is_spelt_as_macro(name: &str) -> bool {
    !name.contains(char::is_lowercase) && !name.starts_with("YY_")
}
