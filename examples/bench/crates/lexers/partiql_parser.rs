#[path = "$SRC/lexer/mod.rs"]
mod lexer;
#[path = "$SRC/error.rs"]
mod error;

fn each(text: &str, visit: &mut impl Visit) {
    let mut lines = partiql_common::syntax::line_offset_tracker::LineOffsetTracker::default();
    visit.all(lexer::PartiqlLexer::new(text, &mut lines));
}
