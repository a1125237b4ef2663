//! Access rights, the embargo and licences, on the copies or else on the expression.

use jiff::civil::Date;
use offprint_model::{Statement, is_uri};
use offprint_vocab::{Scheme, access, dcterms, eprint, fabio};

use super::Lift;
use super::entities::{dated, member};
use crate::concepts;
use crate::summary::embargo::first_day;
use crate::summary::identifiers::eprints_page;
use crate::summary::{Access, licence};

impl Lift<'_> {
    pub(super) fn rights(&mut self, today: Date) {
        let conditions = &self.flat.conditions;
        let is_agreed = conditions
            .levels
            .windows(2)
            .all(|pair| pair[0].1 == pair[1].1);
        let is_about_copies = self.is_about_copies(is_agreed);
        let mut statements = self.access(today);
        let end = conditions
            .embargoed_until(today)
            .or(conditions.embargo_end.and_then(first_day));
        if let Some(end) = end.filter(|end| *end != Date::MAX) {
            // On an expression, the date of availability is that of publication.
            let property = if is_about_copies {
                dcterms::AVAILABLE
            } else {
                fabio::HAS_EMBARGO_DATE
            };
            statements.push(dated(property, &end.to_string()));
        }
        self.state(statements, is_about_copies);

        let licences = self.licences();
        // EPrints lists the licence of each file that has one, and not which file that is.
        let is_of_all = licences.len() <= 1 && eprints_page(self.main).is_none();
        let is_about_copies = self.is_about_copies(is_of_all);
        let link = |uri: &String| Statement::link(dcterms::LICENSE.as_str(), uri.as_str());
        self.state(licences.iter().map(link).collect(), is_about_copies);
    }

    /// Whether what the record says holds for each of its files. Where its statements differ, each
    /// may be about another file.
    fn is_about_copies(&self, is_agreed: bool) -> bool {
        let copies = self.entities.copies.len();
        copies == 1 || copies > 1 && is_agreed
    }

    fn state(&mut self, statements: Vec<Statement>, is_about_copies: bool) {
        if !is_about_copies {
            return self.entities.expression.statements.extend(statements);
        }
        let is_embargo = statements
            .iter()
            .any(|s| s.property == dcterms::AVAILABLE.as_str());
        for copy in &mut self.entities.copies {
            // What a record says of one file counts before what it says of all, unless that is an embargo.
            let is_restated =
                |own: &Statement| statements.iter().any(|s| s.property == own.property);
            if is_embargo {
                let is_access = |own: &Statement| own.property == dcterms::ACCESS_RIGHTS.as_str();
                let has_date = copy.values(dcterms::AVAILABLE.as_str()).next().is_some();
                if has_date
                    || copy.statements.iter().any(is_access) && !statements.iter().any(is_access)
                {
                    continue;
                }
                copy.statements.retain(|own| !is_access(own));
            } else if copy.statements.iter().any(is_restated) {
                continue;
            }
            copy.statements.extend_from_slice(&statements);
        }
    }

    /// The strictest access that is stated, which is never open during an embargo.
    fn access(&mut self, today: Date) -> Vec<Statement> {
        let conditions = &self.flat.conditions;
        let during_embargo = conditions.embargoed_until(today).map(|_| Access::Embargoed);
        let Some(level) = conditions.access.max(during_embargo) else {
            return Vec::new();
        };
        let mut statements = access_rights(level);
        for uri in statements
            .iter()
            .skip(1)
            .filter_map(|coar| coar.value.uri())
        {
            self.carry_equal(&["/accessRights", "/rights"], uri);
        }
        // After the end of an embargo, a record that was not updated does not say who may read it.
        let has_ended = during_embargo.is_none() && conditions.embargo_end.is_some();
        if level == Access::Embargoed && has_ended {
            statements.retain(|s| s.value.uri() != Some(access::CLOSED_ACCESS.as_str()));
        }
        statements
    }

    /// The address of each licence. A licence of Creative Commons has one address, however written.
    fn licences(&mut self) -> Vec<String> {
        const MOST: usize = 32;
        let mut addresses = Vec::new();
        for written in self
            .flat
            .summary
            .licences
            .iter()
            .filter_map(|l| l.uri)
            .take(MOST)
        {
            let is_elsewhere = !written.contains("creativecommons.org/") && is_uri(written);
            let address =
                licence::canonical_address(written).or(is_elsewhere.then(|| written.to_owned()));
            if let Some(address) = address.filter(|address| !addresses.contains(address)) {
                self.carry_equal(&["/license", "/rights"], &address);
                addresses.push(address);
            }
        }
        addresses
    }
}

/// A level of access in SWAP's vocabulary, and then in COAR's.
pub(super) fn access_rights(level: Access) -> Vec<Statement> {
    let in_swap = match level {
        Access::Open => access::OPEN_ACCESS,
        Access::Restricted => access::RESTRICTED_ACCESS,
        Access::Embargoed | Access::Closed => access::CLOSED_ACCESS,
    };
    let mut statements = vec![member(
        dcterms::ACCESS_RIGHTS,
        in_swap.as_str(),
        eprint::ACCESS_RIGHTS_SCHEME,
    )];
    let in_coar = concepts::in_coar(Scheme::CoarAccess, &format!("{}Access", level.name()));
    statements.extend(
        in_coar
            .map(|concept| Statement::link(dcterms::ACCESS_RIGHTS.as_str(), concept.uri.as_str())),
    );
    statements
}
