//! Writes a lexer as Rust: one private module with the scanning code and the tables, and around
//! it the user's types, from the templates.

mod actions;
mod bytes;
mod captures;
#[cfg(feature = "logos")]
pub mod derive;
mod direct;
mod features;
#[cfg(feature = "build")]
pub mod file;
mod generics;
mod hygiene;
mod lints;
mod module;
mod runtime_files;
mod template;
#[cfg(feature = "macro")]
pub mod tokens;
pub mod values;
mod wiring;

#[cfg(feature = "logos")]
pub use runtime_files::shared_copy;
pub use wiring::wire;

use crate::compile::Automaton;
use crate::diagnostic::Span;
use crate::spec::captures::Capture;
use crate::spec::{Action, ActionId, Notation, Spec};
use crate::tables::{Program, captures::OwnedCaptureTable};
use features::{Feature, Features};
use hygiene::ParameterNames;
use proc_macro2::TokenStream;
use std::fmt::Write;
use template::Template;

/// Puts the user's code into generated text: as it is for a file, or as a placeholder for
/// tokens, whose spans must survive.
trait Splice {
    fn tokens(&mut self, tokens: &TokenStream) -> String;
    /// Writes the statements of an action, with each value that it can have passed to the
    /// function that `values` chooses.
    fn action(&mut self, action: &Action) -> String;
    /// Writes the declaration of a constant that actions may use.
    fn constant(&mut self, declaration: String, _origin: Span) -> String {
        declaration
    }
    /// Whether `#[diagnostic::…]` is sure to compile, as it does not under `no_implicit_prelude`.
    fn has_tool_prelude(&self) -> bool {
        false
    }
    /// Writes a statement that keeps a capture from being unused, where the user has not asked for
    /// it by name.
    fn mention(&self, _: &Capture) -> String {
        String::new()
    }
    /// Whether the action's code stands on its own line of the output, before all that `generate` gives.
    fn is_placed(&self, _: Option<ActionId>) -> bool {
        false
    }
}

struct Generated {
    api: String,
    module: String,
    /// This goes around the actions that are placed.
    #[cfg_attr(not(feature = "build"), expect(dead_code, reason = "only a file places actions"))]
    frame: actions::Frame,
}

const API: [&str; 7] = [
    include_str!("templates/lexer.rs.in"),
    include_str!("templates/iterator.rs.in"),
    include_str!("templates/checkpoint.rs.in"),
    include_str!("templates/bulk.rs.in"),
    include_str!("templates/stream.rs.in"),
    include_str!("templates/history.rs.in"),
    include_str!("templates/main.rs.in"),
];

/// A feed and a reader both have these methods.
const STREAM_METHODS: &str = include_str!("templates/stream_methods.rs.in");

fn generate(spec: &Spec, automaton: &Automaton, splice: &mut dyn Splice) -> Generated {
    let (wiring, numbered) = wire(spec);
    let program = Program::new(spec, automaton, wiring);
    let mut capture_tables = Vec::new();
    for (action, plan) in &automaton.capture_plans {
        capture_tables.push((*action, OwnedCaptureTable::new(plan)));
    }

    // Each value may use those that are set before it.
    let features = Features::of(spec, &program, splice.has_tool_prelude());
    let mut template = Template::new(features, ParameterNames::new(spec));
    describe_runtime(spec, &mut template);
    lints::describe(spec, &mut template);
    hygiene::describe_lexer_variable(spec, &mut template);
    describe_types(spec, splice, &mut template);
    describe_modes(spec, splice, &mut template);
    template.set("print_macros", print_macros(&module_name(&spec.name)));
    template.set("helpers", template.fill(include_str!("templates/helpers.rs.in")));
    template.set("action_scope", template.fill(include_str!("templates/action_scope.rs.in")));
    let frame = actions::describe(spec, &numbered, splice, &mut template);
    let api = template.fill(&API.concat().replace("$stream_methods", STREAM_METHODS));
    Generated { module: module::write(&program, &capture_tables, &template), api, frame }
}

/// Names the runtime's parts of which there is a choice.
fn describe_runtime(spec: &Spec, template: &mut Template) {
    let options = &spec.options;
    let streams = spec.streams();
    let has_vectors = options.uses_vectors();
    template.set("runs", if has_vectors { "simd::runs" } else { "engines::runs_portable" });
    template.set(
        "standard_output",
        if options.main { "buffered::write" } else { "output::unbuffered" },
    );
    template.set("buffers_output", template.features.has(Feature::BuffersOutput).to_string());
    template.set("storage", if options.no_alloc { "inline" } else { "heap" });
    // A stream lends its scanner to a lexer for each token, so moving it must be cheap.
    template.set("Held", if streams { "alloc::boxed::Box<Scanner>" } else { "Scanner" });
    template.set("Buffer", if spec.text { "alloc::string::String" } else { "alloc::vec::Vec<u8>" });
    template
        .set("output_lifetime", if streams { "'static" } else { spec.generics.input_lifetime() });
}

/// Writes macros that hide the standard `print!` and `println!` from the actions, and from nothing else.
fn print_macros(module: &str) -> String {
    let text = format!("{module}::core::format_args!($($all)*)");
    let print = format!("{module}::actions::buffered::print({text})");
    let println =
        format!(r#"() => {{ print!("\n") }}; ($($all:tt)*) => {{ print!("{{}}\n", {text}) }};"#);
    format!(
        "        #[allow(unused_macros)] macro_rules! print {{ ($($all:tt)*) => {{ {print} }}; }}\n        \
         #[allow(unused_macros)] macro_rules! println {{ {println} }}"
    )
}

fn describe_types(spec: &Spec, splice: &mut dyn Splice, template: &mut Template) {
    let module = module_name(&spec.name);
    describe_users_types(spec, &module, splice, template);
    template.set("vis", splice.tokens(&spec.visibility));
    template.set("attributes", attributes(spec, splice));
    // Plain `rustc` reads a file as edition 2015, where a `use` path begins at the crate's root.
    template.set("here", if spec.notation == Notation::Lex { "self::" } else { "" });
    template.set("Name", &spec.name);
    // The user's module may have its own items of these names.
    for name in
        ["Option", "Some", "None", "Result", "Ok", "Err", "Clone", "Default", "From", "Iterator"]
    {
        template.set(name, format!("{module}::{name}"));
    }
    template.set("Range", format!("{module}::core::ops::Range<{module}::usize>"));
    template.set("rt", module);
    generics::describe(spec, splice, template);
    describe_derived_types(spec, template);
}

/// Names the types that the spec may choose, or else their defaults.
fn describe_users_types(
    spec: &Spec,
    module: &str,
    splice: &mut dyn Splice,
    template: &mut Template,
) {
    let mut written =
        |tokens: &Option<TokenStream>| tokens.as_ref().map(|tokens| splice.tokens(tokens));
    if let Some(error) = written(&spec.error_type) {
        template.set("Policy", format!("{module}::actions::value::Custom<{error}>"));
        template.set("Error", error);
    } else {
        template.set("Policy", format!("{module}::actions::value::Plain"));
        template.set("Error", format!("{}Error", spec.name));
    }
    let no_token = format!("{module}::core::convert::Infallible");
    template.set("Token", written(&spec.token_type).unwrap_or(no_token));
    template.set("State", written(&spec.state_type).unwrap_or("()".to_owned()));
    if spec.text {
        template.set("Input", format!("{module}::str"));
        template.set("bytes", "input.as_bytes()");
    } else {
        template.set("Input", format!("[{module}::u8]"));
        template.set("bytes", "input");
    }
}

/// Writes the lexer's attributes, with a doc comment of ours if they have none.
fn attributes(spec: &Spec, splice: &mut dyn Splice) -> String {
    let mut text = String::new();
    if !spec.attributes.to_string().contains("doc") {
        text.push_str("/// Splits its input into tokens, as an iterator.");
    }
    if !spec.attributes.is_empty() {
        text.push('\n');
    }
    text + &splice.tokens(&spec.attributes)
}

/// Names the types and the bounds that are built from others. Each may use those before it.
fn describe_derived_types(spec: &Spec, template: &mut Template) {
    let own_error = if spec.error_type.is_some() {
        "$Err(Self::__own_error(__error))"
    } else {
        "$Err($rt::actions::value::Displayed::Own(__error))"
    };
    // Where the compiler cannot be told how to word a message, it at least shows this line.
    let hint = "// An action's value must be a token, an `Option` of one, an error, or `()`.";
    for (name, value) in [
        ("Item", "$Result<$Token, $Error>"),
        ("Step", "$rt::actions::value::Step<$Token, $Policy>"),
        ("Emitted", if spec.emits() { "$rt::actions::emitted::Queue<$Item>" } else { "()" }),
        (
            "Output",
            if spec.echoes() { "$rt::actions::output::Output<$output_lifetime>" } else { "()" },
        ),
        (
            "Feed",
            "$rt::input::feed::Feed<$rt::Buffer, $rt::input::feed::Parts<$rt::Rules, $State, $Emitted, $Output>>",
        ),
        // The `for` defers a bound that may be false, so that the items which need it just go unused.
        ("copyable", "    for<$any> $State: $Clone,\n#if Emit\n    for<$any> $Item: $Clone,\n#end"),
        // A history needs this of its state, which in a generic lexer may depend on the arguments.
        ("comparable", "#if Generic\n    for<$any> $State: $Clone + $rt::PartialEq,\n#end"),
        ("own_error", own_error),
        ("value_hint", hint),
    ] {
        template.set(name, template.fill_inline(value));
    }
}

/// Names a lexer's private module. The name is in snake case, and no two lexers share one.
fn module_name(lexer: &str) -> String {
    let spell = |letter: char| match letter {
        '_' => "_0".to_owned(),
        _ if letter.is_uppercase() => format!("_{}", letter.to_lowercase()),
        _ => letter.to_string(),
    };
    format!("__lexgen{}", lexer.chars().map(spell).collect::<String>())
}

fn describe_modes(spec: &Spec, splice: &mut dyn Splice, template: &mut Template) {
    let mode_type = format!("{}Mode", spec.name);
    let mut variants = String::new();
    let mut constants = String::new();
    let mut all = String::new();
    for mode in &spec.modes {
        let name = mode.identifier();
        _ = writeln!(variants, "        /// The mode `{}`.\n        {name},", mode.name);
        let constant =
            splice.constant(format!("const {name}: {mode_type} = {mode_type}::{name};"), mode.span);
        _ = writeln!(constants, "        {constant}");
        _ = writeln!(all, "        Self::{name},");
    }
    template.set("mode_variants", variants.trim_end());
    template.set("mode_constants", constants.trim_end());
    template.set("all_modes", all.trim_end());
}
