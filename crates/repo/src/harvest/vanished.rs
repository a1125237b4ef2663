//! Records that a source has dropped without telling of a deletion.

use offprint_model::Entry;

use super::{Harvested, Run};
use crate::{Batch, Error, ServerFault};

const INCOMPLETE: &str =
    "the list was empty or may not be complete, so no record counts as vanished";

impl Run<'_, '_> {
    /// Reports the source's records that were in no list, and removes them if the user asked.
    pub(super) fn find_vanished(
        &mut self,
        are_lists_complete: bool,
        prefixes: &[String],
        harvested: &mut Harvested,
    ) -> Result<(), Error> {
        let prune = self.harvest.prune;
        let unlisted = self.load.unlisted(self.harvest.set.as_deref())?;
        let Some(unlisted) = unlisted.filter(|_| are_lists_complete) else {
            self.tell(if prune {
                format!("{INCOMPLETE}, and none is pruned")
            } else {
                INCOMPLETE.into()
            });
            harvested.is_incomplete |= prune;
            return Ok(());
        };
        let mut removals = Batch::default();
        for record in unlisted {
            if self.may_be_there(&record.identifier, prefixes) {
                continue;
            }
            let advice = if prune {
                "it is removed"
            } else {
                "--all --prune removes it"
            };
            self.tell(format!(
                "{} has vanished from the server; {advice}",
                record.id
            ));
            harvested.vanished.push(record.id);
            removals.remove(record.identifier);
        }
        if prune {
            self.load.apply(removals)?;
            self.load.commit()?;
        }
        Ok(())
    }

    /// Whether the server gives a record that it did not list, as happens when one moves to another
    /// page while the list is read, or is not answering.
    fn may_be_there(&mut self, identifier: &str, prefixes: &[String]) -> bool {
        let prefix = prefixes.last().map_or("oai_dc", String::as_str);
        let arguments = [
            ("verb", "GetRecord"),
            ("identifier", identifier),
            ("metadataPrefix", prefix),
        ];
        let response = match self.provider.ask(&arguments, self.progress) {
            Ok(response) => response,
            // Some servers answer so for an identifier that they do not know.
            Err(failure)
                if matches!(
                    failure.fault,
                    ServerFault::Status(400 | 404 | 410 | 422 | 500)
                ) =>
            {
                return false;
            }
            Err(failure) => {
                self.tell(format!("{identifier} is not listed, and is kept since the server does not confirm that: {}", failure.reason));
                return true;
            }
        };
        response
            .entries
            .iter()
            .filter_map(Entry::as_record)
            .any(|record| record.id == identifier)
    }
}
