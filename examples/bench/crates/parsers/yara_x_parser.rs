use crate::tokenizer::{Token, Tokenizer};

/// Changes modes where the crate's parser would.
fn each(text: &str, visit: &mut impl Visit) {
    let mut tokenizer = Tokenizer::new(text.as_bytes());
    let (mut follows_equal, mut is_in_hex) = (false, false);
    while let Some(token) = &tokenizer.next_token() {
        match token {
            Token::L_BRACE(_) if follows_equal => {
                tokenizer.enter_hex_pattern_mode();
                is_in_hex = true;
            }
            Token::L_BRACKET(_) if is_in_hex => tokenizer.enter_hex_jump_mode(),
            Token::R_BRACE(_) => is_in_hex = false,
            _ => {}
        }
        if !matches!(token, Token::WHITESPACE(_)) {
            follows_equal = matches!(token, Token::EQUAL(_));
        }
        visit.item(token);
    }
}

fn parse(text: &str, visit: &mut impl Visit) {
    visit.all(crate::Parser::new(text.as_bytes()));
}
