//! Findings and fixes about one value string.

use offprint_model::{Applicability, Rule};
use offprint_vocab::compact;

use crate::fault::Fault;
use crate::fix::{Edit, Fix, set};
use crate::mapped::MappedRecord;
use crate::strings::FieldString;

impl FieldString<'_> {
    /// A fault whose message is the name of the property and then `predicate`.
    pub(super) fn fault(
        &self,
        mapped: &MappedRecord<'_>,
        rule: &Rule,
        predicate: &str,
        fix: Fix,
    ) -> Fault {
        let mut finding =
            rule.finding(format!("{} {predicate}", compact(&self.statement.property)));
        finding.value = Some(self.text.to_string());
        mapped.fault(finding, self.position, self.text.span(), Some(fix))
    }

    /// The fix that puts other text in its place. Leaving nothing is never safe.
    pub(super) fn rewrite(
        &self,
        applicability: Applicability,
        help: impl Into<String>,
        text: &str,
    ) -> Fix {
        let mut statement = self.statement.clone();
        statement.value.strings_mut()[self.index].text.set(text);
        let applicability = if text.trim().is_empty() {
            Applicability::Unsafe
        } else {
            applicability
        };
        Fix::new(applicability, help, Edit::Replace(self.position, statement))
    }
}

/// The edits that change a URI in every link that has it, and in the description of that resource.
pub(super) fn relink(mapped: &MappedRecord<'_>, uri: &str, meant: &str) -> Vec<Edit> {
    let links = mapped
        .statements()
        .filter(|(_, statement)| statement.value.uri() == Some(uri));
    let links = links.filter_map(|(position, statement)| {
        let mut statement = statement.clone();
        set(&mut statement.value.as_non_literal_mut()?.uri, meant);
        Some(Edit::Replace(position, statement))
    });
    let described = mapped
        .links
        .by_uri(uri)
        .map(|index| Edit::SetUri(index, Some(meant.into())));
    links.chain(described).collect()
}

/// The fix that writes another URI in place of a value URI.
pub(super) fn relinking(
    mapped: &MappedRecord<'_>,
    uri: &str,
    meant: &str,
    applicability: Applicability,
) -> Fix {
    Fix {
        help: format!("write {meant}"),
        applicability: Some(applicability),
        edits: relink(mapped, uri, meant),
    }
}
