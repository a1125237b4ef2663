//! The type of an entry in each format.

use crate::publication::Publication;

/// What the whole that a work appeared in is, and who stands behind the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// A piece in a journal, a magazine or a newspaper.
    Article,
    /// A piece in a book.
    Chapter,
    /// A contribution to a conference.
    Paper,
    /// A work for a degree, which a university stands behind.
    Thesis,
    /// A work that an institution issues.
    Report,
    /// Anything else.
    Whole,
}

/// A kind of work, as the three formats name it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kind {
    /// The label of a COAR resource type.
    coar: &'static str,
    pub(super) form: Form,
    pub(super) bibtex: &'static str,
    pub(super) ris: &'static str,
    pub(super) csl: &'static str,
    /// The kind in words, where the type of some format would say less or more than is known.
    pub(super) label: Option<&'static str>,
}

const fn kind(
    coar: &'static str,
    form: Form,
    [bibtex, ris, csl]: [&'static str; 3],
    label: Option<&'static str>,
) -> Kind {
    Kind {
        coar,
        form,
        bibtex,
        ris,
        csl,
        label,
    }
}

#[rustfmt::skip]
const KINDS: &[Kind] = &[
    ARTICLE,
    kind("editorial",               Form::Article, ["article", "JOUR", "article-journal"],         None),
    kind("letter to the editor",    Form::Article, ["article", "JOUR", "article-journal"],         None),
    kind("contribution to journal", Form::Article, ["article", "JOUR", "article-journal"],         None),
    kind("review",                  Form::Article, ["article", "JOUR", "review"],                  None),
    kind("magazine article",        Form::Article, ["article", "MGZN", "article-magazine"],        None),
    kind("newspaper article",       Form::Article, ["article", "NEWS", "article-newspaper"],       None),
    kind("book",                    Form::Whole,   ["book", "BOOK", "book"],                       None),
    kind("book part",               Form::Chapter, ["incollection", "CHAP", "chapter"],            None),
    kind("conference proceedings",  Form::Whole,   ["proceedings", "CONF", "book"],                None),
    kind("conference paper",        Form::Paper,   ["inproceedings", "CPAPER", "paper-conference"], None),
    kind("conference output",       Form::Paper,   ["inproceedings", "CPAPER", "paper-conference"], None),
    kind("conference poster",       Form::Paper,   ["misc", "CPAPER", "speech"],                   Some("Poster")),
    kind("conference poster not in proceedings", Form::Paper, ["misc", "CPAPER", "speech"],        Some("Poster")),
    kind("conference presentation", Form::Whole,   ["misc", "SLIDE", "speech"],                    Some("Presentation")),
    kind("lecture",                 Form::Whole,   ["misc", "SLIDE", "speech"],                    Some("Presentation")),
    kind("doctoral thesis",         Form::Thesis,  ["phdthesis", "THES", "thesis"],                Some("Doctoral thesis")),
    kind("master thesis",           Form::Thesis,  ["mastersthesis", "THES", "thesis"],            Some("Master's thesis")),
    // BibTeX has only those two. Its styles print the field `type` in place of their own words.
    kind("bachelor thesis",         Form::Thesis,  ["mastersthesis", "THES", "thesis"],            Some("Bachelor's thesis")),
    kind("thesis",                  Form::Thesis,  ["phdthesis", "THES", "thesis"],                Some("Thesis")),
    kind("technical report",        Form::Report,  ["techreport", "RPRT", "report"],               Some("Technical report")),
    kind("report",                  Form::Report,  ["techreport", "RPRT", "report"],               Some("Report")),
    kind("working paper",           Form::Report,  ["techreport", "RPRT", "report"],               Some("Working paper")),
    kind("preprint",                Form::Whole,   ["misc", "UNPB", "article"],                    Some("Preprint")),
    kind("manuscript",              Form::Whole,   ["misc", "MANSCPT", "manuscript"],              Some("Manuscript")),
    kind("journal",                 Form::Whole,   ["misc", "JFULL", "periodical"],                Some("Periodical")),
    kind("blog post",               Form::Whole,   ["misc", "BLOG", "post-weblog"],                Some("Blog post")),
    kind("website",                 Form::Whole,   ["misc", "ELEC", "webpage"],                    Some("Website")),
    kind("patent",                  Form::Whole,   ["misc", "PAT", "patent"],                      Some("Patent")),
    kind("dataset",                 Form::Whole,   ["misc", "DATA", "dataset"],                    Some("Dataset")),
    kind("software",                Form::Whole,   ["misc", "COMP", "software"],                   Some("Software")),
    kind("musical notation",        Form::Whole,   ["misc", "MUSIC", "musical_score"],             Some("Score")),
    kind("sound",                   Form::Whole,   ["misc", "SOUND", "song"],                      Some("Sound recording")),
    kind("moving image",            Form::Whole,   ["misc", "VIDEO", "motion_picture"],            Some("Video")),
    kind("cartographic material",   Form::Whole,   ["misc", "MAP", "map"],                         Some("Map")),
    kind("image",                   Form::Whole,   ["misc", "ART", "graphic"],                     Some("Image")),
];

#[rustfmt::skip]
const ARTICLE: Kind = kind("journal article", Form::Article, ["article", "JOUR", "article-journal"], None);
const OTHER: Kind = kind("other", Form::Whole, ["misc", "GEN", "document"], None);

impl Kind {
    /// The kind for the type of a publication, or else for the nearest type above it.
    pub(super) fn of(publication: &Publication<'_, '_>) -> Self {
        let listed = publication
            .types()
            .find_map(|concept| KINDS.iter().find(|kind| kind.coar == concept.label));
        let citation = &publication.citation;
        let is_in_serial = citation.container.is_some()
            && citation.issn.is_some()
            && citation.first_page.is_some();
        let otherwise = if is_in_serial { ARTICLE } else { OTHER };
        listed.copied().unwrap_or(otherwise)
    }

    /// The labels of the publication's types that this kind says as much as. "Text" says nothing.
    pub(super) fn stands_for(self, publication: &Publication<'_, '_>) -> Vec<&'static str> {
        let labels = publication.types().map(|concept| concept.label.as_str());
        let own_and_broader = labels.skip_while(|label| *label != self.coar);
        own_and_broader.chain(["text"]).collect()
    }
}

#[cfg(test)]
mod tests {
    use offprint_vocab::Scheme;

    use super::*;

    #[test]
    fn each_row_names_a_coar_type() {
        for kind in KINDS {
            let concept = Scheme::CoarType.find(kind.coar);
            assert_eq!(concept.map(|concept| &*concept.label), Some(kind.coar));
        }
    }
}
