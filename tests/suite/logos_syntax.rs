//! The forms that an enum, its generics and its attributes may take in the derive.

use crate::support::tools::Folder;
use lexgen_logos::{Lexer, Logos};

fn tokens<'s, T: Logos<'s, Source = str, Extras = (), Error = ()>>(input: &'s str) -> Vec<T> {
    T::lexer(input).map(Result::unwrap).collect()
}

#[test]
fn an_attribute_takes_any_kind_of_bracket() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos[crate = lexgen_logos]]
    #[logos{skip " "}]
    enum Token {
        #[regex["[a-z]+", priority = 1]]
        Word,
        #[token{";"}]
        Stop,
    }
    assert_eq!(tokens::<Token>("ab ;"), [Token::Word, Token::Stop]);
}

#[test]
fn any_path_is_a_callback() {
    trait Pair<A> {
        type Second;
    }
    trait Measure<A, B> {
        fn measure(lex: &Lexer<Token>) -> usize {
            lex.slice().len() + size_of::<(A, B)>()
        }
    }
    impl Measure<u8, u8> for () {}
    fn size_of_pointer<T: ?Sized>(_: &Lexer<Token>) -> usize {
        size_of::<&T>()
    }
    mod callback {
        pub fn error<T>(_: T) {}
    }

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexgen_logos, error((), callback::error))]
    enum Token {
        #[token("a", <() as Measure<u8, u8>>::measure, priority = 3)]
        #[token("b", size_of_pointer::<dyn Pair<u8, Second = u8>>, priority = 3)]
        #[token("c", callback = size_of_pointer::<Result<u8, u8>>)]
        Size(usize),
    }
    let word = size_of::<usize>();
    assert_eq!(tokens::<Token>("abc"), [3, 2 * word, word].map(Token::Size));
}

#[test]
fn the_sources_lifetime_is_found_in_bounds_types_and_callbacks() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexgen_logos)]
    enum Bounded<'a, T: From<&'a str> = String, const N: usize = 2>
    where
        T: 'a,
    {
        #[regex("[a-z]+", |lex| <T as From<&'a str>>::from(lex.slice()))]
        Word(T),
        #[token("1", |lex| [lex.slice(); N])]
        Copies([&'a str; N]),
    }
    let expected = [Bounded::Word("ab".to_owned()), Bounded::Copies(["1", "1"])];
    assert_eq!(tokens::<Bounded>("ab1"), expected);
}

#[test]
fn the_sources_lifetime_is_found_in_concrete_types() {
    macro_rules! same {
        ($type:ty) => {
            $type
        };
    }

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexgen_logos, type A = (&str, &'x str), type B = same!(&str))]
    enum Concrete<A, B> {
        #[token("a", |lex| (lex.slice(), lex.remainder()))]
        Split(A),
        #[token("b")]
        Text(B),
    }
    assert_eq!(tokens::<Concrete<_, _>>("ab"), [Concrete::Split(("a", "b")), Concrete::Text("b")]);
}

#[test]
fn every_part_may_be_a_fragment() {
    macro_rules! define {
        ($visibility:vis $name:ident<$source:lifetime, $parameter:ident: $bound:path>, #[$setting:meta],
         #[$rule:meta] $field:ty, $attribute:path, $text:literal, $callback:path, $number:expr) => {
            #[derive(Logos, Debug, PartialEq)]
            #[logos(crate = lexgen_logos)]
            #[$setting]
            #[repr(u8)]
            $visibility enum $name<$source, $parameter: $bound> where $field: Copy {
                #[$rule]
                Word($field) = $number,
                #[$attribute($text, $callback)]
                Made($parameter),
            }
        };
    }
    fn make<'a, T: Default>(_: &mut Lexer<'a, Token<'a, T>>) -> T {
        T::default()
    }
    define!(Token<'a, T: Default>, #[logos(skip " ")],
        #[regex("[a-z]+")] &'a str, token, "!", make::<T>, 1 + 2);
    assert_eq!(tokens::<Token<u8>>("ab !"), [Token::Word("ab"), Token::Made(0)]);
}

#[test]
fn check_tells_deep_nesting_from_a_long_enum() {
    let check = |variants: String| {
        let file = format!("#[derive(Logos)] enum Token {{ {variants} }}");
        Folder::with(&[("a.rs", &file)]).lexgen("check a.rs")
    };
    for level in ["&", "A<B, ", "A<fn() -> B, "] {
        let field = level.repeat(3000);
        check(format!("#[token(\"a\")] A({field})")).exits(1).says(&["nests too deeply"]);
    }
    check("/// A line.\n".repeat(1500) + "#[token(\"a\")] A").exits(0);
    let shifts: Vec<String> = (0..1500).map(|number| format!("A{number} = N << 8,")).collect();
    check(shifts.concat() + "#[token(\"a\")] A").exits(0);
    check("#[token(\"a\")] A B".to_owned()).exits(1).says(&["a.rs:1:47", "not valid Rust"]);
}
