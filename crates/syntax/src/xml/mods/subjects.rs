//! The subjects and classes of a MODS record.

use offprint_vocab::dcterms;

use super::names::whole_name;
use super::{in_language, title};
use crate::flat::{dcmi_scheme, is_vocabulary};
use crate::translate::{Builder, Part, WORK, Written};

pub(super) fn add(mods: &Part<'_>, builder: &mut Builder) {
    for subject in mods.all("subject") {
        let terms = subject.children().filter_map(|term| {
            let text = match term.name() {
                "topic" | "geographic" | "temporal" | "genre" | "occupation" => term.text(),
                "name" => whole_name(term),
                "titleInfo" => title(term),
                _ => None,
            };
            Some((term, in_language(text?, &[term, subject])))
        });
        let terms: Vec<_> = terms.collect();
        let is_heading = subject
            .peek_attribute("authority")
            .is_some_and(|a| a.starts_with("lcsh"));
        match &terms[..] {
            // The terms of a heading of the Library of Congress are its subdivisions.
            [(_, first), _, ..] if is_heading => {
                let words: Vec<_> = terms.iter().map(|(_, text)| &**text).collect();
                let heading = first.with_text(words.join("--"));
                builder.subject(
                    Some(heading),
                    subject.attribute("valueURI"),
                    scheme(subject),
                );
            }
            _ => {
                let is_alone = terms.len() == 1;
                for (term, text) in terms {
                    let of_subject = || is_alone.then(|| subject.attribute("valueURI")).flatten();
                    let uri = term.attribute("valueURI").or_else(of_subject);
                    match term.name() {
                        "geographic" => {
                            builder.thing(WORK, [dcterms::NS, "spatial"].concat(), uri, Some(text));
                        }
                        "temporal" => {
                            builder.thing(
                                WORK,
                                [dcterms::NS, "temporal"].concat(),
                                uri,
                                Some(text),
                            );
                        }
                        _ => builder.subject(
                            Some(text),
                            uri,
                            scheme(term).or_else(|| scheme(subject)),
                        ),
                    }
                }
            }
        }
    }
    // A class without a notation is a key into a list that only its repository has.
    for class in mods
        .all("classification")
        .filter(|class| !class.peek().is_empty())
    {
        builder.subject(class.text(), class.attribute("valueURI"), scheme(class));
    }
}

/// The vocabulary of a term, if DCMI has a name for it.
fn scheme(term: &Part<'_>) -> Option<Written> {
    let uri = dcmi_scheme(term.peek_attribute("authority")?).filter(|uri| is_vocabulary(uri))?;
    Some(term.attribute("authority")?.with_text(uri))
}
