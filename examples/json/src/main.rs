//! Prints the tokens of the JSON on standard input.

fn main() -> std::io::Result<()> {
    let source = std::io::read_to_string(std::io::stdin())?;
    example_json::Json::new(source.as_str()).spanned().for_each(|item| println!("{item:?}"));
    Ok(())
}
