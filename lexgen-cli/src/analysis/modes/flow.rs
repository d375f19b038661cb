//! Lists each sequence of mode changes that an action can make.
//!
//! The fold carries a set of paths through the action's tree, where a path is the changes made so
//! far. A change extends each path, a choice unites what its branches make of them, and a return sets
//! them aside. The list may have too many sequences, but it has too few only if it says so.

use lexgen_core::internal::spec::{ModeChange, Tree};
use std::collections::BTreeSet;

/// Each choice may double the paths, so a change extends no more than this many.
const MAX_PATHS: usize = 64;

type Paths = BTreeSet<Vec<ModeChange>>;

pub struct Sequences {
    pub known: Vec<Vec<ModeChange>>,
    /// The action can make others, which its code does not show.
    pub has_others: bool,
}

pub fn sequences(action: &Tree) -> Sequences {
    if !action.nodes().any(Tree::changes_mode) {
        return Sequences { known: vec![Vec::new()], has_others: false };
    }
    let mut flow = Flow { returned: Paths::new(), has_others: false };
    let mut paths = flow.follow(action, Paths::from([Vec::new()]));
    paths.append(&mut flow.returned);
    Sequences { known: paths.into_iter().collect(), has_others: flow.has_others }
}

struct Flow {
    /// The paths that have left the action.
    returned: Paths,
    has_others: bool,
}

impl Flow {
    /// Takes the paths that lead to the code, and gives those that go on after it.
    fn follow(&mut self, code: &Tree, mut paths: Paths) -> Paths {
        match code {
            Tree::Sequence(parts) => {
                parts.iter().fold(paths, |paths, part| self.follow(part, paths))
            }
            Tree::Choice(branches) => {
                branches.iter().flat_map(|branch| self.follow(branch, paths.clone())).collect()
            }
            Tree::Loop(body) => self.follow_loop(body, paths),
            // The paths that return from a function go on after its call.
            Tree::Inlined(body) => {
                let outer = std::mem::take(&mut self.returned);
                let mut after = self.follow(body, paths);
                after.extend(std::mem::replace(&mut self.returned, outer));
                after
            }
            Tree::Return(_) => {
                self.returned.append(&mut paths);
                Paths::new()
            }
            Tree::Method { .. } if code.changes_mode() => self.extend(paths, code.mode_change()),
            Tree::Unknown => {
                self.has_others = true;
                paths
            }
            Tree::Method { .. } | Tree::Call(_) | Tree::Mention(_) => paths,
        }
    }

    fn follow_loop(&mut self, body: &Tree, mut paths: Paths) -> Paths {
        // One round shows every mode that a `begin` can leave the lexer in. But the stack depends on
        // the number of rounds.
        let mut changes = body.nodes().filter_map(Tree::mode_change);
        self.has_others |= changes.any(|change| !matches!(change, ModeChange::Begin(_)));
        let mut after_one_round = self.follow(body, paths.clone());
        paths.append(&mut after_one_round);

        // A later round may return with the changes of an earlier one.
        if body.returns().next().is_some() {
            self.returned.extend(paths.iter().cloned());
        }
        paths
    }

    /// The change is `None` if the code computes its mode.
    fn extend(&mut self, paths: Paths, change: Option<ModeChange>) -> Paths {
        let Some(change) = change else {
            self.has_others = true;
            return paths;
        };
        self.has_others |= paths.len() > MAX_PATHS;
        let mut extended = Paths::new();
        for mut path in paths.into_iter().take(MAX_PATHS) {
            path.push(change);
            extended.insert(path);
        }
        extended
    }
}
