//! What a site is called, and where it stands.

use std::path::Path;
use std::time::SystemTime;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use offprint_model::Record;
use offprint_rdf::Mapping;
use offprint_repo::{Audience, Catalogue, Index};

use crate::Error;

/// The name and the address of a site.
#[derive(Clone, Debug)]
pub struct Site {
    /// Ends in a slash.
    pub(crate) base: String,
    pub(crate) name: String,
    pub(crate) admin_email: String,
    pub(crate) mapping: Mapping,
    time: Option<Timestamp>,
    pub(crate) audience: Audience,
    pub(crate) offers_check: bool,
    pub(crate) is_lifted: bool,
}

impl Site {
    /// The name of a site that is given none.
    pub const DEFAULT_NAME: &str = "Research repository";
    /// The administrator's address on a site that is given none.
    pub const DEFAULT_ADMIN_EMAIL: &str = "admin@example.invalid";

    /// A site whose pages and IRIs stand under `base`.
    ///
    /// # Errors
    /// If `base` is not an `http` or `https` address, or has a query or a fragment.
    pub fn new(base: &str) -> Result<Self, Error> {
        let refusal = || Error::Base(base.to_owned());
        let rest = base
            .strip_prefix("https://")
            .or(base.strip_prefix("http://"));
        if rest.is_none_or(|rest| {
            rest.is_empty() || rest.starts_with('/') || rest.contains(['?', '#'])
        }) {
            return Err(refusal());
        }
        let base = format!("{}/", base.trim_end_matches('/'));
        Ok(Self {
            mapping: Mapping::new().with_base(&base).map_err(|_| refusal())?,
            base,
            name: Self::DEFAULT_NAME.to_owned(),
            admin_email: Self::DEFAULT_ADMIN_EMAIL.to_owned(),
            time: None,
            audience: Audience::Public,
            offers_check: true,
            is_lifted: false,
        })
    }

    /// The same site under a name.
    #[must_use]
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// The same site with the address that OAI-PMH gives for its administrator.
    ///
    /// # Errors
    /// If that is not an e-mail address.
    pub fn with_admin_email(mut self, address: &str) -> Result<Self, Error> {
        let domain = address.split_once('@').filter(|(user, _)| !user.is_empty());
        let has_dot = domain.is_some_and(|(_, domain)| domain.trim_matches('.').contains('.'));
        if !has_dot || address.contains(char::is_whitespace) {
            return Err(Error::Email(address.to_owned()));
        }
        address.clone_into(&mut self.admin_email);
        Ok(self)
    }

    /// The same site, with embargoes as they stand at this time and not at the present.
    #[must_use]
    pub fn as_of(mut self, time: SystemTime) -> Self {
        self.time = Some(time.try_into().unwrap_or(Timestamp::MAX));
        self
    }

    /// The same site, giving out private statements too, such as DSpace's provenance notes.
    #[must_use]
    pub fn publishing_private(mut self, is_published: bool) -> Self {
        self.audience = if is_published {
            Audience::PublicWithPrivate
        } else {
            Audience::Public
        };
        self
    }

    /// The same site, with or without the page on which a server checks its visitors' records.
    #[must_use]
    pub fn offering_check(mut self, is_offered: bool) -> Self {
        self.offers_check = is_offered;
        self
    }

    /// The same site, with each flat record lifted to a work with its expression, manifestations,
    /// copies and agents.
    #[must_use]
    pub fn lifting(mut self, is_lifted: bool) -> Self {
        self.is_lifted = is_lifted;
        self
    }

    /// A stored record as this site gives it out.
    pub(crate) fn present(&self, mut record: Record) -> Record {
        if self.is_lifted {
            offprint_crosswalk::lift(&mut record);
        }
        record
    }

    /// The index of the triples that this site gives out.
    pub(crate) fn index(&self, catalogue: &Catalogue) -> Index {
        if self.is_lifted {
            Index::of_lifted(catalogue)
        } else {
            Index::of(catalogue)
        }
    }

    /// Opens a repository so that it gives only what this site may show.
    pub(crate) fn open(&self, repository: &Path) -> Result<Catalogue, Error> {
        Ok(Catalogue::open(repository)?.for_audience(self.audience))
    }

    /// The address of the site, with a final slash.
    pub fn base(&self) -> &str {
        &self.base
    }

    /// The path of the base, from its first slash to its last.
    pub(crate) fn path(&self) -> &str {
        self.base
            .match_indices('/')
            .nth(2)
            .map_or("/", |(at, _)| &self.base[at..])
    }

    pub(crate) fn today(&self) -> Date {
        TimeZone::UTC
            .to_datetime(self.time.unwrap_or_else(Timestamp::now))
            .date()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_base_is_a_web_address_with_a_final_slash() {
        let site = Site::new("https://repo.example/papers").unwrap();
        assert_eq!(
            (site.base(), site.path()),
            ("https://repo.example/papers/", "/papers/")
        );
        for base in [
            "repo.example",
            "javascript:x",
            "https://",
            "http://a/?b",
            "http://a/\"b",
        ] {
            assert!(Site::new(base).is_err(), "{base}");
        }
    }
}
