//! A finding about a record, together with its position and its fix.

use offprint_model::{Finding, Record, Span, Statement, Syntax};

use crate::annotations::local_name;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::quoting::plain;
use crate::{Position, Profile, translated};

/// A finding, with the position and the fix that go with it.
pub(crate) struct Fault {
    pub(crate) finding: Finding,
    pub(crate) position: Option<Position>,
    pub(crate) span: Span,
    pub(crate) fix: Option<Fix>,
}

impl Fault {
    /// The rights section of METS implies an expression that the record has no place to name.
    pub(crate) fn asks_to_name_what_is_implied(&self, record: &Record) -> bool {
        let ranges = record.set.span.range().zip(self.span.range());
        self.finding.rule == "swap/missing-identifier"
            && ranges.is_some_and(|(set, fault)| !set.contains(&fault.start))
    }

    /// The finding as the user gets it: with its place, and with what can be done.
    pub(crate) fn into_finding(self, record: &Record) -> Finding {
        let mut finding = self.finding;
        finding.location = record.locate(self.span);
        if let Some(fix) = self.fix {
            finding.fix = fix.applicability;
            finding.fix_needs_converting = match record.syntax {
                Some(Syntax::Table) => !crate::fix::table::has_room(record, &fix),
                _ if translated::is_translated(record) => !translated::has_room(record, &fix),
                syntax => matches!(syntax, Some(Syntax::Rdf | Syntax::Json)),
            };
            finding.help = Some(fix.help);
        }
        finding
    }
}

impl MappedRecord<'_> {
    /// A fault at a position, with the fields that the position can fill.
    pub(crate) fn fault(
        &self,
        mut finding: Finding,
        position: Position,
        span: Span,
        fix: Option<Fix>,
    ) -> Fault {
        let statement = self.statement(position);
        finding.focus = Some(plain(self.graph.node(position.description).into()));
        // SWAP's rules, and the user's own, are about the entities and their properties.
        let is_about_entities = matches!(self.profile, None | Some(Profile::Swap));
        if is_about_entities || !translated::has_derived_statements(self.record) {
            finding.label = self.label(position);
        } else if let Some(statement) = statement {
            finding.message = translated::in_own_words(finding.message, self.record, statement);
        }
        if let Some(statement) = statement {
            finding.property = Some(statement.property.to_string());
            if finding
                .value
                .as_ref()
                .is_none_or(|value| value.starts_with("_:"))
            {
                finding.value = written(statement).map(str::to_owned);
            }
        }
        let whole = statement.map_or(Span::NONE, |statement| statement.span);
        let span = span
            .or(whole)
            .or(self.descriptions()[position.description].span);
        let fix = fix.map(|fix| fix.graded_for(self));
        Fault {
            finding,
            position: Some(position),
            span,
            fix,
        }
    }

    /// Which description a position is in, where there is more than one.
    fn label(&self, position: Position) -> Option<String> {
        let description = &self.descriptions()[position.description];
        let name = match (&description.uri, &description.id) {
            (Some(uri), _) if !uri.is_empty() => Some(format!(" <{uri}>")),
            (_, Some(id)) if self.record.syntax != Some(Syntax::Rdf) => Some(format!(" `{id}`")),
            _ => None,
        };
        let kind = match self
            .entity(position.description)
            .map(|class| local_name(class.as_str()))
        {
            Some("ScholarlyWork") => "Scholarly Work",
            Some(kind) => kind,
            None if name.is_some() && self.descriptions().len() > 1 => "description",
            None => return None,
        };
        let start = if position.statement.is_some() {
            "on the"
        } else {
            "the"
        };
        Some(format!("{start} {kind}{}", name.unwrap_or_default()))
    }
}

/// The value of a statement as its author would quote it.
pub(crate) fn written(statement: &Statement) -> Option<&str> {
    let reference = || statement.value.as_non_literal()?.reference.as_deref();
    let uri = statement.value.uri().filter(|uri| !uri.is_empty());
    uri.or(statement.value.text()).or_else(reference)
}
