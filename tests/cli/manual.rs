//! The README and `docs/` say what the program does.
#![cfg(unix)]

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{ROOT, assert_generated, files, finish, offprint};

fn pages() -> Vec<(PathBuf, String)> {
    let paths = [files("."), files("docs"), files("docs/rules")]
        .concat()
        .into_iter();
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages
        .map(|path| (fs::read_to_string(&path).unwrap(), path))
        .map(|(text, path)| (path, text))
        .collect()
}

/// Each command of the `console` blocks of a page, with the lines that it is shown to print.
fn commands_of(page: &str) -> Vec<(String, Vec<&str>)> {
    let blocks = page
        .split("```console\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap());
    let mut commands: Vec<(String, Vec<&str>)> = Vec::new();
    for line in blocks.flat_map(str::lines) {
        match (line.strip_prefix("$ "), commands.last_mut()) {
            (Some(command), _) => commands.push((command.to_owned(), Vec::new())),
            (None, Some((command, _)))
                if command.ends_with('\\') || command.matches('\'').count() % 2 == 1 =>
            {
                _ = write!(command, "\n{line}");
            }
            (None, last) => last.expect("a block starts with a command").1.push(line),
        }
    }
    commands
}

/// Whether the lines are those shown, where `...` stands for any number of lines.
fn is_shown(shown: &[&str], lines: &[&str]) -> bool {
    match (shown, lines) {
        ([gap, rest @ ..], _) if gap.trim() == "..." => {
            (0..=lines.len()).any(|skip| is_shown(rest, &lines[skip..]))
        }
        ([first, rest @ ..], [line, others @ ..]) => {
            first.trim_end() == line.trim_end() && is_shown(rest, others)
        }
        _ => shown.iter().chain(lines).all(|line| line.is_empty()),
    }
}

#[test]
fn the_commands_that_are_shown_print_what_is_shown() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_offprint")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let (mut count, mut failures) = (0, String::new());
    for (page, text) in pages() {
        let folder = tempfile::tempdir().unwrap();
        let run = |line: &str| {
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &format!("exec 2>&1; {line}")])
                .env("PATH", &path)
                .env("ROOT", ROOT);
            finish(shell.current_dir(&folder), b"").stdout
        };
        assert_eq!(run("cp -R \"$ROOT/examples\" ."), "");
        for (command, shown) in commands_of(&text) {
            count += 1;
            let printed = run(&command);
            if !is_shown(&shown, &printed.lines().collect::<Vec<_>>()) {
                _ = writeln!(failures, "{}\n$ {command}\n{printed}", page.display());
            }
        }
    }
    assert!(
        count > 0 && failures.is_empty(),
        "these print something else:\n{failures}"
    );
}

#[test]
fn each_link_inside_the_project_leads_to_a_file() {
    for (page, text) in pages() {
        let targets = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.contains("://")) {
            assert!(
                page.parent().unwrap().join(target).exists(),
                "{}: {target}",
                page.display()
            );
        }
    }
}

#[test]
fn the_page_of_commands_is_their_help() {
    let page = fs::read_to_string(format!("{ROOT}/docs/commands.md")).unwrap();
    let mut page = page.split("\n## offprint ").next().unwrap().to_owned();
    let overview = offprint(["-h"]).exits(0).stdout;
    let listed = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    for command in commands.filter(|command| !matches!(*command, "" | "help")) {
        let help = offprint([command, "-h"]).exits(0).stdout;
        let help: Vec<_> = help.lines().map(str::trim_end).collect();
        _ = write!(
            page,
            "\n## offprint {command}\n\n```text\n{}\n```\n",
            help.join("\n")
        );
    }
    assert_generated("docs/commands.md", &page);
}

#[test]
fn completions_and_man_pages_know_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            offprint(["completions", shell])
                .exits(0)
                .stdout
                .contains("require-valid"),
            "{shell}"
        );
    }
    assert!(
        offprint(["man"])
            .exits(0)
            .stdout
            .contains("offprint\\-harvest(1)")
    );
    let folder = tempfile::tempdir().unwrap();
    offprint(["man", "-o", folder.path().to_str().unwrap()]).exits(0);
    assert!(
        fs::read_to_string(folder.path().join("offprint-check.1"))
            .unwrap()
            .contains("fail\\-on")
    );
}
