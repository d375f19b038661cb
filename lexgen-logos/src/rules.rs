//! The module around a derived lexer's tables and direct code.

/// Declares the module `__lexgen`, whose type `Rules` stands for the automaton in `$tables`.
///
/// The module keeps the user's names from the generated ones, and those from the callbacks. The
/// derive cannot write it, since the user's path to this crate may not hold inside another module,
/// whereas `$crate` holds everywhere.
#[doc(hidden)]
#[macro_export]
macro_rules! __lexgen_rules {
    ($tables:tt) => {
        mod __lexgen {
            use $crate::__private::scanning::prelude::*;
            use $crate::__private::scanning::*;

            #[derive(Clone, Copy)]
            pub struct Rules;

            impl StaticGrammar for Rules {
                const INSTANCE: &'static Self = &Rules;
            }

            const _: () = $tables;
        }
    };
}
