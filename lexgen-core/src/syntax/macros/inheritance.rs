//! Works out which modes inherit from which.

use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{ModeId, Spec};

pub struct Inheritance {
    parent_of: Vec<Option<ModeId>>,
}

impl Inheritance {
    /// `parents` has each mode that names a parent, with that name and its place. A parent that is
    /// unknown or would close a circle is reported and left out.
    pub fn resolve(
        spec: &Spec,
        parents: &[(ModeId, String, Span)],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut inheritance = Inheritance { parent_of: vec![None; spec.modes.len()] };
        for (mode, name, span) in parents {
            match inheritance.parent_named(spec, *mode, name, *span) {
                Ok(parent) => inheritance.parent_of[*mode] = Some(parent),
                Err(error) => diagnostics.push(error),
            }
        }
        inheritance
    }

    fn parent_named(
        &self,
        spec: &Spec,
        mode: ModeId,
        name: &str,
        span: Span,
    ) -> Result<ModeId, Diagnostic> {
        let Some(parent) = spec.mode_named(name) else {
            let error = Diagnostic::error(span, format!("no mode is named `{name}`"));
            let names = spec.modes.iter().map(|mode| mode.name.as_str());
            let help = "the rules outside any block are the mode `Initial`";
            return Err(error.suggest(name, names, help));
        };
        if self.lineage(parent).any(|ancestor| ancestor == mode) {
            let message = format!("`{}` would inherit from itself", spec.modes[mode].name);
            let help = "move the shared rules to a third mode";
            return Err(Diagnostic::error(span, message).help(help));
        }
        Ok(parent)
    }

    /// The mode, and then those that it inherits from, the nearest first.
    pub fn lineage(&self, mode: ModeId) -> impl Iterator<Item = ModeId> {
        std::iter::successors(Some(mode), |&ancestor| self.parent_of[ancestor])
    }

    /// The mode, and all that inherit from it.
    pub fn heirs(&self, mode: ModeId) -> Vec<ModeId> {
        let inherits = |&heir: &ModeId| self.lineage(heir).any(|ancestor| ancestor == mode);
        (0..self.parent_of.len()).filter(inherits).collect()
    }

    /// Marks the modes that have heirs, and hands the end-of-input actions down.
    pub fn apply(&self, spec: &mut Spec) {
        for (mode, parent) in self.parent_of.iter().enumerate() {
            if let Some(parent) = *parent {
                spec.modes[parent].is_inherited = true;
            }
            spec.modes[mode].end_action =
                self.lineage(mode).find_map(|ancestor| spec.modes[ancestor].end_action);
        }
    }
}
