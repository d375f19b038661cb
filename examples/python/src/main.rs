//! Prints the tokens of the Python on standard input.

fn main() -> std::io::Result<()> {
    let source = std::io::read_to_string(std::io::stdin())?;
    example_python::Python::new(source.as_str()).spanned().for_each(|item| println!("{item:?}"));
    Ok(())
}
