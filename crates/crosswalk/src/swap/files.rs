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
        let mut addresses = FxHashSet::default();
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
            let manifestation = self.entities.add_manifestation();
            manifestation.statements.extend(file.media_type.map(format));
            let link = Statement::new(eprint::IS_AVAILABLE_AS.as_str(), link_to(&copy));
            manifestation.statements.push(link);
            self.entities.copies.push(copy);
        }
        let of_files: FxHashSet<_> = files.iter().map(|file| file.media_type).collect();
        for media_type in media_types(self.main).into_iter().take(MOST_FORMATS) {
            if !of_files.contains(&Some(media_type)) {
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
