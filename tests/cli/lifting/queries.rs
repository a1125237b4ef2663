//! The saved queries on lifted records, in files and in a repository.

use offprint::query::SAVED_QUERIES;

use super::{ARTICLE, record, rows};
use crate::support::{offprint, pipe};

fn collection() -> String {
    let soon = jiff::Timestamp::now() + jiff::SignedDuration::from_hours(30 * 24);
    let thesis = format!(
        "title: Peat
        creator: Okonkwo, Maren
        creator: Zofia Dabrowska
        subject: Bogs
        type: Doktora
        date: 2019
        date: info:eu-repo/date/embargoEnd/{}
        identifier: https://repo.example/8",
        soon.strftime("%F")
    );
    let note = "title: Note\nidentifier: https://repo.example/9";
    let without_file = "title: Gates\ntype: Article\ndate: 2019\nrights: Open Access\nidentifier: https://repo.example/10";
    let records = [ARTICLE, &thesis, note, without_file].map(record);
    format!("<records>{}</records>", records.concat())
}

#[test]
fn the_questions_of_a_manager_are_answered() {
    let records = collection();
    let answer = |name| rows(&records, name);
    assert_eq!(
        answer("output-by-year"),
        [
            "2019,journal article,2",
            "2019,doctoral thesis,1",
            "unknown,unknown,1"
        ]
    );
    assert_eq!(
        answer("open-share"),
        ["open,2,50", "under embargo,1,25", "not stated,1,25"]
    );
    let [embargo] = &answer("embargoes-ending")[..] else {
        panic!("one embargo ends soon");
    };
    assert!(
        embargo.ends_with(",Peat,https://repo.example/8,"),
        "{embargo}"
    );
    assert_eq!(
        answer("no-licence"),
        [
            "https://repo.example/10,Gates",
            "https://repo.example/9,Note",
            "https://repo.example/8,Peat"
        ]
    );
    assert_eq!(
        answer("no-open-copy"),
        ["https://repo.example/9,Note", "https://repo.example/8,Peat"]
    );
    assert_eq!(
        answer("co-authors")[0],
        "\"Okonkwo, Maren\",Zofia Dabrowska,2"
    );
}

#[test]
fn a_repository_gives_the_answers_of_its_files_and_follows_changes() {
    let folder = tempfile::tempdir().unwrap();
    let repository = folder.path().to_str().unwrap();
    let answer = |name: &str, lift: &[&str]| {
        let arguments = [&["query", name, "--repo", repository, "--format=csv"], lift].concat();
        let answer = offprint(arguments).exits(0).stdout;
        answer
            .lines()
            .skip(1)
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    let records = collection();
    pipe(&records, ["load", "-", "--repo", repository]).exits(0);
    for saved in SAVED_QUERIES {
        let lifted = answer(saved.name, &["--as=swap"]);
        assert!(!lifted.is_empty(), "{}", saved.name);
        assert_eq!(lifted, rows(&records, saved.name), "{}", saved.name);
    }
    assert!(answer("no-licence", &[]).is_empty());
    offprint(["remove", "https://repo.example/9", "--repo", repository]).exits(0);
    assert_eq!(answer("no-licence", &["--as=swap"]).len(), 2);
}

#[test]
fn without_the_option_a_query_about_works_says_why_it_finds_none() {
    let outcome = pipe(collection(), ["query", "open-share", "-"]).exits(0);
    assert!(outcome.stderr.contains("--as swap"), "{outcome:?}");
    let lifted = pipe(collection(), ["query", "open-share", "-", "--as=swap"]).exits(0);
    assert_eq!(lifted.stderr, "");
}
