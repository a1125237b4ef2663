//! One record never replaces another, and a table's values stay in their columns.

use tempfile::TempDir;

use crate::support::{Outcome, offprint, pipe};

const EXPORTS: &str = "tests/fixtures/format-1-exports";

fn load(repo: &TempDir, table: &str) -> Outcome {
    pipe(
        table,
        ["load", "-", "--repo", repo.path().to_str().unwrap()],
    )
    .exits(0)
}

/// The line and the message of each finding on the number of cells.
fn cell_counts(table: &str) -> Vec<String> {
    let report = pipe(table, ["check", "-", "--format", "json"]).json();
    let findings = report["findings"].as_array().unwrap().iter();
    let counts = findings.filter(|finding| finding["rule"] == "syntax/cell-count");
    counts
        .map(|f| format!("{}: {}", f["line"], f["message"].as_str().unwrap()))
        .collect()
}

#[test]
fn chapters_are_named_by_their_own_addresses_and_not_by_their_books_doi() {
    let repo = TempDir::new().unwrap();
    let counts = ["chapters-share-book-doi", "chapters-later-load"].map(|name| {
        let file = format!("{EXPORTS}/{name}.csv");
        offprint(["load", &file, "--repo", repo.path().to_str().unwrap()])
            .exits(0)
            .stdout
    });
    assert!(counts[0].starts_with("2 added") && counts[1].starts_with("0 added, 0 changed"));
    let first = "https://repo.example.org/handle/123456789/21";
    offprint(["remove", first, "--repo", repo.path().to_str().unwrap()]).exits(0);
}

#[test]
fn replacing_another_title_under_a_doi_gets_a_warning() {
    let repo = TempDir::new().unwrap();
    let chapter =
        |title| format!("dc.title,dc.identifier.doi\n{title},https://doi.org/10.5555/b\n");
    load(&repo, &chapter("Ferries"));
    assert!(
        !load(&repo, &chapter("Ferries."))
            .stderr
            .contains("shared-identifier")
    );
    assert!(
        load(&repo, &chapter("Oysters"))
            .stderr
            .contains("replaces \"Ferries.\"")
    );
}

#[test]
fn rows_with_too_many_or_too_few_cells_get_a_finding() {
    let table = |rows: &str| format!("dc.title,dc.creator,dc.publisher\n{rows}");
    assert_eq!(
        cell_counts(&table("Mud, sand,A,\nB,C,\n")),
        ["2: this row has 4 cells and the header 3"]
    );
    assert_eq!(
        cell_counts(&table("A,B,C\nD,E\nF,G,\n")),
        ["3: this row has 2 cells and the header 3"]
    );
    assert_eq!(
        cell_counts(&table("A,B,C\nD,E,F,G\n").replace(',', "\t")).len(),
        1
    );
    for regular in ["A,B,C,\nD,E,F,\nG,H,,\n", "A,B\nC\nD,E,F\n"] {
        assert_eq!(cell_counts(&table(regular)), [""; 0], "{regular}");
    }
}

#[test]
fn an_invisible_character_in_a_heading_is_passed_over() {
    let convert = |heading: &str| {
        let table = format!("dc.title,{heading}\nPiers,\"Verlaine, Odile\"\n");
        pipe(table, ["convert", "-", "--to", "ntriples"])
            .exits(0)
            .stdout
    };
    let clean = convert("dc.creator[en]");
    for heading in [
        "\u{feff}dc.creator[en]",
        "\u{feff}\"dc.creator[en]\"",
        "dc.crea\u{ad}tor[en]",
        "dc.creator[en]\u{200b}",
        "\u{202a}dc.creator\u{1}[en]\u{202c}",
    ] {
        assert_eq!(convert(heading), clean, "{heading:?}");
    }
}

#[test]
fn works_that_share_a_page_are_named_by_their_dois() {
    for page in [
        "https://journal.example/issue/view/12",
        "https://journal.example/2020/spring",
    ] {
        let repo = TempDir::new().unwrap();
        let row =
            |title: &str, doi: &str| format!("{title},https://doi.org/10.5555/{doi}||{page}\n");
        let table = |rows: &[String]| format!("dc.title,dc.identifier\n{}", rows.concat());
        assert!(
            load(&repo, &table(&[row("A", "a"), row("B", "b")]))
                .stdout
                .starts_with("2 added")
        );
        assert!(
            load(&repo, &table(&[row("C", "c")]))
                .stdout
                .starts_with("1 added")
        );
        let again = load(
            &repo,
            &table(&[
                row("B retitled", "b"),
                row("A retitled", "a"),
                row("C", "c"),
            ]),
        );
        assert!(
            again.stdout.starts_with("0 added, 2 changed, 1 unchanged"),
            "{again:?}"
        );
    }
}
