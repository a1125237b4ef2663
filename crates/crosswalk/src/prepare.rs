//! Saying in standard terms what a record means, so that the tables need rows for those only.
//!
//! The meaning is the one that the summary finds for pages and schema.org.

use std::borrow::Cow;
use std::collections::BTreeMap;

use jiff::civil::Date;
use offprint_check::values::placeholder::is_placeholder;
use offprint_model::{Description, DescriptionSet, NonLiteral, Statement, ValueString};
use offprint_rdf::{entity_types, is_swap};
use offprint_syntax::Losses;
use offprint_vocab::{Scheme, dc, dcterms, entity, fabio, local, relators, srap};
use oxrdf::vocab::rdf;

use crate::concepts::in_coar;
use crate::summary::conditions::Conditions;
use crate::summary::dates::{AvailableMeaning, Dates};
use crate::summary::embargo::{EMBARGO_END, first_day};
use crate::summary::{Access, Agent, names};

/// What the tables will make of the record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    /// Nothing, since it is in the profile that is wanted.
    Itself,
    SimpleDc,
    Srap,
}

/// The set with its dates, embargoes, access rights and names as the tables expect them.
pub(super) fn prepare<'a>(
    set: &'a DescriptionSet,
    target: Target,
    today: Date,
    losses: &mut Losses,
) -> Cow<'a, DescriptionSet> {
    let is_swap = is_swap(set);
    let types = entity_types(set);
    let mut prepared = Cow::Borrowed(set);
    let interpret = |index: usize| {
        let description = &set.descriptions[index];
        let is_copy = types[index].first() == Some(entity::COPY);
        let available = AvailableMeaning::in_description(description, is_swap, is_copy);
        let dates = Dates::of(description, available);
        let conditions = Conditions::of(description, available, &dates);
        (dates, conditions)
    };
    let main = set.main().filter(|_| is_swap);
    let work_is_embargoed =
        main.is_some_and(|main| interpret(main).1.embargoed_until(today).is_some());
    for (index, description) in set.descriptions.iter().enumerate() {
        let (dates, conditions) = interpret(index);
        let is_embargoed = conditions.embargoed_until(today).is_some()
            || work_is_embargoed && !conditions.levels.is_empty();
        let mut changes = Changes {
            description,
            index,
            target,
            losses,
            new: DescriptionChanges::default(),
        };
        changes.access(&conditions, is_embargoed);
        if target != Target::Itself {
            changes.deposit_dates(&dates);
            changes.embargo(&conditions, today);
            changes.grantors();
        }
        if target == Target::Srap {
            changes.names();
        }
        changes.placeholders();
        changes.new.write(&mut prepared, index);
    }
    prepared
}

/// What is to change in one description.
#[derive(Default)]
struct DescriptionChanges {
    /// The statements that stand in place of the one at a position.
    replaced: BTreeMap<usize, Vec<Statement>>,
    added: Vec<Statement>,
    agents: Vec<Description>,
}

impl DescriptionChanges {
    fn write(mut self, set: &mut Cow<'_, DescriptionSet>, index: usize) {
        if self.replaced.is_empty() && self.added.is_empty() {
            return;
        }
        let descriptions = &mut set.to_mut().descriptions;
        let statements = &mut descriptions[index].statements;
        for (position, old) in std::mem::take(statements).into_iter().enumerate() {
            statements.extend(self.replaced.remove(&position).unwrap_or_else(|| vec![old]));
        }
        statements.append(&mut self.added);
        descriptions.append(&mut self.agents);
    }
}

struct Changes<'a> {
    description: &'a Description,
    index: usize,
    target: Target,
    losses: &'a mut Losses,
    new: DescriptionChanges,
}

impl Changes<'_> {
    fn leave_out(&mut self, position: usize, what: &'static str) {
        self.losses
            .add(&self.description.statements[position].property, what);
        self.new.replaced.insert(position, Vec::new());
    }

    fn placeholders(&mut self) {
        for (position, statement) in self.description.statements.iter().enumerate() {
            if is_placeholder(statement) && !self.new.replaced.contains_key(&position) {
                self.leave_out(position, "placeholders");
            }
        }
    }

    /// Keeps the strictest level of access only, which is never open during an embargo.
    fn access(&mut self, conditions: &Conditions<'_>, is_embargoed: bool) {
        let during_embargo = is_embargoed.then_some(Access::Embargoed);
        let Some(strictest) = conditions.access.max(during_embargo) else {
            return;
        };
        let mut is_stated = false;
        for &(position, access) in &conditions.levels {
            if access < strictest {
                self.leave_out(position, "access rights that the record contradicts");
            } else if self.description.statements[position]
                .property
                .starts_with(local::NS)
            {
                self.new.replaced.insert(position, Vec::new());
            } else {
                is_stated = true;
            }
        }
        if !is_stated && (self.target != Target::Itself || !conditions.levels.is_empty()) {
            self.new.added.push(self.access_rights(strictest));
        }
    }

    fn access_rights(&self, access: Access) -> Statement {
        let term = format!("info:eu-repo/semantics/{}Access", access.name());
        let is_simple = self
            .description
            .statements
            .iter()
            .all(|s| s.property.starts_with(dc::NS));
        if is_simple {
            return Statement::literal(dc::RIGHTS.as_str(), term);
        }
        match in_coar(Scheme::CoarAccess, &term).filter(|_| self.target == Target::Itself) {
            Some(concept) => Statement::link(dcterms::ACCESS_RIGHTS.as_str(), concept.uri.as_str()),
            None => Statement::literal(dcterms::ACCESS_RIGHTS.as_str(), term),
        }
    }

    /// Leaves out what a reader of the result would take for the date of publication.
    fn deposit_dates(&mut self, dates: &Dates<'_>) {
        let is_only_date = dates.published.is_none();
        for date in dates
            .stamps
            .iter()
            .chain(dates.administrative.iter().filter(|_| is_only_date))
        {
            let property = self.description.statements[date.position].property.as_str();
            let says_what_it_is = [dcterms::DATE_ACCEPTED, dcterms::AVAILABLE]
                .iter()
                .any(|p| p.as_str() == property);
            // Simple Dublin Core gets back a plain date, as it would if the record had nothing else.
            let stays_plain = self.target == Target::SimpleDc && property == dc::DATE.as_str();
            if !stays_plain && (self.target == Target::SimpleDc || !says_what_it_is) {
                self.leave_out(date.position, "dates of deposit");
            }
        }
    }

    /// Writes the end of the embargo as OpenAIRE does, which every table reads.
    fn embargo(&mut self, conditions: &Conditions<'_>, today: Date) {
        let statements = &self.description.statements;
        let is_available = |at: &usize| statements[*at].property == dcterms::AVAILABLE.as_str();
        let ahead = conditions.embargoed_until(today);
        // The day on which a copy became available need not have ended an embargo.
        let is_stated = !conditions.embargoes.iter().all(is_available);
        let end = ahead.or(conditions
            .embargo_end
            .and_then(first_day)
            .filter(|_| is_stated));
        let Some(end) = end.filter(|end| *end != Date::MAX) else {
            return;
        };
        let has_row = |at: &usize| self.target == Target::Srap && has_srap_row(&statements[*at]);
        if matches!(&conditions.embargoes[..], [only] if has_row(only)) {
            return;
        }
        let is_duration =
            |at: usize| statements[at].property == fabio::HAS_EMBARGO_DURATION.as_str();
        for &position in conditions.embargoes.iter().filter(|at| !is_duration(**at)) {
            self.new.replaced.insert(position, Vec::new());
        }
        self.new.added.push(Statement::literal(
            dc::DATE.as_str(),
            format!("{EMBARGO_END}{end}"),
        ));
    }

    fn grantors(&mut self) {
        let statements = self.description.statements.iter().enumerate();
        for (position, statement) in statements.filter(|(_, s)| names::names_grantor(s)) {
            let grantor = Statement::new(format!("{}dgg", relators::NS), statement.value.clone());
            self.new.replaced.insert(position, vec![grantor]);
        }
    }

    /// Gives each agent one statement, and its affiliations a place of their own.
    fn names(&mut self) {
        let repeats = names::other_languages(self.description);
        let statements = self.description.statements.iter().enumerate();
        for (position, statement) in statements.filter(|(_, s)| names::names_people(s)) {
            if repeats.contains_key(&position) {
                self.leave_out(position, "names in a second language");
            } else if let Some(agents) = names::agents_in(&statement.value) {
                let each = agents
                    .iter()
                    .map(|agent| self.agent(statement, agent))
                    .collect();
                self.new.replaced.insert(position, each);
            }
        }
    }

    fn agent(&mut self, statement: &Statement, agent: &Agent<'_>) -> Statement {
        let mut name = ValueString::new(&*agent.name);
        name.language = statement
            .value
            .strings()
            .first()
            .and_then(|s| s.language.clone());
        if agent.affiliations.is_empty() {
            return Statement::new(statement.property.clone(), name);
        }
        let mut description = Description::default();
        description.id = Some(format!("agent {} {}", self.index, self.new.agents.len()).into());
        description
            .statements
            .push(Statement::link(rdf::TYPE.as_str(), srap::PERSON.as_str()));
        for affiliation in &agent.affiliations {
            description.statements.push(Statement::literal(
                srap::AFFILIATION.as_str(),
                &**affiliation,
            ));
        }
        let mut value = NonLiteral::default();
        value.reference.clone_from(&description.id);
        value.strings.push(name);
        self.new.agents.push(description);
        Statement::new(statement.property.clone(), value)
    }
}

/// Whether SRAP's tables read an embargo as it stands, and so keep its precision and its start.
fn has_srap_row(statement: &Statement) -> bool {
    let is_iso = |text: &str| {
        text.bytes()
            .all(|b| b.is_ascii_digit() || b"-/.".contains(&b))
    };
    let is_srap_term = statement.property == srap::EMBARGO_DATE_RANGE.as_str()
        || statement.property == fabio::HAS_EMBARGO_DATE.as_str()
            && statement
                .value
                .text()
                .and_then(crate::summary::calendar_date)
                .is_some();
    is_srap_term && statement.value.text().is_some_and(is_iso)
}
