//! Statements in the form that SWAP gives each kind of value. A value of `None` adds nothing.

use offprint_model::{NonLiteral, Text, ValueString, is_uri};
use offprint_vocab::{Concept, Language, bibo, dc, dcterms, eprint, srap};
use oxrdf::NamedNodeRef;
use oxrdf::vocab::rdf;

use super::builder::is_link;
use super::{Access, Builder, Entity, Place, Property, WORK, Written, terms};

const ISO_639_2: &str = "http://id.loc.gov/vocabulary/iso639-2/";

impl Builder {
    pub(crate) fn literal(
        &mut self,
        entity: Entity,
        property: impl Property,
        value: impl Into<Option<Written>>,
    ) {
        if let Some(value) = value.into() {
            let place = value.place;
            self.add(entity, property, value.into_string(), place);
        }
    }

    /// A date as it is written. The checker tells whether it is one.
    pub(crate) fn date(
        &mut self,
        entity: Entity,
        property: impl Property,
        value: impl Into<Option<Written>>,
    ) {
        if let Some(value) = value.into() {
            self.typed(entity, property, value, dcterms::W3CDTF.as_str());
        }
    }

    /// A literal under a syntax encoding scheme.
    pub(crate) fn typed(
        &mut self,
        entity: Entity,
        property: impl Property,
        value: Written,
        scheme: &str,
    ) {
        let place = value.place;
        let string = value.without_language().into_string().with_scheme(scheme);
        self.add(entity, property, string, place);
    }

    pub(crate) fn identifier(&mut self, entity: Entity, value: impl Into<Option<Written>>) {
        match value.into() {
            Some(uri) if is_uri(&uri) => {
                self.typed(entity, dc::IDENTIFIER, uri, dcterms::URI.as_str());
            }
            other => self.literal(entity, dc::IDENTIFIER, other.map(Written::without_language)),
        }
    }

    /// A value that is a thing, and that has a URI, a name or both.
    pub(crate) fn thing(
        &mut self,
        entity: Entity,
        property: impl Property,
        uri: Option<Written>,
        label: Option<Written>,
    ) {
        if let Some((value, place)) = self.non_literal(entity, uri, label) {
            self.add(entity, property, value, place);
        }
    }

    /// A subject of the work. The name of a scheme that has no URI is put under `local:`.
    pub(crate) fn subject(
        &mut self,
        label: Option<Written>,
        uri: Option<Written>,
        scheme: Option<Written>,
    ) {
        let Some((mut value, place)) = self.non_literal(WORK, uri, label) else {
            return self.local(WORK, "subjectScheme", scheme);
        };
        value.scheme = scheme.map(|scheme| Text::new(terms::scheme(&scheme), scheme.text.span()));
        self.add(WORK, dc::SUBJECT, value, place);
    }

    fn non_literal(
        &mut self,
        entity: Entity,
        uri: Option<Written>,
        label: Option<Written>,
    ) -> Option<(NonLiteral, Place)> {
        let place = label.as_ref().or(uri.as_ref())?.place;
        let mut value = NonLiteral::default();
        match (uri, label) {
            (Some(uri), None) if is_link(&uri) => value.uri = Some(uri.text),
            (Some(uri), Some(label)) if is_link(&uri) && self.claim(&uri, &label) => {
                value.uri = Some(uri.text);
                value.strings.push(label.into_string());
            }
            (Some(text), None) => value.strings.push(text.without_language().into_string()),
            (unusable, label) => {
                self.local(entity, "valueURI", unusable);
                value.strings.extend(label.map(Written::into_string));
            }
        }
        Some((value, place))
    }

    /// A language by its code, locale or name. One that is not known is kept under `local:`.
    pub(crate) fn language(&mut self, expression: Entity, value: impl Into<Option<Written>>) {
        let Some(value) = value.into() else { return };
        match Language::read(&value) {
            Some(language) => {
                self.language_as(expression, value.with_text(language.tag()), Some(language));
            }
            None if terms::is_language_tag(&value) => self.language_as(expression, value, None),
            None => self.local(expression, "language", value),
        }
    }

    /// A language in a format that demands a tag. Anything else stays as written, for the checker.
    pub(crate) fn language_tag(&mut self, expression: Entity, value: impl Into<Option<Written>>) {
        let Some(value) = value.into() else { return };
        match Language::read(&value) {
            Some(language) if terms::is_language_tag(&value) => {
                let tag = value.with_text(language.tag());
                if tag.text != value.text && &*value != language.long_code() {
                    self.local(expression, "language", value);
                }
                self.language_as(expression, tag, Some(language));
            }
            language => self.language_as(expression, value, language),
        }
    }

    fn language_as(&mut self, expression: Entity, tag: Written, language: Option<Language>) {
        let place = tag.place;
        let string = tag.without_language().into_string();
        let value = under_scheme(string, dcterms::RFC3066);
        self.add(expression, dc::LANGUAGE, value, place);
        if let Some(language) = language {
            let uri = [ISO_639_2, language.long_code()].concat();
            self.add(expression, dcterms::LANGUAGE, named(uri.into()), place);
        }
    }

    /// A COAR resource type, and SWAP's genre for it if there is one.
    pub(crate) fn resource_type(&mut self, expression: Entity, concept: &Concept, at: Written) {
        if let Some(genre) = terms::genre(concept) {
            let mut value = named(genre.into());
            value.scheme = Some(eprint::TYPE_SCHEME.as_str().into());
            self.add(expression, dc::TYPE, value, at.place);
        }
        self.concept(expression, dcterms::TYPE, concept, at);
    }

    /// A COAR version type.
    pub(crate) fn version_type(&mut self, expression: Entity, concept: &Concept, at: Written) {
        self.concept(expression, srap::VERSION_TYPE, concept, at);
    }

    fn concept(&mut self, entity: Entity, property: impl Property, concept: &Concept, at: Written) {
        let Written {
            mut text, place, ..
        } = at;
        text.set(concept.uri.as_str());
        self.add(entity, property, named(text), place);
    }

    /// Access rights, in SWAP's vocabulary and in COAR's.
    pub(crate) fn access(&mut self, entity: Entity, access: Access, place: Place) {
        let mut value = named(access.eprint().into());
        value.scheme = Some(eprint::ACCESS_RIGHTS_SCHEME.as_str().into());
        self.add(entity, dcterms::ACCESS_RIGHTS, value, place);
        let coar = named(access.coar().into());
        self.add(entity, dcterms::ACCESS_RIGHTS, coar, place);
    }

    /// A licence by its URI, or else a statement of rights.
    pub(crate) fn licence(&mut self, entity: Entity, value: impl Into<Option<Written>>) {
        match value.into() {
            Some(mut uri) if is_uri(&uri) => {
                if let Some(standard) = terms::creative_commons(&uri) {
                    uri.text.set(standard);
                }
                self.add(entity, dcterms::LICENSE, named(uri.text), uri.place);
            }
            words => self.literal(entity, dc::RIGHTS, words),
        }
    }

    /// A media type. Any other word for a format is kept under `local:`.
    pub(crate) fn format(&mut self, manifestation: Entity, value: impl Into<Option<Written>>) {
        match value.into() {
            Some(media_type) if terms::is_media_type(&media_type) => {
                let place = media_type.place;
                let value = under_scheme(media_type.without_language().into_string(), dcterms::IMT);
                self.add(manifestation, dc::FORMAT, value, place);
            }
            other => self.local(manifestation, "format", other),
        }
    }

    /// The journal, series or book that an expression is part of.
    pub(crate) fn journal(
        &mut self,
        expression: Entity,
        title: Option<Written>,
        issns: Vec<Written>,
    ) -> Option<Entity> {
        let place = title.as_ref().or(issns.first())?.place;
        let uri = issns
            .iter()
            .find_map(|issn| Some(issn.with_text(format!("urn:issn:{}", terms::issn(issn)?))));
        let journal = self.describe(expression, dcterms::IS_PART_OF, uri, place);
        let class = if issns.is_empty() {
            bibo::COLLECTION
        } else {
            bibo::JOURNAL
        };
        self.add(journal, rdf::TYPE, named(class.as_str().into()), place);
        self.literal(journal, dcterms::TITLE, title);
        for mut issn in issns {
            if let Some(standard) = terms::issn(&issn) {
                issn.text.set(standard);
            }
            self.literal(journal, bibo::ISSN, issn.without_language());
        }
        Some(journal)
    }
}

fn named(uri: Text) -> NonLiteral {
    let mut value = NonLiteral::default();
    value.uri = Some(uri);
    value
}

fn under_scheme(string: ValueString, scheme: NamedNodeRef<'_>) -> NonLiteral {
    let mut value = NonLiteral::default();
    value.scheme = Some(scheme.as_str().into());
    value.strings.push(string);
    value
}
