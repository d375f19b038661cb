//! Chooses among the lexers of a file. Each error is a message for the user.

use super::SpecFile;
use lexgen_core::internal::load::Loaded;

impl SpecFile {
    /// Returns the lexers with this name, or all of them if no name is given. The name is ignored
    /// for a `.l` file, which holds only one.
    pub fn into_lexers(self, wanted: Option<&str>) -> Result<Vec<Loaded>, String> {
        let mut lexers = self.lexers;
        let Some(wanted) = wanted else { return Ok(lexers) };
        if !self.is_rust {
            return Ok(lexers);
        }
        let all_names = names(&lexers);
        // A lexer whose name could not be read may be the wanted one, so its errors must be shown.
        lexers.retain(|lexer| lexer.spec.name.is_empty() || lexer.spec.name == wanted);
        if lexers.is_empty() {
            return Err(format!("{} has no lexer of that name; it has {all_names}", self.name));
        }
        Ok(lexers)
    }

    /// Returns the one lexer that is meant. A file's only `lexer!` is taken over any enums beside
    /// it.
    pub fn into_lexer(self, wanted: Option<&str>) -> Result<Loaded, String> {
        let file_name = self.name.clone();
        let mut lexers = self.into_lexers(wanted)?;
        let is_macro = |lexer: &Loaded| lexer.spec.derive.is_none();
        if lexers.iter().filter(|lexer| is_macro(lexer)).count() == 1 {
            lexers.retain(is_macro);
        }
        if lexers.len() > 1 {
            let names = names(&lexers);
            return Err(format!("{file_name} has the lexers {names}; choose one with --lexer"));
        }
        Ok(lexers.remove(0))
    }
}

fn names(lexers: &[Loaded]) -> String {
    let names: Vec<&str> = lexers.iter().map(|lexer| lexer.spec.name.as_str()).collect();
    names.join(", ")
}
