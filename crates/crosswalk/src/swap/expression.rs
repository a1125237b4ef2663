//! The names of the work and its expression, and what the summary knows of that expression.

use offprint_check::values::date::{self, Reading};
use offprint_check::values::language::Language;
use offprint_model::{Description, NonLiteral, Statement, ValueString};
use offprint_vocab::{Scheme, bibo, dc, dcterms, entity, eprint, srap, status};
use oxrdf::vocab::rdf;

use super::Lift;
use super::entities::{coded, dated, identifier, link_to, member, typed};
use crate::concepts;
use crate::summary::dates::only_year;
use crate::summary::identifiers::{own_doi, record_address};
use crate::summary::resource_type::with_broader;
use crate::summary::{Genre, doi_link, grant_agreement, journal};

const ISO_639_2: &str = "http://id.loc.gov/vocabulary/iso639-2/";

/// The versions that the summary tells apart, each with its name in info:eu-repo and whether a
/// publisher's DOI can name it.
const VERSIONS: [(&str, &str, bool); 5] = [
    ("Draft", "draft", false),
    ("Submitted version", "submittedVersion", false),
    ("Accepted version", "acceptedVersion", false),
    ("Published version", "publishedVersion", true),
    ("Updated version", "updatedVersion", true),
];

impl Lift<'_> {
    /// Names the work by the repository's address, and the published expression by its DOI.
    pub(super) fn identity(&mut self) {
        let address = record_address(self.main);
        self.entities.work.uri = address.as_deref().map(Into::into);
        let own_uri = self
            .main
            .uri
            .as_deref()
            .filter(|uri| Some(*uri) != address.as_deref());
        for uri in address.as_deref().into_iter().chain(own_uri) {
            let states_it =
                |s: &Statement| s.property.ends_with("/identifier") && s.value.text() == Some(uri);
            if !self.main.statements.iter().any(states_it) {
                self.entities.work.statements.push(identifier(uri));
                self.carry_equal(&["/relation"], uri);
            }
        }

        let is_published = self
            .version()
            .is_none_or(|(_, _, is_published)| is_published);
        let is_chapter = self.flat.summary.genre == Some(Genre::BOOK_CHAPTER);
        let own = own_doi(self.main).and_then(doi_link);
        let own = own.filter(|doi| !is_chapter || names_a_chapter(doi));
        let is_own = own.is_some() && is_published;
        let Some(doi) = own.or_else(|| self.doi_of_other_version()) else {
            return;
        };
        let named = if is_own {
            &mut self.entities.expression
        } else {
            self.entities.published.insert(typed(entity::EXPRESSION))
        };
        named.statements.push(identifier(&doi));
        named.uri = Some(doi.as_str().into());
        self.published_version(&doi);
    }

    /// The DOI in DSpace's `dc.relation.isversionof`, where it puts that of the publisher's version.
    fn doi_of_other_version(&self) -> Option<String> {
        let mut versions = self.main.values(dcterms::IS_VERSION_OF.as_str());
        versions.find_map(|value| doi_link(value.uri().or(value.text())?))
    }

    /// States the number in each of OpenAIRE's grant agreements.
    pub(super) fn grants(&mut self) {
        let relations = self
            .main
            .statements
            .iter()
            .filter(|s| s.property.ends_with("/relation"));
        let terms = relations.filter_map(|s| s.value.uri().or(s.value.text()));
        for (_, number) in terms.filter_map(grant_agreement) {
            let grant = Statement::literal(eprint::GRANT_NUMBER.as_str(), number);
            self.entities.work.statements.push(grant);
        }
    }

    pub(super) fn expression(&mut self) {
        self.genre();
        self.status();
        self.date();
        self.languages();
        self.journal();
    }

    fn say(&mut self, statement: Statement) {
        self.entities.expression.statements.push(statement);
    }

    pub(super) fn version(&self) -> Option<(&'static str, &'static str, bool)> {
        let summary = &self.flat.summary;
        let version = summary
            .version
            .or_else(|| summary.copies().find_map(|copy| copy.version))?;
        VERSIONS.into_iter().find(|(label, ..)| *label == version)
    }

    fn genre(&mut self) {
        let Some(resource_type) = self.flat.summary.resource_type else {
            return;
        };
        if let Some(genre) = with_broader(resource_type).find_map(concepts::in_swap) {
            self.say(member(dc::TYPE, genre, eprint::TYPE_SCHEME));
            self.carry_equal(&["/type"], genre);
        }
        // COAR's addresses are only numbers, so the label goes with it.
        let mut labelled = NonLiteral::default();
        labelled.uri = Some(resource_type.uri.as_str().into());
        labelled
            .strings
            .push(ValueString::new(resource_type.label.as_str()));
        self.say(Statement::new(dcterms::TYPE.as_str(), labelled));
        self.carry_equal(&["/type"], &resource_type.label);
        self.carry_equal(&["/type"], &resource_type.uri);
    }

    fn status(&mut self) {
        if let Some(is_reviewed) = self.flat.summary.peer_reviewed {
            let status = if is_reviewed {
                status::PEER_REVIEWED
            } else {
                status::NON_PEER_REVIEWED
            };
            self.say(member(
                eprint::STATUS,
                status.as_str(),
                eprint::STATUS_SCHEME,
            ));
            self.carry_equal(&["/type", "/status"], status.as_str());
        }
        let Some((label, name, _)) = self.version() else {
            return;
        };
        self.say(Statement::literal(eprint::VERSION.as_str(), label));
        if let Some(concept) = concepts::in_coar(Scheme::CoarVersion, name) {
            self.say(Statement::link(
                srap::VERSION_TYPE.as_str(),
                concept.uri.as_str(),
            ));
            self.carry_equal(&["/type", "/status", "/versionType"], &concept.uri);
        }
    }

    /// Gives the expression the date of publication. It leaves the work unless other dates or an
    /// embargo can be understood only beside it.
    fn date(&mut self) {
        let Some(published) = self.flat.dates.published else {
            return;
        };
        let date = match date::read(published.text) {
            Reading::Certain(date) | Reading::NoZone(date) => Some(date),
            _ => only_year(published.text).map(str::to_owned),
        };
        let Some(date) = date else { return };
        let mut available = dated(dcterms::AVAILABLE, &date);
        available.span = self.main.statements[published.position].span;
        self.say(available);
        let is_alone = self.flat.dates.count == 1 && self.flat.conditions.embargoes.is_empty();
        if is_alone {
            self.carry_equal(&["/date", "/issued"], &date);
        }
    }

    fn languages(&mut self) {
        let statements = self.main.statements.iter();
        let written = statements.filter(|s| s.property.ends_with("/language"));
        let mut said = Vec::new();
        for value in written.map(|statement| &statement.value) {
            let code = value.uri().and_then(|uri| uri.rsplit('/').next());
            let Some(language) = value.text().or(code).and_then(Language::read) else {
                continue;
            };
            let tag = language.tag();
            if said.contains(&tag) {
                continue;
            }
            let uri = format!("{ISO_639_2}{}", language.long_code());
            self.say(coded(dc::LANGUAGE, &tag, dcterms::RFC3066));
            self.say(Statement::link(dcterms::LANGUAGE.as_str(), uri.as_str()));
            self.carry_equal(&["/language"], &tag);
            self.carry_equal(&["/language"], &uri);
            said.push(tag);
        }
    }

    /// Links to the journal by its ISSN, so that its articles share it.
    fn journal(&mut self) {
        let summary = &self.flat.summary;
        let citation = summary.appearance();
        let numbers = [
            (bibo::VOLUME, &citation.volume),
            (bibo::ISSUE, &citation.issue),
            (bibo::PAGE_START, &citation.first_page),
            (bibo::PAGE_END, &citation.last_page),
        ];
        for (property, number) in numbers {
            if let Some(number) = number {
                self.say(Statement::literal(property.as_str(), &**number));
                self.carry_equal(&[property.as_str()], number);
            }
        }
        let Some(issn) = citation.issn.as_deref().and_then(journal::issn) else {
            return;
        };
        let uri = format!("urn:issn:{issn}");
        if self.name_described_journal(&uri) {
            return;
        }
        let is_journal = summary.genre == Some(Genre::JOURNAL_ARTICLE);
        let class = if is_journal {
            bibo::JOURNAL
        } else {
            bibo::COLLECTION
        };
        let mut journal = Description::about(uri.as_str());
        journal
            .statements
            .push(Statement::link(rdf::TYPE.as_str(), class.as_str()));
        journal
            .statements
            .push(Statement::literal(bibo::ISSN.as_str(), issn.as_str()));
        // Around a chapter or a paper, the title is that of the book and the ISSN that of a series.
        if let Some(title) = citation.container.as_deref().filter(|_| is_journal) {
            journal
                .statements
                .push(Statement::literal(dcterms::TITLE.as_str(), title));
            self.carry_equal(&["/isPartOf"], title);
        }
        self.say(Statement::new(
            dcterms::IS_PART_OF.as_str(),
            link_to(&journal),
        ));
        self.carry_equal(&["/isPartOf"], &uri);
        self.carry_equal(&[bibo::ISSN.as_str()], &issn);
        self.entities.others.push(journal);
    }

    /// Gives the URI to the record's own description of the journal. Says whether it has one.
    fn name_described_journal(&mut self, uri: &str) -> bool {
        let links = self.set.links();
        if links.by_uri(uri).is_some() {
            return true;
        }
        let wholes = self.main.values(dcterms::IS_PART_OF.as_str());
        for index in wholes.filter_map(|whole| links.target(whole)) {
            let whole = &mut self.entities.others[index];
            if whole.uri.is_none() && whole.values(bibo::ISSN.as_str()).next().is_some() {
                whole.uri = Some(uri.into());
                return true;
            }
        }
        false
    }
}

/// Whether a DOI is plainly that of a chapter, and not that of its book, which all chapters share.
/// Publishers add the number of the chapter to the ISBN.
fn names_a_chapter(doi: &str) -> bool {
    const ISBN_DIGITS: usize = 13;
    let from_isbn = doi.find("978").map_or("", |start| &doi[start..]);
    let digits = from_isbn.bytes().filter(u8::is_ascii_digit).count();
    digits > ISBN_DIGITS || doi.contains(".ch") || doi.contains("_ch")
}
