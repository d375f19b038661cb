//! What the C lexer costs a user's build, in time and in bytes.

use crate::Outcome;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

macro_rules! generated {
    ($name:literal) => {
        include_str!(concat!(env!("OUT_DIR"), "/", $name, ".txt"))
    };
}

const REPEATS: usize = 2;

fn edited(lexer: &str) -> String {
    lexer.replace("\"while\"", "\"whilst\"")
}

struct Crate<'c> {
    folder: &'c Path,
    dependency: String,
    /// An expression for the tokens of `text`.
    tokens: &'static str,
}

impl Crate<'_> {
    fn write(&self, lexer: &str) -> Outcome {
        let package = "[package]\nname = \"user\"\nversion = \"0.0.0\"\nedition = \"2024\"\n[profile.release]\nstrip = true";
        let main = format!(
            "fn main() {{ let text = std::io::read_to_string(std::io::stdin()).unwrap(); println!(\"{{}}\", {}.sum::<usize>()); }}",
            self.tokens
        );
        fs::create_dir_all(self.folder.join("src"))?;
        fs::write(
            self.folder.join("Cargo.toml"),
            format!("{package}\n[dependencies]\n{}\n", self.dependency),
        )?;
        Ok(fs::write(self.folder.join("src/main.rs"), format!("{lexer}\n{main}\n"))?)
    }

    /// The seconds that the command took.
    fn cargo(&self, arguments: &[&str]) -> Outcome<f64> {
        let start = Instant::now();
        let output = Command::new(env!("CARGO"))
            .args(arguments)
            .current_dir(self.folder)
            .env_remove("CARGO_TARGET_DIR")
            .output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        Ok(start.elapsed().as_secs_f64())
    }

    /// The best times for a clean debug build, and for a rebuild after a keyword has changed.
    fn times(&self, lexer: &str) -> Outcome<[f64; 2]> {
        let mut best = [f64::MAX; 2];
        for _ in 0..REPEATS {
            self.write(lexer)?;
            self.cargo(&["fetch"])?;
            self.cargo(&["clean"])?;
            best[0] = best[0].min(self.cargo(&["build"])?);
            self.write(&edited(lexer))?;
            best[1] = best[1].min(self.cargo(&["build"])?);
        }
        Ok(best)
    }

    fn binary_size(&self, lexer: &str) -> Outcome<u64> {
        self.write(lexer)?;
        self.cargo(&["build", "--release"])?;
        Ok(fs::metadata(
            self.folder.join("target/release/user").with_extension(std::env::consts::EXE_EXTENSION),
        )?
        .len())
    }
}

pub fn report() -> Outcome {
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let path =
        |name: &str| format!("package = '{name}', path = '{}'", repository.join(name).display());
    let ours = Crate {
        folder,
        dependency: format!("lexgen-macro = {{ {} }}", path("lexgen-macro")),
        tokens: "Lexer::new(&text).flatten().map(|it| it as usize)",
    };
    let logos = Crate {
        folder,
        dependency: "logos = '0.16'".to_owned(),
        tokens: "logos::Lexer::<M0>::new(&text).flatten().map(|it| it as usize)",
    };
    let derive = Crate { dependency: format!("logos = {{ {} }}", path("lexgen-logos")), ..logos };

    println!("| debug build, seconds | `lexer!` | `lexgen-logos` | logos |\n|---|--:|--:|--:|");
    for (name, as_macro, as_enum) in [
        ("C", generated!("c_macro"), generated!("c_logos")),
        ("C with Unicode names", generated!("c_unicode_macro"), generated!("c_unicode_logos")),
        ("400 keywords", generated!("keywords_macro"), generated!("keywords_logos")),
    ] {
        let times = [
            ours.times(&as_macro.replace("OPTIONS", ""))?,
            derive.times(as_enum)?,
            logos.times(as_enum)?,
        ];
        for (index, build) in ["clean", "after an edit"].iter().enumerate() {
            let cells = times.map(|it| format!("{:.2}", it[index])).join(" | ");
            println!("| {name}, {build} | {cells} |");
        }
    }

    let baseline =
        Crate { folder, dependency: String::new(), tokens: "text.bytes().map(usize::from)" }
            .binary_size("")?;
    println!("\n| the C lexer in a release binary | KB | seconds to rebuild |\n|---|--:|--:|");
    let row = |name: &str, user: &Crate<'_>, lexer: &str| -> Outcome {
        let size = (user.binary_size(lexer)? - baseline) / 1000;
        user.write(&edited(lexer))?;
        println!("| {name} | {size} | {:.2} |", user.cargo(&["build", "--release"])?);
        Ok(())
    };
    for options in ["", "simd", "engine = \"table\"", "engine = \"direct\"", "engine = \"compact\""]
    {
        let name = if options.is_empty() { "default" } else { options };
        row(name, &ours, &generated!("c_macro").replace("OPTIONS", options))?;
    }
    row("lexgen-logos", &derive, generated!("c_logos"))?;
    row("logos", &logos, generated!("c_logos"))
}
