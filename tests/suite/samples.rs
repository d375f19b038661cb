//! The samples work as written, from crates outside this workspace.

use crate::support::tools::{Folder, repository, sample};

#[test]
fn the_macro() {
    let folder = Folder::with(&[("calc.rs", &sample("calc_macro.rs"))]);
    folder.rustc_with_lexgen("--edition 2021 calc.rs").quietly();
    let ran = folder.run("./calc", &[], sample("calc.input")).exits(0);
    assert_eq!(ran.stdout, sample("calc.expected"));
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: builds lexgen again")]
fn the_macro_through_cargo() {
    let folder = Folder::with(&[("src/main.rs", &sample("calc_macro.rs"))]);
    folder.make_crate("calc-macro", "dependencies", "lexgen-macro");
    let ran = folder.cargo("run", &sample("calc.input")).exits(0);
    assert_eq!(ran.stdout, sample("calc.expected"));
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: builds lexgen again")]
fn the_build_script_reruns_warns_and_fails_with_diagnostics() {
    let (spec, main, build) = (sample("calc.l"), sample("calc_main.rs"), sample("calc_build.rs"));
    let folder =
        Folder::with(&[("src/calc.l", &spec), ("src/main.rs", &main), ("build.rs", &build)]);
    folder.make_crate("calc-build", "build-dependencies", "lexgen-core");
    let ran = folder.cargo("run", &sample("calc.input")).exits(0);
    assert_eq!(ran.stdout, sample("calc.expected"));
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);

    folder.write("src/calc.l", format!("{spec}\"let\" ;\n"));
    folder.cargo("build", "").exits(0).says(&["warning[dead-rule]", "src/calc.l:35:1"]);
    folder.write("src/calc.l", spec.replace("{DIGIT}+ ", "{DIGT}+ "));
    folder.cargo("build", "").exits(101).says(&[
        "`DIGT` is not defined",
        "| ^^^^^^",
        "did you mean `DIGIT`?",
    ]);
}

#[test]
fn the_command_line_and_plain_rustc() {
    let spec = sample("wc.l");
    let folder = Folder::with(&[("wc.l", &spec)]);
    folder.lexgen("wc.l").quietly();
    folder.rustc("wc.rs").quietly();
    let counts =
        format!("{} {} {}\n", spec.lines().count(), spec.split_whitespace().count(), spec.len());
    assert_eq!(folder.run("./wc", &[], &spec).quietly(), counts);
}

#[test]
fn the_builder_sets_options_and_names_a_missing_file() {
    let folder = Folder::with(&[("a.l", "%%\nx+ ;\nx ;\n")]);
    let builder =
        lexgen_core::Builder::new().out_dir(folder.path("")).engine(lexgen_core::Engine::Direct);
    builder.clone().safe(true).build(folder.path("a.l")).unwrap();
    assert!(
        folder.read("a.rs").contains("'token: loop") && !folder.read("a.rs").contains("unsafe")
    );
    assert!(
        builder
            .clone()
            .deny_warnings(true)
            .build(folder.path("a.l"))
            .unwrap_err()
            .to_string()
            .contains("dead-rule")
    );
    assert!(
        builder
            .clone()
            .max_states(1)
            .build(folder.path("a.l"))
            .unwrap_err()
            .to_string()
            .contains("more than 1 DFA states")
    );
    assert!(
        builder.build("nowhere.l").unwrap_err().to_string().starts_with("cannot read nowhere.l: ")
    );
}

#[test]
fn the_c_example_is_up_to_date() {
    let spec = repository().join("examples/c/src/c11.l");
    Folder::with(&[])
        .run(crate::support::tools::LEXGEN, &["build", "--check", spec.to_str().unwrap()], "")
        .quietly();
}

#[test]
fn two_specs_are_not_written_to_one_file() {
    let folder = Folder::with(&[
        ("a/x.l", "%option lexer=First\n%%\n"),
        ("b/x.l", "%option lexer=Second\n%%\n"),
    ]);
    let builder = lexgen_core::Builder::new().out_dir(folder.path(""));
    let [first, second] = ["a/x.l", "b/x.l"].map(|name| folder.path(name));
    builder.build(&first).unwrap();
    builder.build(folder.path("b/../a/x.l")).unwrap();
    let error = builder.build(&second).unwrap_err().to_string();
    assert!(["a/x.l", "b/x.l", "out_file"].iter().all(|it| error.contains(it)), "{error}");
    builder.out_file("more/second.rs").build(&second).unwrap();
    assert!(
        folder.read("x.rs").contains("First") && folder.read("more/second.rs").contains("Second")
    );
}
