use super::{Duplicates, WorkSummary};

const HEADINGS: &str = "dc.title\tdc.contributor.author\tdc.date.issued\toaire.citation.title\t\
                        oaire.citation.volume\tdc.format.extent\tdc.identifier.doi";

/// Whether the second of two rows, whose cells are parted by slashes with spaces, repeats the first.
fn repeats(first: &str, second: &str) -> bool {
    let table = format!("{HEADINGS}\n{first}\n{second}\n").replace(" / ", "\t");
    let entries = offprint_syntax::read("works.tsv", table.as_bytes());
    let records: Vec<_> = entries
        .iter()
        .filter_map(|entry| entry.as_record())
        .collect();
    let mut duplicates = Duplicates::new();
    assert!(duplicates.add(WorkSummary::of(records[0])).is_none());
    duplicates.add(WorkSummary::of(records[1])).is_some()
}

const ARTICLE: &str = "Grazing behaviour of brent geese on eelgrass beds / Mörk, Ansgar||Verlaine, O. / 2019 / \
                       Journal of Tidal Studies / 12 / 1173-1183 / 10.5555/geese.7";

#[test]
fn a_work_is_known_as_people_vary_it() {
    for variant in [
        "GRAZING BEHAVIOR OF BRENT GEESE ON EEL-GRASS BEDS. / Mork A / 2019",
        "Grazing behaviour of <i>brent geese</i> on eelgrass beds [Review] [45 refs] / Ansgar Mörk / 2019",
        "Grazing behaviour of brent geese on eelgrass beds: a winter study / Mork, A. / 2018 / J Tidal Stud / 12",
        "Weideverhalten der Ringelgans / Mörk, A. / 2019 / J. Tidal Stud. / 12 / 1173-83",
        "Grazing behaviour of brent geese on eelgrass beds /  /  /  /  /  / https://doi.org/10.5555/GEESE.7",
    ] {
        assert!(repeats(ARTICLE, variant), "{variant}");
    }
}

#[test]
fn other_works_are_kept_apart() {
    for other in [
        "Erratum: Grazing behaviour of brent geese on eelgrass beds / Mörk, A. / 2019 / J Tidal Stud / 12",
        "Grazing behaviour of brent geese on eelgrass beds. Part II / Mörk, A. / 2019",
        "Grazing behaviour of barnacle geese on eelgrass beds / Mörk, A. / 2019",
        "Grazing behaviour of brent geese on eelgrass beds / Mörk, A. / 2019 / Shore Meetings / 3 / S42",
        "Roosts of waders / Mörk, A. / 2019 /  /  /  / 10.5555/geese.7",
    ] {
        assert!(!repeats(ARTICLE, other), "{other}");
    }
    assert!(!repeats(
        "Editorial / Mörk, A. / 2019",
        "Editorial / Mörk, A. / 2019"
    ));
    assert!(repeats("Tide tables /  / 2019", "Tide tables /  / 2019"));
    let part = |number| {
        format!(
            "Tides of the outer estuary, part {number} / Mörk, A. / 2019 /  /  /  / 10.5555/tides"
        )
    };
    assert!(!repeats(&part("I"), &part("II")) && !repeats(&part("A"), &part("B")));
    assert!(repeats(&part("II"), &part("2")));
}

#[test]
fn one_letter_or_sign_can_make_another_work() {
    let book =
        |subject: &str| format!("A first course for engineers in {subject} / Mörk, A. / 2019");
    for (one, other) in [
        ("microeconomics", "macroeconomics"),
        ("nitrate removal", "nitrite removal"),
        ("C", "C++"),
        ("C#", "C++"),
        ("Niger", "Nigeria"),
    ] {
        assert!(!repeats(&book(one), &book(other)), "{other}");
    }
    for (one, other) in [
        ("optimisation", "optimization"),
        ("statistics", "statsitics"),
    ] {
        assert!(repeats(&book(one), &book(other)), "{other}");
    }
    assert!(repeats(ARTICLE, &ARTICLE.replace("eelgrass", "eelgress")));
}
