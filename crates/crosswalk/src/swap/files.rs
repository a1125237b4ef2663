//! A manifestation and a copy for each file, and a manifestation for each other media type.

use offprint_model::Statement;
use offprint_vocab::{dc, dcterms, entity, eprint};
use rustc_hash::FxHashSet;

use super::Lift;
use super::entities::{coded, identifier, link_to, typed};
use crate::summary::identifiers::{files, media_types};

impl Lift<'_> {
    pub(super) fn files(&mut self) {
        let files = files(self.main);
        let links = self.set.links();
        let mut addresses = FxHashSet::default();
        let mut of_files = FxHashSet::default();
        for file in &files {
            self.is_carried[file.position] = true;
            if !addresses.insert(file.address) {
                continue;
            }
            let mut copy = typed(entity::COPY);
            // Digital Commons escapes its addresses twice, and they work only without that.
            copy.uri = Some(file.address.replace("&amp;", "&").into());
            copy.span = self.main.statements[file.position].span;
            copy.statements.push(identifier(file.address));
            let described = links
                .by_uri(file.address)
                .filter(|index| Some(*index) != self.set.main());
            let facts = described
                .map(|index| self.file_facts(index))
                .unwrap_or_default();
            copy.statements.extend(facts.of_copy);
            let media_type = facts.media_type.or(file.media_type.map(str::to_owned));
            let manifestation = self.manifestation_of(facts.version);
            manifestation
                .statements
                .extend(media_type.as_deref().map(format));
            of_files.extend(media_type);
            let link = Statement::new(eprint::IS_AVAILABLE_AS.as_str(), link_to(&copy));
            manifestation.statements.push(link);
            self.entities.copies.push(copy);
        }
        for (position, statement) in self.main.statements.iter().enumerate() {
            let names_file = || {
                statement
                    .value
                    .text()
                    .is_some_and(|text| addresses.contains(text))
            };
            self.is_carried[position] |=
                statement.property == dc::RELATION.as_str() && names_file();
        }
        for media_type in media_types(self.main).into_iter().take(MOST_FORMATS) {
            if !of_files.contains(media_type) {
                self.entities
                    .add_manifestation()
                    .statements
                    .push(format(media_type));
            }
            self.carry_equal(&["/format"], media_type);
        }
    }
}

/// Further media types stay on the expression, as they are written.
const MOST_FORMATS: usize = 32;

fn format(media_type: &str) -> Statement {
    coded(dc::FORMAT, media_type, dcterms::IMT)
}
