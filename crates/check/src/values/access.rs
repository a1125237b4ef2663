//! Levels of access, from the words that repositories use for them.

use offprint_vocab::Scheme;

use super::key;

/// The access that a record states, from the widest down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Access {
    /// Anyone may read it.
    Open,
    /// Anyone may, after a date.
    Embargoed,
    /// Some may.
    Restricted,
    /// Only the metadata is public.
    Closed,
}

impl Access {
    /// `open`, `embargoed`, `restricted` or `closed`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Embargoed => "embargoed",
            Self::Restricted => "restricted",
            Self::Closed => "closed",
        }
    }

    /// Reads a term of SWAP, COAR, info:eu-repo or DSpace, by URI or by label.
    pub fn parse(term: &str) -> Option<Self> {
        if term.len() > 80 {
            return None;
        }
        let coar = Scheme::CoarAccess
            .find(term)
            .map(|concept| concept.label.as_str());
        Some(match key(coar.unwrap_or(term)).as_str() {
            "open" | "openaccess" | "accesoabierto" | "acessoaberto" => Self::Open,
            "embargo" | "embargoed" | "embargoedaccess" | "underembargo" | "accesoembargado"
            | "acessoembargado" => Self::Embargoed,
            "restricted"
            | "restrictedaccess"
            | "accessrestricted"
            | "limitedaccess"
            | "timelesslimitedaccess"
            | "campusonly"
            | "campusaccessonly"
            | "accesorestringido"
            | "acessorestrito" => Self::Restricted,
            "closed" | "closedaccess" | "metadataonly" | "metadataonlyaccess" | "noaccess"
            | "accesocerrado" | "acessofechado" => Self::Closed,
            _ => return None,
        })
    }
}
