//! Lists the names that code declares and the names that it uses, without regard to scopes.

use super::macros::Arguments;
use super::name_of;
use proc_macro2::TokenStream;
use std::collections::HashSet;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Item, Path, Stmt, Token, Type, UseTree};

/// The compiler knows these attributes itself, and they add no code.
const INERT_ATTRIBUTES: &str =
    "allow cfg cold default deny doc expect forbid inline must_use non_exhaustive repr warn";

/// A path, as the names of its segments. A leading `::` is an empty first segment.
pub type Segments = Vec<String>;

#[derive(Default)]
pub struct Names {
    /// The types, traits and generic parameters that the code declares.
    pub types: HashSet<String>,
    /// The functions, constants, statics and variants that it declares.
    pub values: HashSet<String>,
    /// The names that its patterns bind.
    pub variables: HashSet<String>,
    /// The names that its `use` items bring into scope.
    pub imported: HashSet<String>,
    /// The paths that those items import.
    pub imports: Vec<Segments>,
    /// The paths of the macros that it calls.
    pub macros: Vec<Segments>,
    /// All other paths in it, those of derives included.
    pub paths: Vec<Segments>,
    /// The code may do what these names do not show. It has `mod`, `extern` or `unsafe`, defines a
    /// macro, or has an attribute or a macro's arguments that could not be read.
    pub is_incomplete: bool,
}

impl Names {
    pub fn of(statements: &mut [Stmt]) -> Self {
        let mut names = Names::default();
        for statement in statements {
            names.visit_stmt_mut(statement);
        }
        names
    }

    pub fn add_type(&mut self, written: &TokenStream) {
        match syn::parse2::<Type>(written.clone()) {
            Ok(mut written) => self.visit_type_mut(&mut written),
            Err(_) => self.is_incomplete = true,
        }
    }

    /// `path` has the segments before this part of a `use` item.
    fn import(&mut self, mut path: Segments, tree: &UseTree) {
        match tree {
            UseTree::Path(inner) => {
                path.push(name_of(&inner.ident));
                self.import(path, &inner.tree);
            }
            UseTree::Group(group) => {
                for inner in &group.items {
                    self.import(path.clone(), inner);
                }
            }
            UseTree::Name(last) => {
                if last.ident != "self" {
                    path.push(name_of(&last.ident));
                }
                self.imported.extend(path.last().cloned());
                self.imports.push(path);
            }
            UseTree::Rename(last) => {
                path.push(name_of(&last.ident));
                self.imported.insert(name_of(&last.rename));
                self.imports.push(path);
            }
            UseTree::Glob(_) => self.imports.push(path),
        }
    }
}

fn root(leading_colon: Option<&Token![::]>) -> Segments {
    if leading_colon.is_some() { vec![String::new()] } else { Vec::new() }
}

fn segments(path: &Path) -> Segments {
    let mut names = root(path.leading_colon.as_ref());
    names.extend(path.segments.iter().map(|segment| name_of(&segment.ident)));
    names
}

impl VisitMut for Names {
    fn visit_item_mut(&mut self, item: &mut Item) {
        match &*item {
            Item::Enum(item) => _ = self.types.insert(name_of(&item.ident)),
            Item::Struct(item) => _ = self.types.insert(name_of(&item.ident)),
            Item::Trait(item) => _ = self.types.insert(name_of(&item.ident)),
            Item::Type(item) => _ = self.types.insert(name_of(&item.ident)),
            Item::Const(item) => _ = self.values.insert(name_of(&item.ident)),
            Item::Fn(item) => _ = self.values.insert(name_of(&item.sig.ident)),
            Item::Static(item) => _ = self.values.insert(name_of(&item.ident)),
            Item::Use(item) => self.import(root(item.leading_colon.as_ref()), &item.tree),
            Item::Impl(item) => self.is_incomplete |= item.unsafety.is_some(),
            Item::Macro(item) => self.is_incomplete |= item.ident.is_some(),
            _ => self.is_incomplete = true,
        }
        visit_mut::visit_item_mut(self, item);
    }

    fn visit_variant_mut(&mut self, variant: &mut syn::Variant) {
        self.values.insert(name_of(&variant.ident));
        visit_mut::visit_variant_mut(self, variant);
    }

    fn visit_type_param_mut(&mut self, parameter: &mut syn::TypeParam) {
        self.types.insert(name_of(&parameter.ident));
        visit_mut::visit_type_param_mut(self, parameter);
    }

    fn visit_const_param_mut(&mut self, parameter: &mut syn::ConstParam) {
        self.values.insert(name_of(&parameter.ident));
        visit_mut::visit_const_param_mut(self, parameter);
    }

    fn visit_pat_ident_mut(&mut self, variable: &mut syn::PatIdent) {
        self.variables.insert(name_of(&variable.ident));
        visit_mut::visit_pat_ident_mut(self, variable);
    }

    fn visit_path_mut(&mut self, path: &mut Path) {
        self.paths.push(segments(path));
        visit_mut::visit_path_mut(self, path);
    }

    /// The path in `pub(crate)` names nothing that could run.
    fn visit_visibility_mut(&mut self, _: &mut syn::Visibility) {}

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        self.macros.push(segments(&call.path));
        match Arguments::of(call) {
            Some(arguments) => arguments.visit(self),
            None => self.is_incomplete = true,
        }
    }

    fn visit_attribute_mut(&mut self, attribute: &mut syn::Attribute) {
        let path = attribute.path();
        if !path.is_ident("derive") {
            self.is_incomplete |= !INERT_ATTRIBUTES.split(' ').any(|name| path.is_ident(name));
            return;
        }
        match attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated) {
            Ok(derives) => self.paths.extend(derives.iter().map(segments)),
            Err(_) => self.is_incomplete = true,
        }
    }

    fn visit_expr_unsafe_mut(&mut self, _: &mut syn::ExprUnsafe) {
        self.is_incomplete = true;
    }

    fn visit_safety_mut(&mut self, safety: &mut syn::Safety) {
        self.is_incomplete |= matches!(safety, syn::Safety::Unsafe(_));
    }

    fn visit_abi_mut(&mut self, _: &mut syn::Abi) {
        self.is_incomplete = true;
    }

    /// syn keeps as tokens the syntax for which it has no type, and an empty statement.
    fn visit_token_stream_mut(&mut self, tokens: &mut TokenStream) {
        self.is_incomplete |= !tokens.is_empty();
    }
}
