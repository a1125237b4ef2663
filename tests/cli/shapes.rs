//! The built-in shapes against the lists that they were written from.

use std::collections::BTreeSet;

use offprint_check::{Checker, Profile};
use offprint_model::{Description, DescriptionSet, NonLiteral, Record, Statement, ValueString};
use offprint_vocab::{Scheme, dc, dcterms, entity, eprint, eterms, foaf};

use crate::support::data;

/// The values or properties that a rule finds fault with, in one description with these statements.
fn refused(
    profile: Profile,
    rule: &str,
    statements: impl IntoIterator<Item = Statement>,
) -> Vec<String> {
    let mut description = Description::default();
    description.statements.extend(statements);
    let record = Record::new(DescriptionSet::new(vec![description]), None);
    let findings = Checker::new()
        .with_profile(profile)
        .check(&record)
        .unwrap()
        .findings
        .into_iter();
    findings
        .filter(|finding| finding.rule.ends_with(rule))
        .map(|finding| finding.value.unwrap())
        .collect()
}

#[test]
fn every_property_of_the_vocabularies_is_a_known_term() {
    let made_up =
        [dc::NS, dcterms::NS, eprint::NS, foaf::NS].map(|namespace| format!("{namespace}madeUp"));
    let statements = offprint_vocab::properties().iter().chain(&made_up);
    let statements =
        statements.map(|property| Statement::literal(property.as_str(), property.as_str()));
    assert_eq!(
        BTreeSet::from_iter(refused(Profile::Dc, "unknown-term", statements)),
        made_up.into()
    );
}

#[test]
fn every_concept_of_the_vocabularies_is_a_known_value() {
    use Profile::{EscidocFile, OpenAire3, Srap2022, Swap};
    for (profile, rule, property, scheme) in [
        (Swap, "unknown-value", dc::TYPE, Scheme::EntityType),
        (Swap, "unknown-value", dc::TYPE, Scheme::Genre),
        (Swap, "unknown-value", eprint::STATUS, Scheme::Status),
        (
            Swap,
            "unknown-value",
            dcterms::ACCESS_RIGHTS,
            Scheme::AccessRights,
        ),
        (Srap2022, "outside-coar", dcterms::TYPE, Scheme::CoarType),
        (
            Srap2022,
            "outside-coar",
            dcterms::ACCESS_RIGHTS,
            Scheme::CoarAccess,
        ),
        (OpenAire3, "unknown-value", dc::TYPE, Scheme::EuRepoType),
        (OpenAire3, "unknown-value", dc::TYPE, Scheme::EuRepoVersion),
        (OpenAire3, "unknown-value", dc::RIGHTS, Scheme::EuRepoAccess),
        (
            EscidocFile,
            "unknown-category",
            eterms::CONTENT_CATEGORY,
            Scheme::ContentCategory,
        ),
    ] {
        let made_up = format!("{}MadeUp", scheme.concepts()[0].uri);
        let uris = scheme
            .concepts()
            .iter()
            .map(|concept| concept.uri.as_str())
            .chain([made_up.as_str()]);
        let statement = |uri: &str| match profile {
            Swap | Srap2022 => Statement::link(property.as_str(), uri),
            _ => Statement::literal(property.as_str(), uri),
        };
        assert_eq!(
            refused(profile, rule, uris.map(statement)),
            [made_up.as_str()],
            "{scheme:?}"
        );
    }
}

#[test]
fn every_label_of_coar_goes_with_its_uri_and_no_other() {
    let concepts = Scheme::CoarType.concepts();
    let labelled = |shift: usize| {
        concepts
            .iter()
            .zip(concepts.iter().cycle().skip(shift))
            .map(|(by_uri, by_label)| {
                let mut value = NonLiteral::default();
                value.uri = Some(by_uri.uri.as_str().into());
                value
                    .strings
                    .push(ValueString::new(by_label.label.as_str()));
                Statement::new(dcterms::TYPE.as_str(), value)
            })
    };
    assert_eq!(
        refused(Profile::Srap2022, "label-mismatch", labelled(0)).len(),
        0
    );
    assert_eq!(
        refused(Profile::Srap2022, "label-mismatch", labelled(1)).len(),
        concepts.len()
    );
    let labels = concepts
        .iter()
        .map(|concept| Statement::literal(dcterms::TYPE.as_str(), concept.label.as_str()));
    assert_eq!(
        refused(Profile::Srap2022, "label-only", labels).len(),
        concepts.len()
    );
}

#[test]
fn every_code_of_iso_639_2_is_a_language_under_srap() {
    let codes = rust_iso639::ALL_2T
        .iter()
        .flat_map(|language| [language.code_2t, language.code_2b]);
    // The crate lists zcd, which only ISO 639-3 has.
    let codes = codes
        .filter(|code| code.len() == 3 && *code != "zcd")
        .chain(["zzz"]);
    let statements = codes.map(|code| Statement::literal(dcterms::LANGUAGE.as_str(), code));
    assert_eq!(
        refused(Profile::Srap2022, "invalid-language", statements),
        ["zzz"]
    );
}

#[test]
#[ignore = "needs the outside test data"]
fn swap_has_each_statement_template_of_its_description_set_profile() {
    let dsp = std::fs::read_to_string(data("dsp/dcmi-swap-2008.xml")).unwrap();
    let before = |text: &str, end: char| text.split(end).next().unwrap().trim().to_owned();
    let mut theirs = BTreeSet::new();
    for template in dsp.split("<DescriptionTemplate ID=\"").skip(1) {
        let class = format!("{}{}", entity::NS, before(template, '"'));
        theirs.extend(
            template
                .split("<Property>")
                .skip(1)
                .map(|rest| (class.clone(), before(rest, '<'))),
        );
    }
    let templates = Profile::Swap.shapes().templates().into_iter();
    let is_agent = |class: &str| {
        [entity::PERSON, entity::ORGANIZATION]
            .iter()
            .any(|kind| kind.as_str() == class)
    };
    let class = |class: &str| {
        if is_agent(class) {
            entity::AGENT.as_str()
        } else {
            class
        }
        .to_owned()
    };
    let ours: BTreeSet<_> = templates
        .map(|t| (class(t.class), t.property.to_owned()))
        .collect();
    assert_eq!(ours, theirs);
}
