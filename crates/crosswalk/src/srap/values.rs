//! What a row takes from a value, and the form that SRAP wants it in.

use offprint_model::{NonLiteral, Value, ValueString};
use offprint_vocab::{Scheme, dcterms, fabio, srap};
use oxrdf::vocab::xsd;

use super::agents::Kind;
use super::{Edition, ResourceBuilder};
use crate::concepts;
use crate::summary::embargo::EMBARGO_END;
use offprint_check::Position;
use offprint_check::values::date::{self, Reading};
use offprint_check::values::identifier;
use offprint_check::values::language::Language;

const DAY: usize = "YYYY-MM-DD".len();
const EDTF: &str = "http://id.loc.gov/datatypes/EDTFScheme/EDTF";

#[derive(Clone, Copy)]
pub(super) enum ValuePart {
    String,
    Value,
    Uri,
    UriAsString,
    UriElseString,
    Date,
    EndOfEmbargo,
    LanguageCode,
    LanguageTag,
    Concept(Scheme),
    Agent,
    AgentWithRole,
    Organization,
    Funder,
    Grant,
}

impl ValuePart {
    pub(super) fn named(name: &str) -> Self {
        match name {
            "string" => Self::String,
            "value" => Self::Value,
            "URI" => Self::Uri,
            "URI as string" => Self::UriAsString,
            "URI, else string" => Self::UriElseString,
            "date" => Self::Date,
            "end of embargo" => Self::EndOfEmbargo,
            "ISO 639-2 code" => Self::LanguageCode,
            "language tag" => Self::LanguageTag,
            "COAR type" => Self::Concept(Scheme::CoarType),
            "COAR access" => Self::Concept(Scheme::CoarAccess),
            "version" => Self::Concept(Scheme::CoarVersion),
            "agent" => Self::Agent,
            "agent with role" => Self::AgentWithRole,
            "organization" => Self::Organization,
            "funder" => Self::Funder,
            "grant" => Self::Grant,
            _ => unreachable!("a built-in table takes `{name}`"),
        }
    }
}

pub(super) fn link(uri: &str) -> NonLiteral {
    let mut value = NonLiteral::default();
    value.uri = Some(uri.into());
    value
}

fn values(values: impl IntoIterator<Item = impl Into<Value>>) -> Vec<Value> {
    values.into_iter().map(Into::into).collect()
}

impl ResourceBuilder<'_, '_> {
    /// The values that a row makes of the one at a position: none if it cannot take it.
    pub(super) fn take(
        &mut self,
        value_part: ValuePart,
        position: Position,
        property: &str,
    ) -> Vec<Value> {
        match value_part {
            ValuePart::String | ValuePart::Grant => values(self.source.names(position)),
            ValuePart::Value => self.value(position),
            ValuePart::Uri => values(self.uri(position).map(|uri| link(&uri))),
            ValuePart::UriAsString => values(self.uri(position).map(ValueString::new)),
            ValuePart::UriElseString => match self.uri(position) {
                Some(uri) => values([link(&uri)]),
                None => self.take(ValuePart::String, position, property),
            },
            ValuePart::Date => values(
                self.source
                    .strings(position)
                    .iter()
                    .map(|s| self.date(position, &s.text)),
            ),
            ValuePart::EndOfEmbargo => values(self.end_of_embargo(position, property)),
            ValuePart::LanguageCode | ValuePart::LanguageTag => values(
                self.source
                    .strings(position)
                    .iter()
                    .map(|s| self.language(position, &s.text, value_part)),
            ),
            ValuePart::Concept(scheme) => values(self.concept(position, scheme)),
            ValuePart::Agent | ValuePart::Funder => values(self.agent(position, None, None)),
            ValuePart::AgentWithRole => values(self.agent(position, None, Some(property))),
            ValuePart::Organization => values(self.agent(position, Some(Kind::Organization), None)),
        }
    }

    /// The value as it is, without the link to its description.
    fn value(&mut self, position: Position) -> Vec<Value> {
        let mut value = NonLiteral::default();
        value.uri = self.source.uri(position).map(Into::into);
        value.scheme = self
            .source
            .statement(position)
            .and_then(|s| s.value.as_non_literal()?.scheme.clone());
        value.strings = self.source.names(position);
        if value.uri.is_none() && (value.scheme.is_none() || value.strings.is_empty()) {
            values(value.strings)
        } else {
            values([value])
        }
    }

    /// The URI of the value, or the one that its only string certainly stands for.
    fn uri(&mut self, position: Position) -> Option<String> {
        self.source.uri(position).map(str::to_owned).or_else(|| {
            let uri = identifier::as_uri(self.only_string(position)?)?;
            self.source.take(position);
            Some(uri)
        })
    }

    fn only_string(&self, position: Position) -> Option<&str> {
        let mut strings = self.source.peek_strings(position);
        strings
            .next()
            .filter(|_| strings.next().is_none())
            .map(|string| string.text.as_str())
    }

    /// What is no date stays as it was written, for a check to report.
    fn date(&mut self, position: Position, written: &str) -> ValueString {
        let date = match (date::read(written), self.edition) {
            (Reading::Certain(date), Edition::Of2022) => return ValueString::new(date),
            (Reading::Certain(date), Edition::Of2025) if date.len() <= DAY => date,
            (Reading::Certain(date) | Reading::NoZone(date), Edition::Of2025) => {
                self.source.cut(position, "times of day");
                date[..DAY].to_owned()
            }
            _ => return ValueString::new(written),
        };
        let datatype = match date.matches('-').count() {
            0 => xsd::G_YEAR,
            1 => xsd::G_YEAR_MONTH,
            _ => xsd::DATE,
        };
        ValueString::new(date).with_scheme(datatype.as_str())
    }

    /// A copy that becomes available on a later day than its expression was held back until then.
    fn is_after_publication(&self, day: &str) -> bool {
        let dates = [dcterms::DATE, dcterms::ISSUED].map(oxrdf::NamedNodeRef::as_str);
        let mut dates = dates
            .into_iter()
            .flat_map(|property| self.draft.values(property))
            .filter_map(Value::text);
        day.len() == DAY && dates.any(|date| day > date && !day.starts_with(date))
    }

    fn end_of_embargo(&mut self, position: Position, property: &str) -> Option<ValueString> {
        let written = self.only_string(position)?;
        let (start, end) = match written.strip_prefix(EMBARGO_END) {
            Some(end) => ("..", end),
            None if property == fabio::HAS_EMBARGO_DATE.as_str() => ("..", written),
            None if property == srap::EMBARGO_DATE_RANGE.as_str() => written.split_once('/')?,
            None if property == dcterms::AVAILABLE.as_str()
                && self.is_after_publication(written) =>
            {
                ("..", written)
            }
            None => return None,
        };
        let has_start = !matches!(start, "" | "..");
        let Reading::Certain(end) = date::read(end) else {
            return None;
        };
        self.source.take(position);
        if has_start {
            self.source.cut(position, "starts of an embargo");
        }
        Some(match self.edition {
            Edition::Of2022 => ValueString::new(end),
            Edition::Of2025 => ValueString::new(format!("../{end}")).with_scheme(EDTF),
        })
    }

    /// What is no known language stays as it was written, for a check to report.
    fn language(
        &mut self,
        position: Position,
        written: &str,
        value_part: ValuePart,
    ) -> ValueString {
        ValueString::new(match (Language::read(written), value_part) {
            (None, _) => written.to_owned(),
            (Some(language), ValuePart::LanguageTag) => language.tag(),
            (Some(language), _) => {
                if language.tag() != language.code() {
                    self.source.cut(position, "regions and scripts");
                }
                language.long_code().to_owned()
            }
        })
    }

    fn concept(&mut self, position: Position, scheme: Scheme) -> Option<Value> {
        let written = self
            .source
            .peek_uri(position)
            .or_else(|| self.only_string(position))?;
        let concept = concepts::in_coar(scheme, written)?;
        let value = match (self.edition, scheme) {
            (Edition::Of2025, _) => link(&concept.uri).into(),
            (Edition::Of2022, Scheme::CoarVersion) => {
                ValueString::new(concepts::in_eu_repo(concept)?).into()
            }
            (Edition::Of2022, _) => {
                let mut value = link(&concept.uri);
                value.strings.push(ValueString::new(concept.label.as_str()));
                value.into()
            }
        };
        self.source.take(position);
        Some(value)
    }
}
