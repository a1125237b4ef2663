//! The bitstreams of a DSpace item, as the copies of its work.

use super::conditions::{Conditions, Policy, is_day};
use super::fields::{self, Field, Parent};
use super::{elements, field};
use crate::translate::scholarly::is_email;
use crate::translate::{Access, Builder, EXPRESSION, Entity, Part, WORK, Written};

pub(super) fn add(
    item: &Part<'_>,
    fields: &[Field],
    conditions: &Conditions,
    publishers: &[Written],
    builder: &mut Builder,
) {
    let mut has_files = false;
    let mut add_copy = |url, format, place, policy, builder: &mut Builder| {
        let manifestation = builder.manifestation(EXPRESSION, place);
        builder.publishers(manifestation, publishers, !has_files);
        builder.format(manifestation, format);
        let copy = builder.copy(manifestation, url, place);
        conditions.add(copy, policy, builder);
        has_files = true;
        copy
    };
    for bundle in elements(item, "bundles").flat_map(|bundles| elements(bundles, "bundle")) {
        let name = field(bundle, "name").and_then(Part::text);
        let mut bitstreams: Vec<_> = elements(bundle, "bitstreams")
            .flat_map(|list| elements(list, "bitstream"))
            .collect();
        bitstreams.sort_by_key(|file| field(file, "primary").is_none_or(|is| is.peek() != "true"));
        for bitstream in bitstreams {
            if name.as_deref() == Some("ORIGINAL") {
                let text = |name| field(bitstream, name).and_then(Part::text);
                let copy = add_copy(
                    text("url"),
                    text("format"),
                    bitstream.place(),
                    policy(bitstream),
                    builder,
                );
                keep_fields(
                    bitstream,
                    "",
                    &["bitstream.url", "bitstream.format"],
                    copy,
                    builder,
                );
            } else {
                // Extracted text, thumbnails and licences are no copies of the work.
                keep_fields(
                    bitstream,
                    &name.as_deref().unwrap_or("bundle").to_lowercase(),
                    &[],
                    WORK,
                    builder,
                );
            }
        }
        builder.local(WORK, "bundle", name);
    }
    for file in fields
        .iter()
        .filter(|field| field.name == "oaire.files.file")
    {
        let policy = file.detail("accessRightsURI").and_then(|uri| {
            Some(Policy {
                access: Access::named(uri)?,
                start: None,
                place: uri.place,
            })
        });
        add_copy(
            Some(file.code()),
            file.detail("mimeType").cloned(),
            file.value.place,
            policy,
            builder,
        );
    }
    if !has_files {
        conditions.add(EXPRESSION, None, builder);
        if let Some(first) = publishers.first() {
            let manifestation = builder.manifestation(EXPRESSION, first.place);
            builder.publishers(manifestation, publishers, true);
        }
    }
}

/// What the policies of a file allow the public, if the record has them.
fn policy(bitstream: &Part<'_>) -> Option<Policy> {
    let policies = elements(bitstream, "resourcePolicies").next()?;
    let has = |policy: &Part<'_>, name: &str, value: &str| {
        field(policy, name).is_some_and(|f| f.peek() == value)
    };
    let public = elements(policies, "resourcePolicy").filter(|policy| {
        // A permission that ends is not open access.
        let ends = field(policy, "end-date").is_some_and(|end| !end.peek().is_empty());
        has(policy, "group", "Anonymous") && has(policy, "action", "READ") && !ends
    });
    let starts = public.map(|policy| field(policy, "start-date").and_then(Part::text));
    let (access, start) = match starts.min_by_key(|start| start.as_deref().map(str::to_owned)) {
        None => (Access::Restricted, None),
        Some(None) => (Access::Open, None),
        Some(Some(start)) => (Access::Embargoed, Some(start).filter(|start| is_day(start))),
    };
    Some(Policy {
        access,
        start,
        place: policies.place(),
    })
}

/// Keeps the fields of a bitstream under `local:`. The accounts in its policies are private.
fn keep_fields(
    bitstream: &Part<'_>,
    bundle: &str,
    except: &[&str],
    entity: Entity,
    builder: &mut Builder,
) {
    let mut found = Vec::new();
    fields::collect(
        bitstream,
        Parent::named(bundle),
        false,
        &mut Vec::new(),
        &mut found,
    );
    for Field { name, value, .. } in found {
        if name.rsplit('.').next() == Some("user") && is_email(&value) {
            builder.private(entity, "hidden_email", value);
        } else if !except.contains(&name.as_str()) {
            builder.local(entity, &name, value);
        }
    }
}
