/* The tokens of C11, before preprocessing. After a change: lexgen src/c11.l */
%option lexer="C11" token="Token"
%{
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Keyword,
    Name,
    Integer,
    Float,
    Character,
    String,
    Punctuator,
}
%}

D           [0-9]
H           [0-9a-fA-F]
UNIVERSAL   \\u{H}{4}|\\U{H}{8}
    /* As in GCC, a name may also hold `$` and UTF-8. */
LETTER      [A-Za-z_$\x80-\xff]|{UNIVERSAL}
INT_SUFFIX  [uU](l|L|ll|LL)?|(l|L|ll|LL)[uU]?
EXPONENT    [eE][+-]?{D}+
BINARY_EXPONENT [pP][+-]?{D}+
ESCAPE      \\(.|\r?\n)

%%

[ \t\v\f\r\n]+|\\\r?\n                              ;
"/*"([^*]|"*"+[^*/])*"*"+"/"                        ;
"//"([^\n]|\\\r?\n)*                                ;
"/*"([^*]|"*"+[^*/])*"*"*                           lex.error("this comment is never closed")

auto|break|case|char|const|continue|default|do      |
double|else|enum|extern|float|for|goto|if|inline    |
int|long|register|restrict|return|short|signed      |
sizeof|static|struct|switch|typedef|union|unsigned  |
void|volatile|while|_Alignas|_Alignof|_Atomic|_Bool |
_Complex|_Generic|_Imaginary|_Noreturn              |
_Static_assert|_Thread_local                        Token::Keyword
{LETTER}({LETTER}|{D})*                             Token::Name

(0[xX]{H}+|0[0-7]*|[1-9]{D}*){INT_SUFFIX}?          Token::Integer
({D}*"."{D}+|{D}+"."){EXPONENT}?[fFlL]?             |
{D}+{EXPONENT}[fFlL]?                               |
0[xX]({H}*"."{H}+|{H}+"."?){BINARY_EXPONENT}[fFlL]? Token::Float
[uUL]?'([^'\\\n]|{ESCAPE})+'                        Token::Character
(u8|[uUL])?\"([^"\\\n]|{ESCAPE})*\"                 Token::String

[][(){}.&*+~!/%<>^|?:;=,#-]                         |
"->"|"++"|"--"|"<<"|">>"|"&&"|"||"|"..."|"##"       |
([-+*/%&^|<>=!]|"<<"|">>")=                         |
"<:"|":>"|"<%"|"%>"|"%:"|"%:%:"                     Token::Punctuator
