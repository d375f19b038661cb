//! Turns Rust into a tree of effects.
//!
//! The reader visits the code in the order in which it runs, and appends a node for each thing of
//! note. Where the code branches or loops, it reads each part into a tree of its own. It knows the
//! lexer by name alone, and ignores shadowing, which can only make it see too much.

mod unparsed;

use super::macros::{Arguments, is_standard_macro};
use super::{as_name, as_path, last_name, name_of, ungrouped, values};
use crate::spec::{Argument, Call, CallKind, Function, Mention, Method, Tree, ValueKind};
use crate::syntax::code::ModeNames;
use std::collections::BTreeSet;
use std::mem;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, FnArg, Ident, Member, Pat, Signature, Stmt, Type, UnOp};

pub struct Reader<'r> {
    modes: &'r ModeNames,
    /// The name of the lexer's type, where the code may define functions that take it.
    lexer_type: Option<&'r str>,
    /// The names by which the code knows the lexer at this place.
    lexer_names: Vec<String>,
    /// The nodes of the sequence that is being read.
    steps: Vec<Tree>,
    /// The functions and macros that have been read.
    pub functions: Vec<Function>,
    /// Each parameter of the innermost function has its name here, if that keeps its value.
    parameters: Vec<Option<String>>,
    /// The lexer has been mentioned among the arguments of the innermost call.
    passes_lexer: bool,
    /// The innermost statement has a `#[cfg]`, and so may be left out.
    has_cfg: bool,
    is_in_pattern: bool,
    is_in_lexer_impl: bool,
}

impl<'r> Reader<'r> {
    pub fn for_action(lexer: &str, modes: &'r ModeNames) -> Self {
        Reader { lexer_names: vec![lexer.to_owned()], ..Reader::new(modes) }
    }

    #[cfg(feature = "build")]
    pub fn for_helpers(lexer_type: &'r str, modes: &'r ModeNames) -> Self {
        Reader { lexer_type: Some(lexer_type), ..Reader::new(modes) }
    }

    fn new(modes: &'r ModeNames) -> Self {
        Reader {
            modes,
            lexer_type: None,
            lexer_names: Vec::new(),
            steps: Vec::new(),
            functions: Vec::new(),
            parameters: Vec::new(),
            passes_lexer: false,
            has_cfg: false,
            is_in_pattern: false,
            is_in_lexer_impl: false,
        }
    }

    pub fn read<'s>(&mut self, statements: impl IntoIterator<Item = &'s mut Stmt>) -> Tree {
        self.subtree(|reader| {
            for statement in statements {
                reader.visit_stmt_mut(statement);
            }
        })
    }

    /// Gathers what `visit` appends into a tree of its own.
    fn subtree(&mut self, visit: impl FnOnce(&mut Self)) -> Tree {
        let outer = mem::take(&mut self.steps);
        visit(self);
        Tree::Sequence(mem::replace(&mut self.steps, outer))
    }

    fn expression(&mut self, expression: &mut Expr) -> Tree {
        self.subtree(|reader| reader.visit_expr_mut(expression))
    }

    /// Appends what `visit_arguments` reads, and then the call.
    fn call(&mut self, name: String, kind: CallKind, visit_arguments: impl FnOnce(&mut Self)) {
        self.call_with(name, kind, Vec::new(), visit_arguments);
    }

    /// Does the same for a call that may be followed into its function.
    fn call_with(
        &mut self,
        name: String,
        kind: CallKind,
        arguments: Vec<Argument>,
        visit_arguments: impl FnOnce(&mut Self),
    ) {
        let outer = mem::take(&mut self.passes_lexer);
        visit_arguments(self);
        let takes_lexer = mem::replace(&mut self.passes_lexer, outer);
        self.steps.push(Tree::Call(Call {
            name,
            kind,
            takes_lexer,
            arguments,
            is_optional: false,
        }));
    }

    fn mention_lexer(&mut self) {
        self.passes_lexer = true;
        self.steps.push(Tree::Mention(Mention::Lexer));
    }

    /// Notes a name that may have a value, unless it is a mode or is spelt like a type or a variant.
    fn mention_outside(&mut self, name: &str) {
        let is_type = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
        if !is_type && self.modes.get(name).is_none() {
            self.steps.push(Tree::Mention(Mention::Outside));
        }
    }

    fn is_lexer(&self, expression: &Expr) -> bool {
        as_name(expression).is_some_and(|name| self.lexer_names.contains(&name))
    }

    /// Whether the expression is the lexer, with any number of `&`, `&mut` and `*` before it.
    fn refers_to_lexer(&self, expression: &Expr) -> bool {
        match ungrouped(expression) {
            Expr::Reference(reference) => self.refers_to_lexer(&reference.expr),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                self.refers_to_lexer(&unary.expr)
            }
            other => self.is_lexer(other),
        }
    }

    /// The lexer's method or field that `receiver.name` stands for. A field with the lexer's name,
    /// as in `context.lex`, is taken to hold it.
    fn lexer_member(&self, receiver: &Expr, name: &Ident) -> Option<Method> {
        let holds_lexer = match ungrouped(receiver) {
            Expr::Field(syn::ExprField { member: Member::Named(field), .. }) => {
                field == "lex" || self.lexer_names.contains(&name_of(field))
            }
            other => self.is_lexer(other),
        };
        if holds_lexer { Method::named(&name_of(name)) } else { None }
    }

    /// Reads what leads to the lexer, where a method is not called on its plain name.
    fn lexer_receiver(&mut self, receiver: &mut Expr) {
        if !self.is_lexer(receiver) {
            self.visit_expr_mut(receiver);
            self.mention_lexer();
        }
    }

    fn argument(&self, written: &Expr) -> Argument {
        if self.refers_to_lexer(written) {
            return Argument::Lexer;
        }
        let Some(path) = as_path(written) else { return Argument::Other };
        if let Some(mode) = self.modes.get(&last_name(path)) {
            return Argument::Mode(mode);
        }
        let Some(name) = as_name(written) else { return Argument::Other };
        let position = self.parameters.iter().position(|known| known.as_ref() == Some(&name));
        position.map_or(Argument::Other, Argument::Parameter)
    }

    /// Whether the lexer's type occurs anywhere in this one.
    fn has_lexer_type(&self, written: &mut Type) -> bool {
        struct Search<'s> {
            name: &'s str,
            is_found: bool,
        }
        impl VisitMut for Search<'_> {
            fn visit_ident_mut(&mut self, identifier: &mut Ident) {
                self.is_found |= identifier == self.name;
            }
        }
        let Some(name) = self.lexer_type else { return false };
        let mut search = Search { name, is_found: false };
        search.visit_type_mut(written);
        search.is_found
    }

    fn function(&mut self, signature: &mut Signature, body: &mut Block) {
        let rebound = bound_names(body);
        let mut parameters = Parameters::default();
        for (position, parameter) in signature.inputs.iter_mut().enumerate() {
            let mut constant_name = None;
            let lexer_name = match parameter {
                FnArg::Receiver(_) if self.is_in_lexer_impl => Some("self".to_owned()),
                FnArg::Receiver(_) => None,
                FnArg::Typed(typed) => {
                    let name = variable_name(&typed.pat);
                    let is_mutable =
                        matches!(&*typed.pat, Pat::Ident(it) if it.mutability.is_some());
                    if !is_mutable && name.as_ref().is_some_and(|name| !rebound.contains(name)) {
                        constant_name.clone_from(&name);
                    }
                    if self.has_lexer_type(&mut typed.ty) { name } else { None }
                }
            };
            parameters.constant_names.push(constant_name);
            if let Some(name) = lexer_name {
                parameters.lexer_names.push(name);
                parameters.lexer_positions.push(position);
            }
        }
        self.define(&signature.ident, parameters, |reader| reader.visit_block_mut(body));
    }

    /// Reads the body of a function or a macro.
    fn define(&mut self, name: &Ident, parameters: Parameters, visit: impl FnOnce(&mut Self)) {
        let outer_count = self.lexer_names.len();
        self.lexer_names.extend(parameters.lexer_names);
        let outer_parameters = mem::replace(&mut self.parameters, parameters.constant_names);
        let body = self.subtree(visit);
        self.parameters = outer_parameters;
        self.lexer_names.truncate(outer_count);

        self.steps.push(body.clone().without_parameters().deferred());
        let lexer_parameters = parameters.lexer_positions;
        self.functions.push(Function { name: name_of(name), body, lexer_parameters });
    }
}

#[derive(Default)]
struct Parameters {
    /// The body also knows the lexer by these names.
    lexer_names: Vec<String>,
    lexer_positions: Vec<usize>,
    /// Each parameter has its name here, unless that may come to stand for another value.
    constant_names: Vec<Option<String>>,
}

/// The names that the patterns within a block bind.
fn bound_names(block: &mut Block) -> BTreeSet<String> {
    struct Search(BTreeSet<String>);
    impl VisitMut for Search {
        fn visit_pat_ident_mut(&mut self, variable: &mut syn::PatIdent) {
            self.0.insert(name_of(&variable.ident));
            visit_mut::visit_pat_ident_mut(self, variable);
        }
    }
    let mut search = Search(BTreeSet::new());
    search.visit_block_mut(block);
    search.0
}

/// The name of a pattern that is one variable, with or without a type.
fn variable_name(pattern: &Pat) -> Option<String> {
    match pattern {
        Pat::Ident(variable) => Some(name_of(&variable.ident)),
        Pat::Type(typed) => variable_name(&typed.pat),
        _ => None,
    }
}

fn macro_kind(name: &str) -> CallKind {
    if is_standard_macro(name) { CallKind::StandardMacro } else { CallKind::Macro }
}

impl VisitMut for Reader<'_> {
    // Statements and the flow between them.

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        let outer = mem::take(&mut self.has_cfg);
        let tree = self.subtree(|reader| visit_mut::visit_stmt_mut(reader, statement));
        let has_cfg = mem::replace(&mut self.has_cfg, outer);
        self.steps.push(if has_cfg { tree.with_optional_steps() } else { tree });
    }

    fn visit_attribute_mut(&mut self, attribute: &mut syn::Attribute) {
        let path = attribute.path();
        self.has_cfg |= path.is_ident("cfg") || path.is_ident("cfg_attr");
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        visit_mut::visit_local_mut(self, local);
        if local.init.as_ref().is_some_and(|init| self.refers_to_lexer(&init.expr)) {
            self.lexer_names.extend(variable_name(&local.pat));
        }
    }

    fn visit_local_init_mut(&mut self, init: &mut syn::LocalInit) {
        self.visit_expr_mut(&mut init.expr);
        if let Some((_, otherwise)) = &mut init.diverge {
            let otherwise = self.expression(otherwise);
            self.steps.push(otherwise.optional());
        }
    }

    fn visit_expr_if_mut(&mut self, choice: &mut syn::ExprIf) {
        self.visit_attributes_mut(&mut choice.attrs);
        self.visit_expr_mut(&mut choice.cond);
        let then = self.read(&mut choice.then_branch.stmts);
        let otherwise = match &mut choice.else_branch {
            Some((_, otherwise)) => self.expression(otherwise),
            None => Tree::default(),
        };
        self.steps.push(Tree::Choice(vec![then, otherwise]));
    }

    fn visit_expr_match_mut(&mut self, choice: &mut syn::ExprMatch) {
        self.visit_attributes_mut(&mut choice.attrs);
        self.visit_expr_mut(&mut choice.expr);
        let mut bodies = Vec::new();
        for arm in &mut choice.arms {
            // A guard may run even though a later arm is taken.
            let pattern = self.subtree(|reader| reader.visit_pat_mut(&mut arm.pat));
            self.steps.push(pattern.with_optional_steps());
            bodies.push(self.expression(&mut arm.body));
        }
        if !bodies.is_empty() {
            self.steps.push(Tree::Choice(bodies));
        }
    }

    fn visit_expr_binary_mut(&mut self, binary: &mut syn::ExprBinary) {
        self.visit_expr_mut(&mut binary.left);
        match binary.op {
            BinOp::And(_) | BinOp::Or(_) => {
                let right = self.expression(&mut binary.right);
                self.steps.push(right.optional());
            }
            // A lint looks for actions that count down, so this operator appears as its method.
            BinOp::Sub(_) | BinOp::SubAssign(_) => {
                let right = &mut binary.right;
                self.call("sub".into(), CallKind::Method, |reader| reader.visit_expr_mut(right));
            }
            _ => self.visit_expr_mut(&mut binary.right),
        }
    }

    fn visit_expr_block_mut(&mut self, block: &mut syn::ExprBlock) {
        let tree = self.subtree(|reader| visit_mut::visit_expr_block_mut(reader, block));
        // A `break` may leave a block that has a label.
        self.steps.push(if block.label.is_some() { tree.with_optional_steps() } else { tree });
    }

    fn visit_expr_loop_mut(&mut self, repeat: &mut syn::ExprLoop) {
        let body = self.read(&mut repeat.body.stmts);
        self.steps.push(body.repeated());
    }

    fn visit_expr_while_mut(&mut self, repeat: &mut syn::ExprWhile) {
        let round = self.subtree(|reader| visit_mut::visit_expr_while_mut(reader, repeat));
        self.steps.push(round.repeated());
    }

    fn visit_expr_for_loop_mut(&mut self, repeat: &mut syn::ExprForLoop) {
        self.visit_attributes_mut(&mut repeat.attrs);
        self.visit_expr_mut(&mut repeat.expr);
        self.visit_pat_mut(&mut repeat.pat);
        let body = self.read(&mut repeat.body.stmts);
        self.steps.push(body.repeated());
    }

    fn visit_expr_return_mut(&mut self, exit: &mut syn::ExprReturn) {
        visit_mut::visit_expr_return_mut(self, exit);
        let value = exit.expr.as_deref().map_or(ValueKind::Nothing, values::kind);
        self.steps.push(Tree::Return(value));
    }

    fn visit_expr_try_mut(&mut self, attempt: &mut syn::ExprTry) {
        visit_mut::visit_expr_try_mut(self, attempt);
        self.steps.push(Tree::Return(ValueKind::PropagatedError).optional());
    }

    // Calls.

    fn visit_expr_method_call_mut(&mut self, call: &mut syn::ExprMethodCall) {
        let Some(method) = self.lexer_member(&call.receiver, &call.method) else {
            let mut arguments = vec![self.argument(&call.receiver)];
            arguments.extend(call.args.iter().map(|written| self.argument(written)));
            return self.call_with(name_of(&call.method), CallKind::Method, arguments, |reader| {
                visit_mut::visit_expr_method_call_mut(reader, call);
            });
        };
        self.visit_attributes_mut(&mut call.attrs);
        self.lexer_receiver(&mut call.receiver);
        for argument in &mut call.args {
            self.visit_expr_mut(argument);
        }
        let mode = call.args.first().map_or(Argument::Other, |first| self.argument(first));
        self.steps.push(Tree::Method { method, mode });
    }

    fn visit_expr_field_mut(&mut self, field: &mut syn::ExprField) {
        let method = match &field.member {
            Member::Named(name) => self.lexer_member(&field.base, name),
            Member::Unnamed(_) => None,
        };
        let Some(method) = method else { return visit_mut::visit_expr_field_mut(self, field) };
        self.lexer_receiver(&mut field.base);
        self.steps.push(Tree::Method { method, mode: Argument::Other });
    }

    fn visit_expr_call_mut(&mut self, call: &mut syn::ExprCall) {
        let Expr::Path(function) = ungrouped(&call.func) else {
            return visit_mut::visit_expr_call_mut(self, call);
        };
        let arguments = call.args.iter().map(|written| self.argument(written)).collect();
        self.call_with(last_name(&function.path), CallKind::Function, arguments, |reader| {
            visit_mut::visit_expr_call_mut(reader, call);
        });
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let name = last_name(&call.path);
        let kind = macro_kind(&name);
        self.mention_outside(&name);
        self.call(name, kind, |reader| match Arguments::of(call) {
            Some(arguments) => {
                // The macro decides which of its arguments run.
                let tree = reader.subtree(|reader| arguments.visit(reader));
                reader.steps.push(tree.with_optional_steps());
            }
            None => reader.unparsed(call.tokens.clone()),
        });
    }

    /// syn keeps as tokens the syntax for which it has no type, and an empty statement.
    fn visit_token_stream_mut(&mut self, tokens: &mut proc_macro2::TokenStream) {
        if !tokens.is_empty() {
            self.unparsed(tokens.clone());
        }
    }

    // Names.

    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        match path.path.get_ident() {
            Some(name) if self.lexer_names.contains(&name_of(name)) => self.mention_lexer(),
            _ => visit_mut::visit_expr_path_mut(self, path),
        }
    }

    fn visit_path_segment_mut(&mut self, segment: &mut syn::PathSegment) {
        self.mention_outside(&name_of(&segment.ident));
        visit_mut::visit_path_segment_mut(self, segment);
    }

    fn visit_ident_mut(&mut self, identifier: &mut Ident) {
        if let Some(mode) = self.modes.get(&name_of(identifier)) {
            let may_be_pattern = self.is_in_pattern;
            self.steps.push(Tree::Mention(Mention::Mode { mode, may_be_pattern }));
        }
    }

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        let outer = mem::replace(&mut self.is_in_pattern, true);
        visit_mut::visit_pat_mut(self, pattern);
        self.is_in_pattern = outer;
    }

    // Code that is defined here, and runs elsewhere.

    fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
        let body = self.subtree(|reader| visit_mut::visit_expr_closure_mut(reader, closure));
        self.steps.push(body.deferred());
    }

    fn visit_expr_async_mut(&mut self, block: &mut syn::ExprAsync) {
        let body = self.read(&mut block.block.stmts);
        self.steps.push(body.deferred());
    }

    fn visit_item_fn_mut(&mut self, function: &mut syn::ItemFn) {
        self.function(&mut function.sig, &mut function.block);
    }

    fn visit_impl_item_fn_mut(&mut self, function: &mut syn::ImplItemFn) {
        self.function(&mut function.sig, &mut function.block);
    }

    fn visit_trait_item_fn_mut(&mut self, function: &mut syn::TraitItemFn) {
        if let Some(body) = &mut function.default {
            self.function(&mut function.sig, body);
        }
    }

    fn visit_item_impl_mut(&mut self, block: &mut syn::ItemImpl) {
        let is_for_lexer = self.has_lexer_type(&mut block.self_ty);
        let outer = mem::replace(&mut self.is_in_lexer_impl, is_for_lexer);
        visit_mut::visit_item_impl_mut(self, block);
        self.is_in_lexer_impl = outer;
    }

    fn visit_item_macro_mut(&mut self, item: &mut syn::ItemMacro) {
        let Some(name) = &item.ident else { return self.visit_macro_mut(&mut item.mac) };
        // A macro's parameters have no types, so any of them may be the lexer.
        let rules = item.mac.tokens.clone();
        let lexer_names = unparsed::macro_parameters(rules.clone());
        let parameters = Parameters { lexer_names, ..Parameters::default() };
        self.define(name, parameters, |reader| reader.unparsed(rules));
    }
}
