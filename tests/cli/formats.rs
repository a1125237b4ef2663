//! Writing the record syntaxes, reading folders and archives, and what the manual says of them.

use std::fs;
use std::io::Write;

use tempfile::TempDir;

use crate::support::{ROOT, command, files, finish, gzip, offprint, pipe};

fn page(name: &str) -> String {
    fs::read_to_string(format!("{ROOT}/docs/{name}.md")).unwrap()
}

#[test]
fn records_come_back_from_one_file_and_from_a_folder() {
    let examples = [
        "convert",
        "examples/article.xml",
        "examples/thesis.dctext",
        "--to",
    ];
    let json = offprint(examples.iter().chain(&["json"])).exits(0).json();
    for syntax in ["dctext", "epdcx", "dcds", "json"] {
        let written = offprint(examples.iter().chain(&[syntax])).exits(0);
        assert_eq!(written.stderr, "");
        assert_eq!(
            pipe(written.stdout, ["convert", "-", "--to", "json"])
                .exits(0)
                .json(),
            json
        );

        let out = TempDir::new().unwrap();
        offprint(
            examples
                .iter()
                .chain(&[syntax, "-o", out.path().to_str().unwrap()]),
        )
        .exits(0);
        let back = files(&out)
            .into_iter()
            .map(|file| finish(command(["convert", "--to", "json"]).arg(file), b"").json());
        assert_eq!(
            back.filter(|record| json.as_array().unwrap().contains(record))
                .count(),
            2
        );
    }
}

#[test]
fn what_a_syntax_cannot_carry_is_counted_by_property() {
    let written = pipe(
        "dc.title,dc.date\nA\u{1}\u{2}B,2004\n",
        ["convert", "-", "--to", "dcds"],
    )
    .exits(0);
    assert!(written.stdout.contains(">AB<"));
    assert!(
        written
            .stderr
            .contains(" 2  dc:title: characters that XML cannot hold"),
        "{written:?}"
    );
}

#[test]
fn a_dspace_archive_is_the_same_as_a_folder_and_as_a_zip() {
    let field = |schema, element| {
        format!(
            "<dublin_core schema='{schema}'><dcvalue element='{element}'>A</dcvalue></dublin_core>"
        )
    };
    let members = [
        ("1/dublin_core.xml", field("dc", "title").into_bytes()),
        ("1/license.txt", b"The title, and the rights".to_vec()),
        (
            "1/metadata_dcterms.xml",
            field("dcterms", "abstract").into_bytes(),
        ),
        ("2/._dublin_core.xml", b"\0\x05\x16\x07".to_vec()),
        (
            "2/dublin_core.xml.gz",
            gzip(field("dc", "subject").as_bytes()),
        ),
    ];
    let folder = TempDir::new().unwrap();
    let mut zip = zip::ZipWriter::new(fs::File::create(folder.path().join("items.zip")).unwrap());
    for (name, bytes) in members.iter().rev() {
        let path = folder.path().join("items").join(name);
        fs::create_dir_all(path.parent().unwrap())
            .and_then(|()| fs::write(path, bytes))
            .unwrap();
        zip.start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap();
    for input in ["items", "items.zip"] {
        let read = finish(
            command(["convert", input, "--to", "dctext"]).current_dir(&folder),
            b"",
        )
        .exits(0);
        let words = read.stdout.split_whitespace();
        let outline: Vec<_> = words
            .filter(|word| {
                *word == "DescriptionSet" || word.starts_with("dc") && !word.ends_with(':')
            })
            .collect();
        assert_eq!(
            outline,
            [
                "DescriptionSet",
                "dc:title",
                "dcterms:abstract",
                "DescriptionSet",
                "dc:subject"
            ]
        );
        assert_eq!(read.stderr, "");
    }
}

#[test]
fn the_headings_in_the_manual_mean_what_it_says() {
    let page = page("formats");
    let table = page
        .split_once("| Heading | Property |\n|---|---|\n")
        .unwrap()
        .1;
    let (mut headings, mut expected) = (Vec::new(), Vec::new());
    for row in table.lines().take_while(|row| !row.is_empty()) {
        let mut names: Vec<_> = row.split('`').skip(1).step_by(2).collect();
        let property = offprint_vocab::expand(names.pop().unwrap()).unwrap();
        expected.extend(std::iter::repeat_n(property, names.len()));
        headings.extend(names);
    }
    let csv = format!("{}\n{}", headings.join(","), "a,".repeat(headings.len()));
    let record = pipe(csv, ["convert", "-", "--to", "json"]).exits(0).json();
    let statements = record["descriptions"][0]["statements"].as_array().unwrap();
    assert_eq!(
        statements
            .iter()
            .map(|s| s["property"].as_str().unwrap())
            .collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn the_json_in_the_manual_is_what_is_read_and_written() {
    let page = page("formats");
    let shown = page
        .split_once("```json")
        .unwrap()
        .1
        .split_once("```")
        .unwrap()
        .0;
    let written = pipe(shown, ["convert", "-", "--to", "json"])
        .exits(0)
        .json();
    assert_eq!(
        written,
        serde_json::from_str::<serde_json::Value>(shown).unwrap()
    );
}

#[test]
fn the_manual_has_every_fix_that_a_shape_names() {
    let page = page("fixing");
    let turtle: String = offprint_check::Profile::ALL
        .iter()
        .map(|p| p.shapes().turtle())
        .collect();
    let names: Vec<_> = turtle
        .split("offprint:fix \"")
        .skip(1)
        .filter_map(|rest| rest.split('"').next())
        .collect();
    assert!(names.len() > 20);
    for name in names {
        assert!(page.contains(&format!("`{name}`")), "{name}");
    }
}
