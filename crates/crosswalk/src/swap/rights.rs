//! Access rights, the embargo and licences, on the copies or else on the expression.

use jiff::civil::Date;
use offprint_model::{Statement, is_uri};
use offprint_vocab::{Scheme, access, dcterms, eprint, fabio};

use super::Lift;
use super::entities::{dated, member};
use crate::concepts;
use crate::summary::embargo::first_day;
use crate::summary::{Access, licence};

/// With more licences than this, a record does not say which file has which.
const MOST_LICENCES: usize = 1;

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
        let is_about_copies = self.is_about_copies(licences.len() <= MOST_LICENCES);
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
        for copy in &mut self.entities.copies {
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
        if let Some(concept) =
            concepts::in_coar(Scheme::CoarAccess, &format!("{}Access", level.name()))
        {
            statements.push(Statement::link(
                dcterms::ACCESS_RIGHTS.as_str(),
                concept.uri.as_str(),
            ));
            self.carry_equal(&["/accessRights", "/rights"], &concept.uri);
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
