//! Records with faults of every kind, made by damaging the examples.

use serde_json::{Value, json};

use crate::support::offprint;

/// `count` records as JSON Lines, named `oai:x:0` and so on. Each has up to four statements changed.
pub(crate) fn mutants(examples: &[&str], count: usize) -> String {
    let json = offprint([&["convert", "--to", "json"], examples].concat())
        .exits(0)
        .stdout;
    let values = serde_json::Deserializer::from_str(&json)
        .into_iter::<Value>()
        .map(Result::unwrap);
    let originals: Vec<_> = values
        .flat_map(|value| value.as_array().cloned().unwrap_or(vec![value]))
        .collect();
    let list = |value: &Value, key: &str| value[key].as_array().unwrap().clone();
    let descriptions = originals
        .iter()
        .flat_map(|record| list(record, "descriptions"));
    let pool: Vec<_> = descriptions.flat_map(|d| list(&d, "statements")).collect();
    let mut random = fastrand::Rng::with_seed(6);
    let mutant = |number| {
        let mut record = random.choice(&originals).unwrap().clone();
        record["header"] = json!({ "identifier": format!("oai:x:{number}") });
        for _ in 0..random.usize(1..=4) {
            let descriptions = record["descriptions"].as_array_mut().unwrap();
            let at = random.usize(..descriptions.len());
            damage(
                descriptions[at]["statements"].as_array_mut().unwrap(),
                &pool,
                &mut random,
            );
        }
        format!("{record}\n")
    };
    (0..count).map(mutant).collect()
}

fn damage(statements: &mut Vec<Value>, pool: &[Value], random: &mut fastrand::Rng) {
    const TEXTS: [&str; 8] = [
        "",
        "2004-02-30",
        "2004-02-03",
        "Müller’s",
        "MÃ¼ller",
        "<i>In situ</i>",
        "urn:issn:1234-5678",
        "https://orcid.org/0000-0002-1825-0098",
    ];
    let (at, other) = (
        random.usize(..statements.len()),
        random.choice(pool).unwrap(),
    );
    let text = random.choice(TEXTS).unwrap();
    match random.u8(..7) {
        0 if statements.len() > 1 => drop(statements.remove(at)),
        1 => statements[at]["property"] = other["property"].clone(),
        2 => statements[at]["value"] = other["value"].clone(),
        3 => statements[at]["value"] = json!({ "literal": { "text": text } }),
        4 => statements[at]["value"] = json!({ "nonLiteral": { "strings": [{ "text": text }] } }),
        5 => {
            statements[at]["value"] =
                json!({ "nonLiteral": { "uri": "http://purl.org/eprint/x" } });
        }
        _ => statements.push(other.clone()),
    }
}
