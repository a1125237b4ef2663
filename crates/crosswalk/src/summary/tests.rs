use jiff::civil::date;
use offprint_model::{Description, DescriptionSet, Statement};
use offprint_syntax::Losses;
use offprint_vocab::expand;
use serde_json::json;

use super::*;

/// A description from pairs of a prefixed property and a value. `<` marks a value URI.
fn describe(uri: &str, statements: &[(&str, &str)]) -> Description {
    let mut description = Description::about(uri);
    for (property, value) in statements {
        let property = expand(property).unwrap();
        description.statements.push(match value.strip_prefix('<') {
            Some(uri) => Statement::link(property, expand(uri).unwrap_or(uri.to_owned())),
            None => Statement::literal(property, *value),
        });
    }
    description
}

fn converted(set: &DescriptionSet) -> serde_json::Value {
    schema_org::convert(set, &mut Losses::default())
}

fn flat(statements: &[(&str, &str)]) -> DescriptionSet {
    DescriptionSet::new(vec![describe("https://r.example/1", statements)])
}

#[rustfmt::skip]
fn article() -> DescriptionSet {
    DescriptionSet::new(vec![
        describe("https://r.example/1", &[
            ("dc:creator", "Zuber, Z."), ("dc:creator", "<https://orcid.org/0000-0002-1825-0097"),
            ("eprint:isExpressedAs", "<urn:x:preprint"), ("eprint:isExpressedAs", "<urn:x:final"),
        ]),
        describe("urn:x:preprint", &[
            ("dc:type", "<genre:SubmittedJournalArticle"), ("dcterms:available", "2003"),
        ]),
        describe("urn:x:final", &[
            ("dc:title", "On tides"), ("dc:type", "<genre:JournalArticle"),
            ("dcterms:available", "2004-03"), ("eprint:isManifestedAs", "<urn:x:pdf"),
            ("dcterms:bibliographicCitation", "&rft.jtitle=Sea+%26+Shore&rft.volume=7"),
        ]),
        describe("urn:x:pdf", &[
            ("dc:format", "application/pdf"), ("eprint:isAvailableAs", "<https://r.example/1.pdf"),
        ]),
        describe("https://r.example/1.pdf", &[
            ("dcterms:accessRights", "<access:ClosedAccess"), ("dcterms:available", "2006-05"),
        ]),
        describe("https://orcid.org/0000-0002-1825-0097", &[
            ("foaf:family_name", "Abel"), ("foaf:givenname", "Ann"), ("foaf:mbox", "<mailto:a@r.example"),
        ]),
    ])
}

#[test]
fn a_work_takes_its_facts_from_the_published_version() {
    let set = article();
    let work = Summary::of(&set);
    assert_eq!(work.title(), Some("On tides"));
    assert_eq!(
        (work.genre.unwrap().label(), work.year()),
        ("Journal article", Some(2004))
    );
    assert_eq!(
        work.main_version().citation.container.as_deref(),
        Some("Sea & Shore")
    );
    assert_eq!(
        work.copies().map(|copy| copy.format).collect::<Vec<_>>(),
        [Some("application/pdf")]
    );
}

#[test]
fn an_embargo_ends_on_its_day() {
    let set = article();
    let on = |day| Summary::of(&set).availability(day);
    assert_eq!(Summary::of(&set).public_from(), Some(date(2006, 5, 1)));
    assert_eq!(
        on(date(2006, 4, 30)),
        Some(Availability::Embargoed(Some("2006-05")))
    );
    assert_eq!(
        on(date(2006, 5, 1)),
        Some(Availability::EmbargoEnded("2006-05"))
    );
}

#[test]
fn each_profile_has_its_own_way_to_state_an_embargo() {
    for statement in [
        ("fabio:hasEmbargoDate", "2030-01-31"),
        ("srap:embargoDateRange", "../2030-01-31"),
        ("dc:date", "info:eu-repo/date/embargoEnd/2030-01-31"),
    ] {
        let set = flat(&[statement, ("dc:identifier", "https://r.example/1.pdf")]);
        let on = |year| Summary::of(&set).availability(date(year, 1, 1));
        assert_eq!(
            on(2030),
            Some(Availability::Embargoed(Some("2030-01-31"))),
            "{statement:?}"
        );
        assert_eq!(
            on(2031),
            Some(Availability::EmbargoEnded("2030-01-31")),
            "{statement:?}"
        );
    }
}

#[test]
fn a_flat_record_is_read_for_what_it_means() {
    let set = flat(&[
        ("dc:date", "2015-03-14T10:00:00Z"),
        ("dc:date", "March 1998"),
        ("dc:type", "Text"),
        ("dc:type", "info:eu-repo/semantics/doctoralThesis"),
        ("dc:rights", "info:eu-repo/semantics/openAccess"),
        ("dc:language", "en_US"),
    ]);
    let work = Summary::of(&set);
    assert_eq!((work.year(), work.genre), (Some(1998), Some(Genre::THESIS)));
    assert_eq!(
        (work.access, work.language_code()),
        (Some(Access::Open), Some("en".into()))
    );
    assert_eq!(
        work.fields().collect::<Vec<_>>(),
        ["type", "date", "language", "identifier", "access"]
    );
}

#[test]
fn a_coar_type_counts_as_the_nearest_that_we_know() {
    let set = flat(&[("dcterms:type", "<coar-type:c_beb9")]);
    assert_eq!(Summary::of(&set).genre.unwrap().label(), "Journal article");
}

#[test]
fn links_that_go_round_in_a_circle_end() {
    let links = [
        "eprint:isExpressedAs",
        "dc:creator",
        "dcterms:affiliation",
        "dcterms:isPartOf",
    ];
    let set = flat(&links.map(|property| (property, "<https://r.example/1")));
    assert_eq!(Summary::of(&set).entities().count(), 2);
}

#[test]
fn only_the_web_has_addresses() {
    assert_eq!(
        web_address("doi:10.1/a<b").unwrap(),
        "https://doi.org/10.1/a%3Cb"
    );
    assert_eq!(
        web_address("hdl:11858/1").unwrap(),
        "https://hdl.handle.net/11858/1"
    );
    for other in [
        "javascript:alert(1)",
        "../x",
        "https://a.example/\"x",
        "http://a\nb",
        "é",
    ] {
        assert_eq!(web_address(other), None);
    }
}

#[test]
fn schema_org_keeps_the_order_of_authors_and_names_what_it_drops() {
    let set = article();
    let mut losses = Losses::default();
    let document = schema_org::convert(&set, &mut losses);
    let authors = json!([
        { "@type": "Person", "name": "Zuber, Z.", "givenName": "Z.", "familyName": "Zuber" },
        { "@type": "Person", "name": "Abel, Ann", "givenName": "Ann", "familyName": "Abel",
          "sameAs": "https://orcid.org/0000-0002-1825-0097" },
    ]);
    assert_eq!(document["@type"], "ScholarlyArticle");
    assert_eq!(document["author"], authors);
    assert_eq!(
        document["workExample"][1]["encoding"]["contentUrl"],
        "https://r.example/1.pdf"
    );
    assert!(
        losses
            .iter()
            .eq([("http://xmlns.com/foaf/0.1/mbox", "statements", 1)])
    );
}

#[test]
fn values_are_read_as_people_write_them() {
    let set = flat(&[
        ("dc:language", "ger"),
        ("dcterms:issued", "21 March 2004"),
        (
            "dcterms:accessRights",
            "<https://purl.org/coar/access_right/c_16ec",
        ),
        (
            "srap:versionType",
            "<http://purl.org/coar/version/c_ab4af688f83e57aa",
        ),
    ]);
    let work = Summary::of(&set);
    assert_eq!(
        (work.access, work.version),
        (Some(Access::Restricted), Some("Accepted version"))
    );
    let document = converted(&set);
    assert_eq!(
        [&document["inLanguage"], &document["datePublished"]],
        ["de", "2004-03-21"]
    );
    assert_eq!(
        ["el", "es", "x"].map(language_name),
        [Some("Greek"), Some("Spanish"), None]
    );
    assert_eq!(
        Summary::of(&flat(&[("dc:language", "other")])).language_code(),
        None
    );
}

#[test]
fn an_embargo_whose_day_is_in_doubt_lasts_to_the_end_of_its_year() {
    let set = flat(&[("fabio:hasEmbargoDate", "03/04/2030")]);
    assert_eq!(Summary::of(&set).public_from(), Some(date(2031, 1, 1)));
}

#[test]
fn schema_org_calls_nothing_free_before_its_embargo_ends() {
    let set = article();
    let on = |day| schema_org::document(&Summary::of(&set), day)["isAccessibleForFree"].as_bool();
    let days = [None, Some(date(2006, 4, 30)), Some(date(2006, 5, 1))];
    assert_eq!(days.map(on), [None, Some(false), Some(true)]);
    assert_eq!(converted(&set)["conditionsOfAccess"], "public from 2006-05");
}

#[test]
fn a_list_in_one_string_is_taken_apart() {
    let set = flat(&[
        ("dc:creator", "Abel, A.; Bohr, B.;"),
        ("dc:creator", "Ministry of Fish; Tide Office"),
        ("dc:subject", "tides; silt"),
    ]);
    let work = Summary::of(&set);
    let names: Vec<_> = work.authors.iter().map(|author| &*author.name).collect();
    assert_eq!(
        names,
        ["Abel, A.", "Bohr, B.", "Ministry of Fish; Tide Office"]
    );
    assert_eq!(converted(&set)["keywords"], json!(["tides", "silt"]));
}
