//! SPARQL results in JSON, as stores really write them.
//!
//! A strict parser refuses Virtuoso's blank nodes, and the faulty IRIs and language tags that a
//! check is meant to meet.

use std::collections::HashMap;
use std::sync::Arc;

use oxrdf::{BlankNode, Literal, NamedNode, Term, Variable};
use serde::Deserialize;
use sparesults::QuerySolution;
use xxhash_rust::xxh3::xxh3_64;

#[derive(Deserialize)]
struct Document {
    head: Head,
    results: Results,
}

#[derive(Deserialize)]
struct Head {
    vars: Vec<String>,
}

#[derive(Deserialize)]
struct Results {
    bindings: Vec<HashMap<String, Binding>>,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Binding {
    Uri {
        value: String,
    },
    Bnode {
        value: String,
    },
    #[serde(alias = "typed-literal")]
    Literal {
        value: String,
        datatype: Option<String>,
        #[serde(rename = "xml:lang")]
        language: Option<String>,
    },
}

pub(super) fn parse(json: &[u8]) -> serde_json::Result<Vec<QuerySolution>> {
    let Document { head, results } = serde_json::from_str(&String::from_utf8_lossy(json))?;
    let variables: Arc<[_]> = head.vars.iter().map(Variable::new_unchecked).collect();
    let solution = |mut row: HashMap<String, Binding>| {
        let values: Vec<_> = head
            .vars
            .iter()
            .map(|name| row.remove(name).map(term))
            .collect();
        QuerySolution::from((Arc::clone(&variables), values))
    };
    Ok(results.bindings.into_iter().map(solution).collect())
}

fn term(binding: Binding) -> Term {
    match binding {
        Binding::Uri { value } => {
            NamedNode::new_unchecked(offprint_rdf::to_iri(&value).into_owned()).into()
        }
        Binding::Bnode { value } => {
            let hashed = |_| BlankNode::new_unchecked(format!("b{:x}", xxh3_64(value.as_bytes())));
            BlankNode::new(value.trim_start_matches("nodeID://"))
                .unwrap_or_else(hashed)
                .into()
        }
        Binding::Literal {
            value,
            language: Some(tag),
            ..
        } => Literal::new_language_tagged_literal_unchecked(value, tag).into(),
        Binding::Literal {
            value,
            datatype: Some(datatype),
            ..
        } => Literal::new_typed_literal(value, NamedNode::new_unchecked(datatype)).into(),
        Binding::Literal { value, .. } => Literal::from(value).into(),
    }
}
