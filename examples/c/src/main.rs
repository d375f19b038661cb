//! Prints the tokens of the C on standard input.

fn main() -> std::io::Result<()> {
    let source = std::io::read_to_string(std::io::stdin())?;
    example_c::C11::new(source.as_bytes()).spanned().for_each(|item| println!("{item:?}"));
    Ok(())
}
