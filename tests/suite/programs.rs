//! Whole programs in `tests/programs`. The first line of each says what it must print.

use crate::support::tools::{Folder, repository};

#[test]
fn each_prints_what_its_first_line_says() {
    let folder = Folder::with(&[]);
    folder.make_crate("programs", "dependencies", "lexgen-macro");
    let mut expected = Vec::new();
    for entry in std::fs::read_dir(repository().join("tests/programs")).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let file = format!("src/bin/{}", path.file_name().unwrap().to_str().unwrap());
        folder.write(&file, &text);
        if path.extension().unwrap() == "l" {
            folder.lexgen(&file).quietly();
        }
        let line = text.lines().next().unwrap().split_once("prints: ").unwrap().1;
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        expected.push((name, format!("{}\n", line.trim_end_matches(" */"))));
    }
    folder.cargo("build", "").exits(0);
    for (name, line) in expected {
        assert_eq!(folder.run(&Folder::built(&name), &[], "").quietly(), line, "{name}");
    }
}
