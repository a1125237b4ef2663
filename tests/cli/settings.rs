//! `offprint.toml`, and the options that choose rules.

use std::fs;

use crate::support::{Outcome, command, finish};

const TABLE: &str = "dc.title,dc.date.issued,dc.language\nMud,21 March 2004,English\n";

/// Runs a command on the table, in a folder below one that has these settings.
fn run(settings: &str, args: &[&str]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let below = folder.path().join("below");
    fs::create_dir(&below).unwrap();
    fs::write(folder.path().join("offprint.toml"), settings).unwrap();
    fs::write(
        folder.path().join("own.csv"),
        "propertyID,mandatory\ndc.type,y\n",
    )
    .unwrap();
    fs::write(below.join("other.toml"), "only = ['invalid-language']").unwrap();
    finish(command(args).arg("-").current_dir(below), TABLE.as_bytes())
}

fn findings(settings: &str, more: &[&str]) -> Vec<String> {
    let report = run(settings, &[&["check", "--format", "json"], more].concat()).json();
    let describe =
        |f: &serde_json::Value| format!("{} {}", f["severity"], f["rule"]).replace('"', "");
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(describe)
        .collect()
}

#[test]
fn settings_are_found_above_and_give_way_to_the_command_line() {
    let settings = "profile = 'dc'\nignore = ['missing-identifier', 'invalid-language']\n\
        [severity]\ndc = 'note'\n'dc/invalid-date' = 'error'";
    assert_eq!(findings(settings, &[]), ["error dc/invalid-date"]);
    run(settings, &["check"]).exits(1);
    assert_eq!(
        findings(settings, &["--only", "invalid-language"]),
        ["note dc/invalid-language"]
    );
    assert_eq!(
        findings(settings, &["--config", "other.toml"]),
        ["warning dc/invalid-language"]
    );
    run(settings, &["check", "--no-config"]).exits(0);
    run(settings, &["--no-config", "check"]).exits(0);
    assert_eq!(
        run(settings, &["fix"]).stdout,
        TABLE.replace("21 March 2004", "2004-03-21")
    );
}

#[test]
fn shapes_are_named_from_the_folder_of_the_settings() {
    assert_eq!(
        findings("shapes = ['own.csv']", &[]),
        ["error default-type/min-count"]
    );
}

#[test]
fn what_is_unknown_is_refused_at_its_line() {
    for line in [
        "ignored = []",
        "profile = 'dcc'",
        "with = ['qualty']",
        "severity = { dc = 'fatal' }",
    ] {
        let refusal = run(&format!("# ours\n{line}"), &["check"]).exits(2).stderr;
        assert!(refusal.contains("offprint.toml:2:"), "{refusal}");
    }
    let warning = run("only = ['invalid-dat']", &["check"]).stderr;
    assert!(
        warning.contains("only invalid-dat names no rule"),
        "{warning}"
    );
}
