//! Prints the tokens of the Rust on standard input.

fn main() -> std::io::Result<()> {
    let source = std::io::read_to_string(std::io::stdin())?;
    example_rust::Rust::new(source.as_str()).spanned().for_each(|item| println!("{item:?}"));
    Ok(())
}
