//! Tells what all the texts of a pattern have in common.
//!
//! C lets an action read `yytext[1]` of a text with one byte, and Rust does not. So the port must
//! know how short a text can be, and which bytes it can hold. Each answer allows every text that the
//! pattern matches, and may allow more.

use lexgen_core::internal::automata::byte_set::ByteSet;
use lexgen_core::internal::spec::{Kind, Pattern};
use regex_syntax::hir::Class;
use std::collections::HashMap;

#[derive(Clone, Copy, Default)]
pub struct Shape {
    pub min_length: usize,
    pub fixed_length: Option<usize>,
    pub first_bytes: ByteSet,
    pub last_bytes: ByteSet,
    pub all_bytes: ByteSet,
    /// The pattern has a `|` or a repeat. flex then takes its length to vary, even where it cannot.
    pub has_operators: bool,
}

impl Shape {
    /// Returns the shape of a text that has either shape.
    pub fn or(self, other: Shape) -> Shape {
        let is_same_length = self.fixed_length == other.fixed_length;
        Shape {
            min_length: self.min_length.min(other.min_length),
            fixed_length: if is_same_length { self.fixed_length } else { None },
            first_bytes: self.first_bytes.union(other.first_bytes),
            last_bytes: self.last_bytes.union(other.last_bytes),
            all_bytes: self.all_bytes.union(other.all_bytes),
            has_operators: true,
        }
    }

    /// Returns the shape of this text after `yymore()` may have put any other before it.
    pub fn after_any_text(self) -> Shape {
        let any = ByteSet::range(0, u8::MAX);
        Shape { fixed_length: None, first_bytes: any, all_bytes: any, ..self }
    }

    fn one_of(bytes: ByteSet) -> Shape {
        let first_bytes = bytes;
        Shape {
            min_length: 1,
            first_bytes,
            last_bytes: bytes,
            all_bytes: bytes,
            ..Shape::default()
        }
    }

    fn followed_by(self, next: Shape) -> Shape {
        let mut joined = Shape {
            min_length: self.min_length.saturating_add(next.min_length),
            fixed_length: None,
            first_bytes: self.first_bytes,
            last_bytes: next.last_bytes,
            all_bytes: self.all_bytes.union(next.all_bytes),
            has_operators: self.has_operators || next.has_operators,
        };
        if self.min_length == 0 {
            joined.first_bytes = joined.first_bytes.union(next.first_bytes);
        }
        if next.min_length == 0 {
            joined.last_bytes = joined.last_bytes.union(self.last_bytes);
        }
        joined
    }
}

/// Remembers each node's shape, since all the uses of a definition share their nodes.
#[derive(Default)]
pub struct Shapes(HashMap<*const (), Shape>);

impl Shapes {
    pub fn of(&mut self, pattern: &Pattern) -> Shape {
        let identity = pattern.identity().cast();
        if let Some(&shape) = self.0.get(&identity) {
            return shape;
        }
        let shape = Shape { fixed_length: pattern.fixed_length, ..self.of_kind(&pattern.kind) };
        self.0.insert(identity, shape);
        shape
    }

    fn of_kind(&mut self, kind: &Kind) -> Shape {
        match kind {
            Kind::Literal(bytes) => {
                let shapes = bytes.iter().map(|&byte| Shape::one_of(ByteSet::single(byte)));
                shapes.fold(Shape::default(), Shape::followed_by)
            }
            Kind::Class(class) => Shape::one_of(bytes_of(class)),
            Kind::Assertion(..) => Shape::default(),
            Kind::Concat(parts) => {
                parts.iter().map(|part| self.of(part)).fold(Shape::default(), Shape::followed_by)
            }
            Kind::Alternation(parts) | Kind::Union(parts) => {
                parts.iter().map(|part| self.of(part)).reduce(Shape::or).unwrap_or_default()
            }
            Kind::Repeat { body, min, .. } => {
                let body = self.of(body);
                let min_length = body.min_length.saturating_mul(*min as usize);
                Shape { min_length, has_operators: true, ..body }
            }
            Kind::Intersection([left, _]) | Kind::Difference([left, _]) | Kind::Before(left, _) => {
                self.of(left)
            }
        }
    }
}

fn bytes_of(class: &Class) -> ByteSet {
    let Class::Bytes(class) = class else { return ByteSet::range(0, u8::MAX) };
    let mut bytes = ByteSet::default();
    for range in class.iter() {
        bytes.insert_range(range.start(), range.end());
    }
    bytes
}
