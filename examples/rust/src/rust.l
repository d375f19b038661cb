%option unicode skip-bom lexer="Rust" token="Token"

NAME        [\p{XID_Start}_]\p{XID_Continue}*
DECIMAL     [0-9][0-9_]*
EXPONENT    [eE][+-]?_*{DECIMAL}
ESCAPE      \\(x[0-9a-fA-F]{2}|"u{"[0-9a-fA-F_]+"}"|[nrt0\\'"])

%x COMMENT

%%

\p{Pattern_White_Space}+                ;
("///"([^/\r\n][^\r\n]*)?|"//!"[^\r\n]*)    Token::DocComment
"//"[^\r\n]*                            ;

    /* Block comments nest, so each level is one entry of the mode stack. */
<*>"/*"                                 { lex.push(COMMENT); lex.more(); }
<COMMENT>{
    "*/"                                {
                                            lex.pop();
                                            if lex.mode() == COMMENT { lex.more() } else { block_comment(lex.text()) }
                                        }
    [^*/]+|[*/]                         lex.more();
    <<EOF>>                             lex.error("this comment is never closed")
}

("r#")?{NAME}                           Token::Name
'("r#")?{NAME}                          Token::Lifetime

{DECIMAL}("."{DECIMAL})?{EXPONENT}?{NAME}?  Token::Number
    /* `1.` is a number, but `1..2` and `1.max(2)` begin with `1`. */
{DECIMAL}"."/[^._\p{XID_Start}0-9]      Token::Number
{DECIMAL}(?r:\.$)                       Token::Number

b?'([^'\\\n]|{ESCAPE})'{NAME}?          Token::Character
[bc]?\"([^"\\]|\\(.|\n))*\"{NAME}?      Token::String
[bc]?r#*\"                              raw_string(lex)
[bc]?\"([^"\\]|\\(.|\n))*               lex.error("this string is never closed")

[(\[{]                                  Token::Open
[)\]}]                                  Token::Close
[-+*/%^!&|=<>@.,;:#$?~]                 Token::Punctuation
