//! The many ways in which records write dates, embargoes, access and names.

use jiff::civil::{Date, date};

use super::Availability::{Closed, EmbargoEnded, Embargoed, Open, Restricted};
use super::names::is_organization;
use super::*;

const TODAY: Date = date(2030, 1, 1);
const STAMP: &str = "2015-12-20T10:11:12Z";

type Fields<'a> = &'a [(&'a str, &'a str)];

/// The record in a table with one row.
fn row(fields: Fields<'_>) -> DescriptionSet {
    let names: Vec<_> = fields.iter().map(|(name, _)| *name).collect();
    let values: Vec<_> = fields
        .iter()
        .map(|(_, value)| format!("\"{value}\""))
        .collect();
    let table = format!("dc.title,{}\nSeals,{}\n", names.join(","), values.join(","));
    let entries = offprint_syntax::read("row.csv", table.as_bytes());
    entries
        .iter()
        .find_map(|entry| entry.as_record())
        .unwrap()
        .set
        .clone()
}

#[track_caller]
fn is_available(fields: Fields<'_>, expected: Option<Availability<'_>>) {
    assert_eq!(
        Summary::of(&row(fields)).availability(TODAY),
        expected,
        "{fields:?}"
    );
}

#[test]
fn a_stamp_of_deposit_is_never_the_date_of_publication() {
    let plain = |dates: &[&str]| row(&[("dc.date", &dates.join("||"))]);
    for (set, published) in [
        (plain(&[STAMP, STAMP, "2016"]), Some("2016")),
        (plain(&[STAMP, STAMP]), None),
        (plain(&[STAMP, STAMP, "2090-01-01"]), None),
        (
            plain(&["2015-12-20T10:00:00Z", "2015-12-20T10:00:00Z"]),
            None,
        ),
        (plain(&[STAMP, "NO_RESTRICTION", STAMP]), None),
        (
            plain(&[STAMP, STAMP, "2015-03", "2014-05"]),
            Some("2015-03"),
        ),
        (plain(&[STAMP, "2090-06-30", "2009"]), Some("2009")),
        (
            plain(&[STAMP, "2001-01-01T00:00:00Z"]),
            Some("2001-01-01T00:00:00Z"),
        ),
        (
            plain(&["1929-04-05T08:00:00Z"]),
            Some("1929-04-05T08:00:00Z"),
        ),
        (plain(&[STAMP]), Some(STAMP)),
        (
            row(&[
                ("dc.date", STAMP),
                ("dc.identifier", "http://hdl.handle.net/1842/1"),
            ]),
            None,
        ),
        (
            row(&[
                ("dc.date.accessioned", "2015-12-20"),
                ("dc.date.available", "2015-12-20"),
            ]),
            None,
        ),
        (row(&[("dc.date.accessioned", "20/12/2015 10:11")]), None),
        (
            row(&[("dc.date.accessioned", STAMP), ("dc.date.issued", STAMP)]),
            None,
        ),
        (
            row(&[("dc.date", STAMP), ("dc.date.created", "1987")]),
            Some("1987"),
        ),
        (
            row(&[("dc.date.created", "1987"), ("dc.date.issued", "1990")]),
            Some("1990"),
        ),
    ] {
        assert_eq!(Summary::of(&set).date, published, "{set:?}");
    }
}

#[test]
fn any_usual_field_holds_an_embargo() {
    for field in [
        "dc.date.embargo",
        "dc.embargo.liftdate",
        "dc.embargo.terms",
        "dc.date.embargoedUntil",
        "dc.date.embargoEnd",
        "dc.description.embargo",
        "dc.rights.embargodate",
        "local.embargo.lift",
        "dc.date.liftdate",
        "datacite.available",
        "Embargo end date",
        "dc.date.available",
    ] {
        let fields = [("dc.rights", "Open Access"), (field, "2090-06-30")];
        is_available(&fields, Some(Embargoed(Some("2090-06-30"))));
        is_available(&[fields[0], (field, "2010-06-30")], Some(Open));
        assert_eq!(Summary::of(&row(&fields)).date, None);
    }
    is_available(
        &[
            ("local.embargo.startdate", "2090-06-30"),
            ("dc.embargo.reason", "Patent"),
        ],
        None,
    );
}

#[test]
fn the_end_of_an_embargo_is_read_as_people_write_it() {
    let day = Some(date(2090, 6, 30));
    for (written, public_from) in [
        ("30 June 2090", day),
        ("June 30, 2090", day),
        ("30.06.2090", day),
        ("2090-06-30T00:00:00Z", day),
        ("Embargoed until 30th June 2090.", day),
        ("2020-01-01/2090-06-30", day),
        ("2020-01-01 to 2090-06-30", day),
        ("info:eu-repo/date/embargoEnd/2090-06-30", day),
        ("06/07/2090", Some(date(2091, 1, 1))),
        ("30. Juni 2090", Some(date(2091, 1, 1))),
        ("forever", None),
        ("9999-12-31", None),
        ("10000-01-01", None),
        ("Indefinite", None),
        ("30/06/90", None),
        ("yes", None),
        ("2020-01-01/..", None),
    ] {
        let set = row(&[("dc.rights", "Open Access"), ("dc.embargo.terms", written)]);
        let work = Summary::of(&set);
        assert!(work.is_embargoed(TODAY), "{written}");
        assert_eq!(work.public_from(), public_from, "{written}");
    }
    for none in ["none", "No embargo", "false", "0", "N/A", "-", "0 months"] {
        is_available(
            &[("dc.date.issued", "2020"), ("dc.embargo.terms", none)],
            None,
        );
    }
}

#[test]
fn embargoes_are_weighed_against_each_other() {
    let accessioned = ("dc.date.accessioned", STAMP);
    is_available(
        &[accessioned, ("dc.embargo.terms", "20 years")],
        Some(Embargoed(None)),
    );
    is_available(&[accessioned, ("dc.embargo.terms", "six months")], None);
    is_available(
        &[accessioned, ("dc.date", "MONTHS_WITHHELD:1200")],
        Some(Embargoed(None)),
    );
    is_available(
        &[
            ("dc.embargo.terms", "publisher"),
            ("dc.embargo.lift", "2020"),
        ],
        Some(EmbargoEnded("2020")),
    );
    is_available(
        &[("dc.date.embargo", "2020||2090")],
        Some(Embargoed(Some("2090"))),
    );
    is_available(
        &[accessioned, ("dc.date.available", "2020-01-01")],
        Some(EmbargoEnded("2020-01-01")),
    );
    is_available(
        &[
            accessioned,
            ("dc.date.available", STAMP),
            ("dc.rights", "restrictedAccess"),
        ],
        Some(Restricted),
    );
    is_available(
        &[
            ("dc.date.available", "2020-01-01"),
            ("dc.rights", "closedAccess"),
        ],
        Some(Closed),
    );
    is_available(
        &[("dc.rights", "Restricted until 1 May 2090. © 2020")],
        Some(Embargoed(Some("1 May 2090"))),
    );
    is_available(
        &[("dc.rights", "© 2090 A publisher. Free after an embargo")],
        None,
    );
}

#[test]
fn the_strictest_access_counts() {
    is_available(&[("dc.rights", "closedAccess||openAccess")], Some(Closed));
    is_available(
        &[
            ("dc.rights", "Open Access"),
            ("dc.rights.uri", "http://purl.org/coar/access_right/c_16ec"),
        ],
        Some(Restricted),
    );
    is_available(
        &[
            ("dc.rights", "Open Access"),
            ("others.access-status", "metadata.only"),
        ],
        Some(Closed),
    );
    is_available(
        &[("dc.rights", "Open Access"), ("datacite.rights", "embargo")],
        Some(Embargoed(None)),
    );
    is_available(&[("dc.rights.accesslevel", "open.access")], Some(Open));
    is_available(
        &[("http://purl.org/eprint/terms/accessRights/", "Open Access")],
        Some(Open),
    );
    is_available(&[("local.workflow", "closed")], None);
}

#[test]
fn a_semicolon_stands_before_an_affiliation_or_another_author() {
    for (written, expected) in [
        (
            "Abel, Ann; University of Eastwick",
            "Abel, Ann (University of Eastwick)",
        ),
        (
            "Ann Abel; Texas A&M University",
            "Ann Abel (Texas A&M University)",
        ),
        (
            "Abel, Ann; CNRS; Westhaven, France",
            "Abel, Ann (CNRS+Westhaven, France)",
        ),
        (
            "Abel, Ann; Universitas Eastwick; ann@uni.example",
            "Abel, Ann (Universitas Eastwick)",
        ),
        (
            "Abel, Ann; Tide Office; Bohr, Bo; Silt Institute",
            "Abel, Ann (Tide Office)|Bohr, Bo (Silt Institute)",
        ),
        (
            "Abel, A.; Bohr B.; Tide Office",
            "Abel, A. ()|Bohr B. ()|Tide Office ()",
        ),
        ("ABEL, ANN; BOHR, BO", "ABEL, ANN ()|BOHR, BO ()"),
        ("Abel, Ann;", "Abel, Ann ()"),
        ("Andr&eacute; Abel, A.", "Andr&eacute; Abel, A. ()"),
    ] {
        let set = row(&[("dc.creator", written)]);
        let authors = Summary::of(&set).authors.into_iter();
        let authors: Vec<_> = authors
            .map(|a| format!("{} ({})", a.name, a.affiliations.join("+")))
            .collect();
        assert_eq!(authors.join("|"), expected);
    }
}

#[test]
fn two_languages_are_one_list_only_if_the_names_may_be_the_same() {
    for (english, other, authors) in [
        ("Zorenko, D.||Abel, A.", "Зоренко, Д.||Абель, А.", 2),
        ("Dabrowska, Zofia", "Zofia Dąbrowska", 1),
        ("Tanaka, Ren", "田中, 蓮", 1),
        ("Abel, Ann", "Bohr, Bo", 2),
        ("Abel, Ann", "Abel, Maurice", 2),
        ("Zorenko, D.||Abel, A.", "Зоренко, Д.", 3),
    ] {
        let set = row(&[("dc.creator[en_US]", english), ("dc.creator[uk]", other)]);
        assert_eq!(Summary::of(&set).authors.len(), authors, "{english}");
    }
}

#[test]
fn an_organisation_is_known_by_its_words() {
    for name in [
        "Eastwick Tidal Research Institute",
        "Arizona. Department of Water Resources",
        "Umweltbundesamt",
        "Universidade de São Paulo",
        "Eastwick, University of",
        "Soil Systems, Inc.",
        "東京大学",
        "Asian Development Bank",
        "Center on Tides",
        "Eastwick General Hospital",
        "Escola Superior de Pesca",
    ] {
        assert!(is_organization(name), "{name}");
    }
    for name in [
        "Bank, Ann",
        "Church, George M.",
        "Ann Bank",
        "Bureau, Jean",
        "Kelly, E. K., Howard University",
        "Abel, Ann (Tide Office)",
        "George M. Church",
        "Company, Joan",
        "Janette Turner Hospital",
        "Francisco Javier Company Rico",
        "Da Escola, Joaquim",
    ] {
        assert!(!is_organization(name), "{name}");
    }
}

#[test]
fn a_name_in_doubt_has_no_type() {
    let set = row(&[("dc.creator", "Janette Turner Hospital")]);
    let document = schema_org::document(&Summary::of(&set), Some(TODAY)).to_string();
    assert!(document.contains("Janette Turner Hospital"), "{document}");
    assert!(
        !document.contains("Person") && !document.contains("Organization"),
        "{document}"
    );
}

#[test]
fn only_a_plain_denial_lifts_an_embargo() {
    let is_embargoed = |field, value| {
        let set = row(&[(field, value)]);
        matches!(
            Summary::of(&set).availability(TODAY),
            Some(Embargoed { .. })
        )
    };
    for value in [
        "No public access",
        "Not for public release",
        "Not open",
        "Open after 2 years",
        "2020-2090",
        "2020-01-01–2090-01-01",
    ] {
        assert!(is_embargoed("dc.date.embargo", value), "{value}");
    }
    for value in [
        "No embargo",
        "Not applicable",
        "0 months",
        "None",
        "2010-2020",
    ] {
        assert!(!is_embargoed("dc.date.embargo", value), "{value}");
    }
    assert!(is_embargoed(
        "dc.rights",
        "Open access from 2090-01-01 (embargo)"
    ));
    assert!(is_embargoed("dc.rights", "Available after 1 June 2090"));
    assert!(!is_embargoed(
        "dc.rights",
        "Available from Tideline Press until 2090"
    ));
    assert!(is_embargoed(
        "dc.date",
        &format!("{STAMP}||{STAMP}||2090-01-01")
    ));
}
