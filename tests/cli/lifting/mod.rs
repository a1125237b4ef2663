//! `--as swap`, which lifts flat records to works, expressions, manifestations, copies and agents.

mod harvests;
mod queries;

use std::fmt::Write;

use crate::support::{offprint, pipe};

/// An `oai_dc` record of `element: value` lines.
fn record(fields: &str) -> String {
    let mut xml = String::from(
        r#"<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">"#,
    );
    for (element, value) in fields
        .lines()
        .filter_map(|line| line.trim().split_once(": "))
    {
        let value = value.replace('&', "&amp;");
        _ = write!(xml, "<dc:{element}>{value}</dc:{element}>");
    }
    xml + "</dc>"
}

/// The rows of a query on lifted records, without the heading.
#[track_caller]
fn rows(records: &str, query: &str) -> Vec<String> {
    let outcome = pipe(records, ["query", query, "-", "--as=swap", "--format=csv"]).exits(0);
    outcome.stdout.lines().skip(1).map(str::to_owned).collect()
}

#[track_caller]
fn holds(records: &str, pattern: &str) -> bool {
    !rows(records, &format!("SELECT (1 AS ?one) {{ {pattern} }}")).is_empty()
}

const ARTICLE: &str = "
    title: Eels in tidal gates
    creator: Carberry, Josiah (0000-0002-1825-0097)
    creator: Okonkwo, Maren
    creator: Okonkwo, Maren
    creator: Zofia Dabrowska
    contributor: University of Northmoor
    publisher: Tideline Press
    date: 2021-07-01T08:14:09Z
    date: 2021-07-01T08:14:09Z
    date: 2019-05
    type: Artículo
    type: info:eu-repo/semantics/publishedVersion
    type: PeerReviewed
    language: Spanish
    format: application/pdf
    format: 12 pages
    identifier: http://hdl.handle.net/20.500.1/7
    identifier: doi:10.5555/eels.7
    identifier: https://repo.example/bitstream/7/1/eels
    source: Journal of Gates; Vol. 3 No. 2 (2019); 11-20
    source: 0378-5955
    relation: info:eu-repo/grantAgreement/EC/H2020/771
    rights: info:eu-repo/semantics/openAccess
    rights: CC BY-NC 4.0";

#[test]
fn a_flat_record_becomes_linked_entities() {
    let article = record(ARTICLE);
    for pattern in [
        "<http://hdl.handle.net/20.500.1/7> a entity:ScholarlyWork ; dc:title 'Eels in tidal gates' ;
            eprint:grantNumber '771' ; marcrel:FND/foaf:name 'EC' ;
            dcterms:contributor [ a entity:Organization ] ;
            eprint:isExpressedAs <https://doi.org/10.5555/eels.7>",
        "<https://doi.org/10.5555/eels.7> dc:type genre:JournalArticle ; dcterms:type coar-type:c_6501 ;
            eprint:status status:PeerReviewed ; srap:versionType coar-version:c_970fb48d4fbd8a85 ;
            dcterms:available '2019-05'^^dcterms:W3CDTF ; dc:language/rdf:value 'es' ;
            dcterms:language <http://id.loc.gov/vocabulary/iso639-2/spa> ;
            bibo:volume '3' ; bibo:issue '2' ; bibo:pageStart '11' ; dcterms:isPartOf <urn:issn:0378-5955>",
        "<urn:issn:0378-5955> a bibo:Journal ; dcterms:title 'Journal of Gates'",
        "[] dc:format/rdf:value 'application/pdf' ; dc:publisher/foaf:name 'Tideline Press' ;
            eprint:isAvailableAs <https://repo.example/bitstream/7/1/eels>",
        "<https://repo.example/bitstream/7/1/eels> dcterms:accessRights access:OpenAccess, coar-access:c_abf2 ;
            dcterms:license <https://creativecommons.org/licenses/by-nc/4.0/>",
        "<https://orcid.org/0000-0002-1825-0097> a entity:Person ; foaf:family_name 'Carberry' ; foaf:givenname 'Josiah'",
        "?a foaf:name 'Okonkwo, Maren' . ?b foaf:name 'Okonkwo, Maren' FILTER (?a != ?b)",
        "?a foaf:name 'Zofia Dabrowska' ; a entity:Agent FILTER NOT EXISTS { ?a foaf:family_name ?name }",
    ] {
        assert!(holds(&article, pattern), "{pattern}");
    }
    let lifted = pipe(&article, ["convert", "-", "--as=swap", "--to=epdcx"]).exits(0);
    assert_eq!(lifted.stderr, "");
    pipe(&lifted.stdout, ["check", "-", "--profile=swap"]).exits(0);
}

#[test]
fn what_a_record_does_not_say_stays_unknown() {
    let bare = record(
        "title: Notes
        creator: Unknown
        type: Letter
        date: ca. 1900
        rights: Creative Commons Attribution
        identifier: http://hdl.handle.net/123456789/3
        relation: https://doi.org/10.5555/cited",
    );
    for pattern in [
        "?work a entity:ScholarlyWork FILTER isIRI(?work)",
        "?expression a entity:Expression FILTER isIRI(?expression)",
        "?any a entity:Manifestation",
        "?any dc:creator|dcterms:available|dcterms:license|dcterms:accessRights|eprint:status ?value",
        "?any dcterms:type ?type FILTER isIRI(?type)",
    ] {
        assert!(!holds(&bare, pattern), "{pattern}");
    }
    for value in [
        "Unknown",
        "Letter",
        "ca. 1900",
        "Creative Commons Attribution",
    ] {
        assert!(
            holds(&bare, &format!("?any ?property '{value}'")),
            "{value}"
        );
    }
}

#[test]
fn the_file_of_a_manuscript_is_no_copy_of_what_the_doi_names() {
    let manuscript = record(&ARTICLE.replace("publishedVersion", "acceptedVersion"));
    let query = "SELECT ?version (COUNT(?copy) AS ?copies) { [] eprint:isExpressedAs ?e
        OPTIONAL { ?e eprint:version ?label } OPTIONAL { ?e eprint:isManifestedAs/eprint:isAvailableAs ?copy }
        BIND (COALESCE(?label, STR(?e)) AS ?version) } GROUP BY ?version ORDER BY ?version";
    assert_eq!(
        rows(&manuscript, query),
        ["Accepted version,1", "https://doi.org/10.5555/eels.7,0"]
    );
}

#[test]
fn eprints_gives_the_page_and_the_doi_as_relations() {
    let eprint = record(
        "relation: https://repo.example/id/eprint/77/
        title: Eels
        identifier: https://repo.example/77/1/eels.pdf
        identifier: https://repo.example/77/1.hassmallThumbnailVersion/eels.pdf
        relation: 10.5555/eels.7",
    );
    let query = "SELECT ?work ?e ?copy { ?work eprint:isExpressedAs ?e . ?copy a entity:Copy }";
    assert_eq!(
        rows(&eprint, query),
        [
            "https://repo.example/id/eprint/77/,https://doi.org/10.5555/eels.7,https://repo.example/77/1/eels.pdf"
        ]
    );
}

#[test]
fn a_cover_is_no_copy_and_the_day_of_a_crawl_no_publication() {
    let crawled = record(
        "title: Eels
        date: 2015-10-05
        date: 2008-04-02
        format: text/html
        identifier: http://citeseerx.example/viewdoc/summary?doi=10.1.1.1.1
        identifier: http://citeseerx.example/front/1.png",
    );
    assert!(holds(&crawled, "?any a entity:Expression"));
    assert!(!holds(
        &crawled,
        "?any dcterms:available|eprint:isAvailableAs ?value"
    ));
}

#[test]
fn a_copy_under_embargo_is_not_called_open() {
    let embargoed = record(&format!(
        "{ARTICLE}\ndate: info:eu-repo/date/embargoEnd/2090-06-30"
    ));
    assert!(!holds(
        &embargoed,
        "?any dcterms:accessRights access:OpenAccess"
    ));
    assert!(holds(
        &embargoed,
        "[] a entity:Copy ; dcterms:accessRights coar-access:c_f1cf ; dcterms:available '2090-06-30'^^dcterms:W3CDTF"
    ));
    let lifted = pipe(&embargoed, ["convert", "-", "--as=swap", "--to=epdcx"]).exits(0);
    let simple = pipe(&lifted.stdout, ["convert", "-", "--to=oai-dc"]).exits(0);
    assert!(
        !simple.stdout.to_lowercase().contains("openaccess"),
        "{simple:?}"
    );
}

#[test]
fn a_copy_whose_embargo_has_ended_is_called_neither_open_nor_closed() {
    let fields = ARTICLE.replace("openAccess", "embargoedAccess");
    let ended = record(&format!(
        "{fields}\ndate: info:eu-repo/date/embargoEnd/2020-06-30"
    ));
    assert!(!holds(
        &ended,
        "?any dcterms:accessRights ?rights FILTER (?rights != coar-access:c_f1cf)"
    ));
    assert_eq!(rows(&ended, "open-share"), ["embargo has ended,1,100"]);
}

#[test]
fn eprints_may_give_its_page_last_and_a_licence_for_one_file_only() {
    let eprint = record(
        "type: PeerReviewed
        rights: cc_by_4
        identifier: https://repo.example/77/1/accepted.pdf
        identifier: https://repo.example/77/2/published.pdf
        relation: https://journal.example/eels
        relation: https://repo.example/77/",
    );
    assert!(holds(
        &eprint,
        "<https://repo.example/77/> eprint:isExpressedAs/dcterms:license ?licence"
    ));
    assert!(!holds(
        &eprint,
        "[] a entity:Copy ; dcterms:license ?licence"
    ));
}

#[test]
fn a_chapter_is_not_named_by_the_doi_of_its_book() {
    for (doi, is_named) in [
        ("978-3-16-148410-0", false),
        ("eels", false),
        ("978-3-16-148410-0_7", true),
    ] {
        let chapter = record(&format!(
            "type: Book chapter\nidentifier: doi:10.5555/{doi}"
        ));
        assert_eq!(
            holds(&chapter, "?e a entity:Expression FILTER isIRI(?e)"),
            is_named,
            "{doi}"
        );
    }
}

#[test]
fn the_local_fields_of_an_export_give_the_journal_the_pages_and_the_funder() {
    let table = "dc.title,dc.type,dc.source,dc.identifier.issn,dc.source.pagenumber,cg.contributor.funder\n\
        Eels,Journal Article,Gates,0378-5955,11-20,Sea Fund\n";
    let pattern = "[] marcrel:FND/foaf:name 'Sea Fund' ;
        eprint:isExpressedAs [ bibo:pageEnd '20' ; dcterms:isPartOf/dcterms:title 'Gates' ]";
    assert!(holds(table, pattern));
}

#[test]
fn rights_that_differ_are_not_given_to_each_of_several_files() {
    let mixed = record(&format!(
        "{ARTICLE}\nidentifier: https://repo.example/7/data.zip\nrights: info:eu-repo/semantics/restrictedAccess"
    ));
    assert!(!holds(
        &mixed,
        "[] a entity:Copy ; dcterms:accessRights ?rights"
    ));
    assert!(holds(
        &mixed,
        "[] a entity:Expression ; dcterms:accessRights access:RestrictedAccess"
    ));
}

#[test]
fn a_base_gives_the_other_entities_iris_that_last() {
    let iris = |fields: &str| {
        let arguments = [
            "convert",
            "-",
            "--as=swap",
            "--to=ntriples",
            "--base=https://data.example/",
        ];
        let triples = pipe(record(fields), arguments).exits(0).stdout;
        let typed = triples
            .lines()
            .filter(|line| line.contains("#type> <http://purl.org/eprint/"));
        let subjects: Vec<_> = typed
            .map(|line| line.split(' ').next().unwrap().to_owned())
            .collect();
        assert!(
            subjects.iter().all(|subject| subject.starts_with('<')),
            "{triples}"
        );
        subjects
    };
    let with_another_author = iris(&format!("creator: Abel, Niels\n{ARTICLE}"));
    assert!(
        iris(ARTICLE)
            .iter()
            .all(|iri| with_another_author.contains(iri))
    );
}

#[test]
fn every_example_lifts_to_valid_swap_and_swap_stays_as_it_is() {
    let lifted = offprint(["convert", "examples/profiles", "--as=swap", "--to=json"]).exits(0);
    pipe(&lifted.stdout, ["check", "-", "--profile=swap"]).exits(0);
    let again = pipe(&lifted.stdout, ["convert", "-", "--as=swap", "--to=json"]).exits(0);
    assert_eq!(again.stdout, lifted.stdout);
}
