//! The files and versions that a flat record describes one by one, as RIOXX 3 does.

use offprint_model::{Description, Statement};
use offprint_vocab::{Scheme, dc, dcterms, entity, eprint, srap};

use super::Lift;
use super::entities::{dated, link_to, typed};
use super::remaining::as_written;
use super::rights::access_rights;
use crate::concepts;
use crate::summary::identifiers::is_media_type;
use crate::summary::{Access, calendar_date, doi_link, licence};

/// The end of the URI that COAR has for the version of record.
const VERSION_OF_RECORD: &str = "/c_970fb48d4fbd8a85";

/// What a record says of one file, by the entity that it belongs on.
#[derive(Default)]
pub(super) struct FileFacts {
    pub(super) media_type: Option<String>,
    pub(super) version: Option<Statement>,
    pub(super) of_copy: Vec<Statement>,
}

impl Lift<'_> {
    /// Takes the statements out of the description of a file.
    pub(super) fn file_facts(&mut self, index: usize) -> FileFacts {
        let mut facts = FileFacts::default();
        for statement in self.entities.dissolve(index) {
            let (property, value) = (statement.property.as_str(), &statement.value);
            let access = value.uri().and_then(Access::parse);
            let address = value.uri().and_then(licence::canonical_address);
            let day = value.text().and_then(calendar_date);
            match (access, address, day) {
                _ if property == dc::FORMAT.as_str()
                    && facts.media_type.is_none()
                    && value.text().is_some_and(is_media_type) =>
                {
                    facts.media_type = value.text().map(str::to_owned);
                }
                _ if property == srap::VERSION_TYPE.as_str() && facts.version.is_none() => {
                    facts.version = Some(statement);
                }
                (Some(level), ..) if property == dcterms::ACCESS_RIGHTS.as_str() => {
                    facts.of_copy.extend(access_rights(level));
                }
                (_, Some(address), _) if property == dcterms::LICENSE.as_str() => {
                    facts.of_copy.push(Statement::link(property, address));
                }
                (.., Some(day)) if property == dcterms::AVAILABLE.as_str() => {
                    facts.of_copy.push(dated(dcterms::AVAILABLE, &day));
                }
                _ => facts.of_copy.push(statement),
            }
        }
        facts
    }

    /// A manifestation for a file. It is of the expression, unless the file is another version.
    pub(super) fn manifestation_of(&mut self, version: Option<Statement>) -> &mut Description {
        let own = self
            .version()
            .and_then(|(_, name, _)| concepts::in_coar(Scheme::CoarVersion, name));
        let Some(version) = version else {
            return self.entities.add_manifestation();
        };
        if own.is_none_or(|own| version.value.uri() == Some(&own.uri)) {
            if own.is_none() {
                self.entities.expression.statements.push(version);
            }
            return self.entities.add_manifestation();
        }
        let mut manifestation = typed(entity::MANIFESTATION);
        manifestation.id = Some(self.entities.new_id("manifestation").into());
        let link = Statement::new(eprint::IS_MANIFESTED_AS.as_str(), link_to(&manifestation));
        let is_published = |published: &&mut Description| published.statements.contains(&version);
        if let Some(published) = self.entities.published.as_mut().filter(is_published) {
            published.statements.push(link);
        } else {
            let mut expression = typed(entity::EXPRESSION);
            expression.id = Some(self.entities.new_id("version").into());
            expression.statements.extend([version, link]);
            let link = Statement::new(eprint::IS_EXPRESSED_AS.as_str(), link_to(&expression));
            self.entities.further_versions.push(link);
            self.entities.others.push(expression);
        }
        self.entities.others.push_mut(manifestation)
    }

    /// Gives the expression that a DOI names what the record says of the version with that DOI.
    pub(super) fn published_version(&mut self, doi: &str) {
        let links = self.set.links();
        for (position, statement) in self.main.statements.iter().enumerate() {
            let is_version = statement.property == dcterms::HAS_VERSION.as_str();
            let uri = statement
                .value
                .uri()
                .filter(|_| is_version && statement.value.text().is_none());
            let Some(index) = links
                .target(&statement.value)
                .filter(|index| Some(*index) != self.set.main())
            else {
                continue;
            };
            if uri.and_then(doi_link).as_deref() != Some(doi) {
                continue;
            }
            self.is_carried[position] = true;
            let statements = self.entities.dissolve(index);
            match &mut self.entities.published {
                Some(published) => {
                    let label = Statement::literal(eprint::VERSION.as_str(), "Published version");
                    let is_record = |s: &Statement| {
                        s.value
                            .uri()
                            .is_some_and(|uri| uri.ends_with(VERSION_OF_RECORD))
                    };
                    published
                        .statements
                        .extend(statements.iter().any(is_record).then_some(label));
                    published.statements.extend(statements);
                }
                // The record's own version counts, even if it is not known.
                None => self
                    .entities
                    .expression
                    .statements
                    .extend(statements.iter().map(as_written)),
            }
        }
    }
}
