//! An action after translation: the few kinds of step that C and Rust have in common.

use lexgen_core::internal::spec::{Method, ModeId};

#[derive(Clone)]
pub struct Step {
    /// The offset of the statement that the step comes from, by which comments find their places.
    pub at: usize,
    pub kind: StepKind,
}

#[derive(Clone, PartialEq)]
pub enum StepKind {
    /// A call of one of the lexer's methods. `mode` is its argument, if that names a mode.
    Call {
        method: Method,
        argument: String,
        mode: Option<ModeId>,
    },
    If {
        condition: String,
        then: Vec<Step>,
        otherwise: Vec<Step>,
    },
    Return(Outcome),
}

#[derive(Clone, PartialEq)]
pub enum Outcome {
    Token(TokenValue),
    Terminate,
    Reject,
    /// Scanning goes on.
    Nothing,
}

#[derive(Clone, PartialEq)]
pub enum TokenValue {
    /// The constant's name in C, with its namespaces.
    Constant(String),
    /// The Rust for a `u8`.
    Character(String),
    Number(i32),
}

/// Steps that do the same are equal, wherever they come from.
impl PartialEq for Step {
    fn eq(&self, other: &Step) -> bool {
        self.kind == other.kind
    }
}

impl StepKind {
    pub fn call(method: Method, argument: impl Into<String>) -> StepKind {
        StepKind::Call { method, argument: argument.into(), mode: None }
    }

    pub fn changes_mode(&self) -> bool {
        matches!(self, StepKind::Call { method: Method::Begin | Method::Push | Method::Pop, .. })
    }

    pub fn gives_token(&self) -> bool {
        matches!(self, StepKind::Return(Outcome::Token(_)))
    }
}

/// Lists these steps and all within them, in the order of the code.
pub fn all_within(steps: &[Step]) -> impl Iterator<Item = &Step> {
    let mut pending: Vec<&Step> = steps.iter().rev().collect();
    std::iter::from_fn(move || {
        let step = pending.pop()?;
        if let StepKind::If { then, otherwise, .. } = &step.kind {
            pending.extend(otherwise.iter().rev());
            pending.extend(then.iter().rev());
        }
        Some(step)
    })
}

pub fn always_return(steps: &[Step]) -> bool {
    steps.last().is_some_and(|last| match &last.kind {
        StepKind::Call { .. } => false,
        StepKind::If { then, otherwise, .. } => always_return(then) && always_return(otherwise),
        StepKind::Return(_) => true,
    })
}
