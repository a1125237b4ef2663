//! The addresses of the pages, on a server and in a folder.

use jiff::civil::Date;
use offprint_repo::{Filter, Heading, Order};

use crate::Site;

/// What answers the requests of a site.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Host {
    Server,
    /// Any web server, from files: no query strings, no negotiation.
    Static,
}

/// The site as one of its pages sees it. Links are relative, so they hold under any path.
pub(crate) struct Links<'a> {
    pub(crate) site: &'a Site,
    pub(crate) host: Host,
    pub(crate) today: Date,
    root: String,
}

impl<'a> Links<'a> {
    /// The links of the page at `path`, below the base.
    pub(crate) fn new(site: &'a Site, host: Host, path: &str) -> Self {
        let root = match path.matches('/').count() {
            0 => "./".to_owned(),
            depth => "../".repeat(depth),
        };
        Self {
            site,
            host,
            today: site.today(),
            root,
        }
    }

    pub(crate) fn to(&self, path: &str) -> String {
        format!("{}{path}", self.root)
    }

    /// The link to the works of an author, a subject, a journal or a funder.
    pub(crate) fn to_list(&self, heading: &Heading) -> String {
        let filter = Filter::default().with(heading.facet, heading.value());
        self.to(&self.host.list(&filter, 1))
    }

    pub(crate) fn absolute(&self, path: &str) -> String {
        format!("{}{path}", self.site.base)
    }
}

impl Host {
    /// The path of a page. A static host finds it as the index of a folder.
    pub(crate) fn page(self, path: &str) -> String {
        if self == Self::Static {
            format!("{path}/")
        } else {
            path.to_owned()
        }
    }

    pub(crate) fn record(self, slug: &str) -> String {
        self.page(&format!("records/{slug}"))
    }

    /// The orders that a list can have. Each costs a static site a copy of all its lists.
    pub(crate) fn orders(self) -> &'static [Order] {
        match self {
            Self::Server => &Order::ALL,
            Self::Static => &[Order::Newest, Order::Title],
        }
    }

    /// The path of one page of the records that pass a filter. A static site has the lists of one
    /// facet value only, so there the last one counts.
    pub(crate) fn list(self, filter: &Filter, page: u64) -> String {
        let usual = filter.in_order(Order::default()).effective_order();
        let order = Some(filter.effective_order()).filter(|order| *order != usual);
        let order = order.map(Order::name);
        if self == Self::Static {
            let list = filter.facets.last().map(|(facet, value)| {
                let slug = if facet.has_headings() {
                    Heading::of_value(*facet, value).slug()
                } else {
                    offprint_rdf::slug(value)
                };
                format!("browse/{}/{slug}/", facet.name())
            });
            let order = order.map(|name| format!("by-{name}/"));
            let page = (page > 1).then(|| format!("page/{page}/"));
            return list.into_iter().chain(order).chain(page).collect();
        }
        let mut query = form_urlencoded::Serializer::new(String::new());
        query.extend_pairs((!filter.text.is_empty()).then_some(("q", &filter.text)));
        query.extend_pairs(
            filter
                .facets
                .iter()
                .map(|(facet, value)| (facet.name(), value)),
        );
        query.extend_pairs(order.map(|name| ("sort", name)));
        query.extend_pairs((page > 1).then(|| ("page", page.to_string())));
        let query = query.finish();
        if query.is_empty() {
            query
        } else {
            format!("?{query}")
        }
    }
}
