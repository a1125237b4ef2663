//! The example records, spoilt at random in the ways that real ones are.

use fastrand::Rng;
use offprint_model::{Description, Entry, NonLiteral, Record, Statement, Value};
use offprint_syntax::{Losses, Writer};

use crate::support::ROOT;

const PROPERTIES: &[&str] = &[
    "dc:Title",
    "dc:advisor",
    "dc:date",
    "dc:format",
    "dc:identifier",
    "dc:language",
    "dc:publisher",
    "dc:rights",
    "dc:titel",
    "dc:type",
    "dcterms:accessRights",
    "dcterms:available",
    "dcterms:creator",
    "dcterms:licence",
    "dcterms:title",
    "eprint:Status",
    "eprint:bibliographicCitation",
    "eprint:grantNumber",
    "eprint:isManifestAs",
    "foaf:familyname",
    "foaf:mailbox",
];
const TEXTS: &[&str] = &[
    "",
    "English",
    "eng",
    "en_US",
    "21 March 2004",
    "2004/03/21",
    "03/04/2020",
    "2004-03-21T10:00:00",
    "10.5555/tides.4",
    "hdl:1234/56",
    "pdf",
    "journal article",
    "open access",
    "PeerReviewed",
    "Expression",
    "someone@repo.example",
    "https://repo.example/terms",
    "CafÃ©",
    "Salt & \"silt\" <2>",
];
const URIS: &[&str] = &[
    "",
    "http://purl.org/eprint/accessRights/openAcess",
    "http://purl.org/eprint/entityType/Copy/",
    "http://purl.org/eprint/entityType/Manifest",
    "http://purl.org/eprint/type/thesis",
    "https://purl.org/coar/resource_type/c_6501",
    "https://repo.example/a b",
];
const SCHEMES: &[&str] = &[
    "dcterms:RFC3066",
    "dcterms:URI",
    "dcterms:W3CDTF",
    "eprint:Type",
    "eprint:status",
];

/// A file with one spoilt record.
pub(super) fn file(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let nested = ["article.xml", "faults.xml", "thesis.dctext"];
    let flat = [
        "profiles/escidoc-file.xml",
        "profiles/openaire-3.xml",
        "profiles/srap-2022.xml",
    ];
    if random.u8(..4) == 0 {
        return flat_file(&example(pick(random, &flat)), random);
    }
    let entries = offprint_syntax::read("example", example(pick(random, &nested)).as_bytes());
    let mut record: Record = entries.iter().find_map(Entry::as_record).unwrap().clone();
    for _ in 0..random.usize(..6) {
        spoil(&mut record.set.descriptions, random);
    }
    let writer = random
        .choice([Writer::DcText, Writer::DcDs, Writer::Epdcx])
        .unwrap();
    let text = writer.document(&record, &mut Losses::default());
    match random.u8(..4) {
        0 => text.replace('\n', "\r\n"),
        1 => text.lines().map(str::trim).collect::<Vec<_>>().join(" "),
        _ => text,
    }
}

fn example(name: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/examples/{name}")).unwrap()
}

fn pick(random: &mut Rng, from: &[&'static str]) -> &'static str {
    from[random.usize(..from.len())]
}

fn term(random: &mut Rng, from: &[&'static str]) -> String {
    offprint_vocab::expand(pick(random, from)).unwrap()
}

/// In a flat record each line is a statement, so lines are changed, repeated and dropped.
fn flat_file(example: &str, random: &mut Rng) -> String {
    let mut file = String::new();
    for line in example.split_inclusive('\n') {
        let Some((start, end)) = line.find('>').zip(line.rfind("</")).filter(|(a, b)| a < b) else {
            file.push_str(line);
            continue;
        };
        match random.u8(..12) {
            0 => {}
            1 => file.extend([line, line]),
            2 | 3 => file.extend([&line[..=start], pick(random, TEXTS), &line[end..]]),
            _ => file.push_str(line),
        }
    }
    file
}

fn spoil(descriptions: &mut [Description], random: &mut Rng) {
    let [from, to] = [(); 2].map(|()| random.usize(..descriptions.len()));
    let Some(at) = random.choice(0..descriptions[from].statements.len()) else {
        return;
    };
    let mut statement = descriptions[from].statements.remove(at);
    let mut value = statement
        .value
        .as_non_literal()
        .cloned()
        .unwrap_or_else(NonLiteral::default);
    value.strings = statement.value.strings().to_vec();
    match random.u8(..11) {
        0 => return,
        1 => return descriptions[to].statements.push(statement),
        2 => descriptions[from].statements.push(statement.clone()),
        3 => statement.property.set(term(random, PROPERTIES)),
        4 => statement = Statement::literal(term(random, PROPERTIES), pick(random, TEXTS)),
        5 => statement.value = Statement::literal("", pick(random, TEXTS)).value,
        6 => statement
            .value
            .strings_mut()
            .iter_mut()
            .for_each(|s| s.text.set(pick(random, TEXTS))),
        kind => {
            match kind {
                7 => value.uri = Some(pick(random, URIS).into()),
                8 => value.scheme = random.bool().then(|| term(random, SCHEMES).into()),
                9 => std::mem::swap(&mut value.uri, &mut value.reference),
                _ => value
                    .strings
                    .push(offprint_model::ValueString::new(pick(random, TEXTS))),
            }
            statement.value = Value::NonLiteral(value);
        }
    }
    descriptions[from].statements.insert(at, statement);
}
