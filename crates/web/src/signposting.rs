//! The typed links of FAIR Signposting.

use std::collections::HashSet;

use maud::{Markup, html};
use offprint_crosswalk::summary::{Genre, Summary, link_address};
use percent_encoding::{CONTROLS, utf8_percent_encode};

use crate::download::Download;
use crate::links::{Host, Links};

pub(crate) const LINKSET_TYPE: &str = "application/linkset";
pub(crate) const LINKSET_EXTENSION: &str = "linkset";
/// The bytes of a `Link` header, which proxies limit. The page and the link set hold every link.
const HEADER_BYTES: usize = 2800;

struct Signpost {
    relation: &'static str,
    target: String,
    media_type: Option<String>,
    profile: Option<&'static str>,
}

/// The links of one landing page, the indispensable ones first.
pub(crate) struct Signposts {
    page: String,
    signposts: Vec<Signpost>,
}

impl Signposts {
    pub(crate) fn new(links: &Links<'_>, slug: &str, work: &Summary<'_>) -> Self {
        let mut this = Self {
            page: links.absolute(&links.host.record(slug)),
            signposts: Vec::new(),
        };
        let mut add = |relation, target: &str, media_type: Option<&str>, profile| {
            let target = target.to_owned();
            let media_type = media_type.map(str::to_owned);
            this.signposts.push(Signpost {
                relation,
                target,
                media_type,
                profile,
            });
        };
        // A DOI in the record resolves to the publisher's page, so it is not this page's `cite-as`.
        add(
            "cite-as",
            &links.absolute(&format!("records/{slug}")),
            None,
            None,
        );
        for class in [
            work.genre.map_or("CreativeWork", Genre::schema_class),
            "AboutPage",
        ] {
            add("type", &format!("https://schema.org/{class}"), None, None);
        }
        if links.host == Host::Server {
            let linkset = links.absolute(&format!("records/{slug}.{LINKSET_EXTENSION}"));
            add("linkset", &linkset, Some(LINKSET_TYPE), None);
        }
        let describing = |d: &Download| (links.absolute(&d.path(slug)), d.media_type, d.profile);
        let (first, others) = Download::all(links.host).split_at(2);
        for (target, media_type, profile) in first.iter().map(describing) {
            add("describedby", &target, Some(media_type), profile);
        }
        let licences = work.entities().flat_map(|entity| &entity.licences);
        let licences: HashSet<_> = licences
            .map(|licence| licence.uri.and_then(link_address))
            .collect();
        if let [Some(licence)] = Vec::from_iter(licences).as_slice() {
            add("license", licence, None, None);
        }
        for copy in work.offered(links.today).copies() {
            let media_type = copy.format.filter(|format| is_media_type(format));
            if let Some(address) = copy.uri.and_then(link_address) {
                add(
                    "item",
                    &address,
                    media_type.or(Some("application/octet-stream")),
                    None,
                );
            }
        }
        for address in work
            .authors
            .iter()
            .filter_map(|author| author.addresses().next())
        {
            add("author", &address, None, None);
        }
        for (target, media_type, profile) in others.iter().map(describing) {
            add("describedby", &target, Some(media_type), profile);
        }
        this
    }

    pub(crate) fn elements(&self) -> Markup {
        html! {
            @for link in &self.signposts {
                link rel=(link.relation) href=(link.target) type=[&link.media_type] profile=[link.profile];
            }
        }
    }

    /// The value of a `Link` header.
    pub(crate) fn header(&self) -> String {
        let mut length = 0;
        let fits = |link: &String| {
            length += link.len();
            length < HEADER_BYTES
        };
        self.signposts
            .iter()
            .map(Signpost::text)
            .take_while(fits)
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// The links as a document (RFC 9264).
    pub(crate) fn linkset(&self) -> String {
        let anchor = utf8_percent_encode(&self.page, CONTROLS);
        let links = self
            .signposts
            .iter()
            .filter(|link| link.relation != "linkset");
        let links = links.map(|link| format!("{}; anchor=\"{anchor}\"", link.text()));
        links.collect::<Vec<_>>().join(",\n") + "\n"
    }
}

impl Signpost {
    fn text(&self) -> String {
        let parameters = [
            ("type", self.media_type.as_deref()),
            ("profile", self.profile),
        ];
        let parameters = parameters
            .into_iter()
            .filter_map(|(name, value)| Some((name, value?)));
        parameters.fold(
            header_link(&self.target, self.relation),
            |link, (name, value)| format!("{link}; {name}=\"{value}\""),
        )
    }
}

/// One link of a `Link` header, to a valid IRI.
pub(crate) fn header_link(target: &str, relation: &str) -> String {
    format!(
        "<{}>; rel=\"{relation}\"",
        utf8_percent_encode(target, CONTROLS)
    )
}

fn is_media_type(text: &str) -> bool {
    let is_token = |part: &str| {
        !part.is_empty()
            && part
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    };
    text.split_once('/')
        .is_some_and(|(kind, subtype)| is_token(kind) && is_token(subtype))
}
